# The same six cycles, last four, 0.25 1/m band and no decrease. The meter should answer 90 % of a step in
# 0.9-1.1 s, with a physical response of at most 0.4 s.
extends: dstu-4276
title: Smoke at free acceleration, UN Regulation 24
source: German tractor law (StVZO annex XVI), which restates Regulation 24; the regulation's own text was not read
evidence: other-law
ours: [checks, timing, detection, void, doubts, held_peak, acceptance.ties_decrease, acceptance.max_cycles, given_limit]
unverified: [acceptance, checks.oil_min_c, registered_value]

timing:                           # the pedal is released as soon as the governor acts, with no least hold or rest
  rise_s: [0.3, 3.5]
  pressed_s: [0, 8]
  rest_s: [0, 60]
  prompt_pressed_s: 2.75
  prompt_rest_s: 8.5
void:
  pressed_under_s: 0.5            # ours; no engine reaches its governor sooner
  rest_under_s: 0

limits: null
registered_value:                 # in a check of production; --limit gives a final figure instead
  allowance: 0.5
  source: Regulation 24, the value on the maker's plate
  verified: false
