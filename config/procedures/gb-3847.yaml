extends: dstu-4276
title: Smoke at free acceleration, GB 3847
source: China's GB 3847, as secondary sources describe its cycles and its record; the standard's own text was not read
evidence: secondary
ours:
  - checks.cold_oil
  - checks.expired_calibration
  - checks.warm_up_s
  - checks.zero_unattended_under_per_m
  - checks.zero_within_per_m
  - checks.zero_drift_within_per_m
  - timing
  - detection
  - void
  - doubts
  - held_peak
  - acceptance.max_cycles
  - given_limit
unverified: [checks.oil_min_c, void.under_rated_speed, acceptance, limit_by_vehicle, strict_limit]

checks:
  oil_min_c: 80                   # unverified
  recorded: [ambient_c, pressure_kpa, humidity_percent, rated_rpm]

timing:                           # ours; the sources give no times
  idle_first_turbocharged_s: 2
  rise_s: [0.3, 3.5]
  pressed_s: [1.5, 8]
  rest_s: [5, 60]
  prompt_pressed_s: 2.75
  prompt_rest_s: 8.5

void:
  under_rated_speed: true         # unverified

acceptance:                       # three purge cycles; then, unverified, the mean of the last three
  min_cycles: 6
  last: 3
  band_per_m: null
  no_decrease: false
  last_ones_count: true

strict_limit: true                # unverified, as are the limits
limits: null
registered_value: null
limit_by_vehicle:
  rows:
    - {when: {class: a, altitude_over_m: 1500}, value: 1.7, source: "GB 3847, above 1500 m", verified: false}
    - {when: {class: a}, value: 1.2, source: "GB 3847, up to 1500 m", verified: false}
    - {when: {class: b, altitude_over_m: 1500}, value: 1.2, source: "GB 3847, above 1500 m", verified: false}
    - {when: {class: b}, value: 0.7, source: "GB 3847, up to 1500 m", verified: false}
