extends: dstu-4276
title: Smoke at free acceleration, Directive 2014/45/EU
source: Directive 2014/45/EU, annex I, 8.2.2.2
ours:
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
unverified: []

checks:
  oil_min_c: 80                   # for an engine whose normal temperature is lower: --override oil
  cold_oil: never-fail            # a vehicle fails only after preconditioning

timing:
  idle_first_turbocharged_s: 2
  rise_s: [0.3, 3.5]              # the pedal goes down in under 1 s; the directive sets no time for the speed
  pressed_s: [2.5, 5]
  rest_s: [10, 14]                # prescribed as at least 10 s for heavy vehicles; here every vehicle gets it

acceptance:                       # three purge cycles, then the mean of three
  min_cycles: 6
  min_cycles_only_to_fail: true
  last: 3
  band_per_m: null
  no_decrease: false

limits:                           # the maker's plate (--limit), else --class, else --engine
  aspirated: {value: 2.5, source: "Directive 2014/45/EU, naturally aspirated", verified: true}
  turbocharged: {value: 3.0, source: "Directive 2014/45/EU, turbocharged", verified: true}
  after-2008: {value: 1.5, source: "Directive 2014/45/EU, first registered after 1 July 2008"}
  euro-4: {value: 1.5, source: "Directive 2014/45/EU, Euro 4 or IV"}
  euro-5: {value: 1.5, source: "Directive 2014/45/EU, Euro 5 or V"}
  euro-6: {value: 0.7, source: "Directive 2014/45/EU, Euro 6 or VI"}
  before-1980: {value: null, source: "Directive 2014/45/EU, exempt"}
