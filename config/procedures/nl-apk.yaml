extends: dstu-4276
title: Smoke at free acceleration, Dutch APK
source: Regeling voertuigen, article 8.4.12 and annex VIII, articles 44-45; the legal text as of May 2017, read in a public mirror
evidence: legal-text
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
  - acceptance.fast_pass.u_may_lack_per_m
  - given_limit
unverified: []

checks:
  oil_min_c: 60

timing:                           # the lower bounds are prescribed, and the upper ones are ours
  idle_first_s: 10
  rise_s: [0.3, 3.5]              # the pedal goes down within 1 s; the text sets no time for the speed
  pressed_s: [2, 8]
  held_s: [2, 5]
  rest_s: [10, 60]
  prompt_pressed_s: 3
  prompt_rest_s: 10.5

void:
  rest_under_s: 9.5               # 10 s, less what a slow speed signal may hide

doubts:
  typed_fall_by_rule: true        # ours

acceptance:                       # there are no purge cycles
  min_cycles: 3
  last: 3
  band_per_m: 0.5
  band_steps: [{mean_over: 2.5, band: 0.7}]
  speeds_within: 0.1
  no_decrease: false
  fast_pass: {within_cycles: 2, under_limit_by: 0.5}

by_vehicle:
  - when: {automatic: true, heavy: false}   # up to 3500 kg
    acceptance: {max_cycles: 6}

limits: null
registered_value:
  allowance: 0
  only_if_higher: true
  source: Regeling voertuigen, the registered value, which is the higher
limit_by_vehicle:
  rows:
    - when: {registered_before: 1980-01-01}
      value: null
      source: Regeling voertuigen, first used before 1980
    - when: {registered_before: 2008-07-01, engine: [turbocharged]}
      value: 3.0
      source: Regeling voertuigen, supercharged, first used from 1980 to 30 June 2008
    - when: {registered_before: 2008-07-01}
      value: 2.5
      source: Regeling voertuigen, naturally aspirated, first used from 1980 to 30 June 2008
    - value: 1.5
      source: Regeling voertuigen, first used after 30 June 2008
