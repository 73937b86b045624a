extends: dstu-4276
title: Smoke at free acceleration, British MOT
source: The MOT test since May 2018, as secondary sources describe it; the inspection manual's own text was not read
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
unverified: [checks.oil_min_c, acceptance.fast_pass, acceptance.reject_under_mean, limit_by_vehicle, registered_value]

checks:
  oil_min_c: 80                   # unverified; for an engine whose normal temperature is lower: --override oil

timing:                           # ours; the sources give no times
  idle_first_turbocharged_s: 2
  rise_s: [0.3, 3.5]
  pressed_s: [1.5, 8]
  rest_s: [5, 60]
  prompt_pressed_s: 2.75
  prompt_rest_s: 8.5

doubts:
  typed_fall_by_rule: true        # ours

acceptance:
  min_cycles: 3
  last: 3
  band_per_m: null
  no_decrease: false
  go_on_while_over_until: 6
  fast_pass: {within_cycles: 1, under_limit_by: 0}  # unverified
  reject_under_mean: 0.75                           # unverified

limits: null
registered_value: {allowance: 0, source: "MOT, the value on the maker's plate", verified: false}
limit_by_vehicle:
  rows:
    - when: {registered_before: 2008-07-01, engine: [turbocharged]}
      value: 3.0
      source: MOT, turbocharged, first used before July 2008
      verified: false
    - when: {registered_before: 2008-07-01}
      value: 2.5
      source: MOT, naturally aspirated, first used before July 2008
      verified: false
    - when: {registered_before: 2014-01-01}
      value: 1.5
      source: MOT, first used from July 2008 to 2013
      verified: false
    - value: 0.7
      source: MOT, first used from 2014
      verified: false
