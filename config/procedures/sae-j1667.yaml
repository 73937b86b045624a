extends: dstu-4276
title: Smoke at snap acceleration, SAE J1667
source: >-
  92 Ill. Adm. Code 460.320, which enacts the method, and secondary sources for its filter; the standard's own text was
  not read. The limits are from the legal texts of California and New York
evidence: other-law
ours:
  - checks.oil_min_c
  - checks.cold_oil
  - checks.expired_calibration
  - checks.warm_up_s
  - checks.zero_unattended_under_per_m
  - checks.zero_within_per_m
  - timing.idle_first_s
  - timing.rise_s
  - timing.pressed_s
  - detection
  - void
  - doubts
  - held_peak
  - acceptance.max_cycles
  - opacity.air_density.within_kg_m3
  - given_limit
unverified: [filter, opacity.standard_path, opacity.air_density.divisor, checks.zero_drift_within_percent]

checks:
  zero_drift_within_percent: 2    # unverified

timing:
  idle_first_turbocharged_s: 2
  rise_s: [0.3, 3.5]              # ours; the pedal goes down as fast as possible
  pressed_s: [1.5, 8]             # ours
  held_s: [1, 4]
  rest_s: [5, 45]
  prompt_pressed_s: 2.75
  prompt_rest_s: 8.5

void:
  rest_under_s: 4.5               # 5 s, less what a slow speed signal may hide

filter:                           # from a secondary source; for a meter that sends raw values
  response_s: 0.5
  rate_hz: 100
  published: {physical_response_s: 0.02, electrical_response_s: 0.01, cutoff_hz: 0.692}

opacity:                          # the result, the limits and the band are in % at this path
  standard_path:                  # unverified
    - {when: {power_under_kw: 75}, path_m: 0.051}
    - {when: {power_under_kw: 150}, path_m: 0.076}
    - {when: {power_under_kw: 225}, path_m: 0.102}
    - {path_m: 0.127}
  air_density:                    # with --ambient-c and --pressure-kpa
    divisor: [19.952, -48.259, 30.126]  # unverified
    within_kg_m3: [0.9, 1.24]     # ours; in denser air the formula turns back, and would lower the result

doubts:
  typed_fall_by_rule: true        # ours

acceptance:                       # three preliminary cycles, then the mean of three
  min_cycles: 6
  last: 3
  band_per_m: null
  band_percent: 5
  no_decrease: false

given_limit: {least: 4, most: 99}  # ours; in %. A smaller figure is probably in 1/m

limits: null
registered_value: null
limit_by_vehicle:
  default_class: california
  rows:
    - {when: {class: california, model_year_before: 1991}, value: 40, source: "California, 13 CCR 2182(a)"}
    - {when: {class: california, model_year_before: 1997}, value: 30, source: "California, 13 CCR 2182(a)"}
    - {when: {class: california, model_year_before: 2007}, value: 20, source: "California, 13 CCR 2182(a)"}
    - {when: {class: california}, value: 5, source: "California, 13 CCR 2182(a)"}
    - {when: {class: new-york, model_year_before: 1974}, value: 70, source: "New York, 6 NYCRR 217-5.3"}
    - {when: {class: new-york, model_year_before: 1991}, value: 55, source: "New York, 6 NYCRR 217-5.3"}
    - {when: {class: new-york}, value: 40, source: "New York, 6 NYCRR 217-5.3"}
