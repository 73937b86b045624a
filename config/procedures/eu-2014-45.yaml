extends: dstu-4276
title: Smoke at free acceleration, Directive 2014/45/EU
source: Directive 2014/45/EU, annex I, 8.2.2.2
evidence: other-law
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
  pressed_s: [0, 8]               # a car may be released at cut-off,
  rest_s: [0, 60]                 #   and need only reach idle
  prompt_pressed_s: 2.75
  prompt_rest_s: 8.5

void:
  pressed_under_s: 0.5            # ours; no engine reaches its cut-off sooner
  rest_under_s: 0
  automatic_speed_under: 0.6667   # with --automatic: the maker's speed (--target-rpm), else 2/3 of cut-off

by_vehicle:
  - when: {heavy: true}           # a heavy diesel rests at least 10 s
    timing: {pressed_s: [2.5, 8], rest_s: [10, 60], prompt_rest_s: 10.5}
    void: {pressed_under_s: 1.5, rest_under_s: 9.5}   # ours: 0.5 s for what a slow speed signal may hide

acceptance:                       # three purge cycles, then the mean of three
  min_cycles: 6
  min_cycles_only_to_fail: true
  last: 3
  band_per_m: null
  no_decrease: false
  last_ones_count: true

registered_value: {allowance: 0, source: "Directive 2014/45/EU, the value on the maker's plate", verified: true}

limits:                           # by --class, else by the table below, else by --engine
  aspirated: {value: 2.5, source: "Directive 2014/45/EU, naturally aspirated", verified: true}
  turbocharged: {value: 3.0, source: "Directive 2014/45/EU, turbocharged", verified: true}
  after-2008: {value: 1.5, source: "Directive 2014/45/EU, first registered after 1 July 2008"}
  euro-4: {value: 1.5, source: "Directive 2014/45/EU, Euro 4 or IV"}
  euro-5: {value: 1.5, source: "Directive 2014/45/EU, Euro 5 or V"}
  euro-6: {value: 0.7, source: "Directive 2014/45/EU, Euro 6 or VI"}
  before-1980: {value: null, source: "Directive 2014/45/EU, exempt"}
  gas-diesel-aspirated: null
  gas-diesel-turbocharged: null

limit_by_vehicle:
  only_with: first_registered
  rows:
    - {when: {registered_before: 1980-01-01}, value: null, source: "Directive 2014/45/EU, exempt"}
    - when: {registered_before: 2008-07-02, engine: [turbocharged]}
      value: 3.0
      source: Directive 2014/45/EU, turbocharged
    - {when: {registered_before: 2008-07-02}, value: 2.5, source: "Directive 2014/45/EU, naturally aspirated"}
    - value: 1.5
      source: Directive 2014/45/EU, first registered after 1 July 2008, and not declared as Euro 6 or VI
