# "Ours" marks a choice that no standard prescribes. To change a value, extend this profile:
#
#   extends: dstu-4276
#   void: {rest_under_s: 2}
procedure: smoke
title: Smoke at free acceleration, DSTU 4276
source: DSTU 4276, as restated in a thesis on smoke-measurement uncertainty; the standard's own text was not available
evidence: secondary
ours:
  - checks
  - timing.idle_first_s
  - timing.peak_before_press_s
  - timing.peak_after_release_s
  - timing.give_up_after_s
  - detection
  - void
  - doubts
  - held_peak
  - acceptance.ties_decrease
  - acceptance.max_cycles
  - given_limit
unverified: [limits, registered_value, checks.oil_min_c]

rule: simple
coverage_probability: 0.9545

checks:                           # ours
  oil_min_c: 60                   # unverified; null turns the check off
  cold_oil: block                 # or never-fail: the test runs, and may pass but not fail
  expired_calibration: block      # or warn
  warm_up_s: 1200                 # the longest wait for the meter
  zero_unattended_under_per_m: 0.5  # an unattended zero waits for a steady reading below this, and for a steady engine
  zero_within_per_m: 0.05         # in clean air, after zeroing
  zero_drift_within_per_m: 0.15   # in clean air, after the test
  zero_settle_s: 30               # the longest wait for any of these

timing:                           # a cycle outside a window earns a warning
  idle_first_s: 2                 # ours
  idle_first_turbocharged_s: 10   # prescribed for turbocharged M3 and N3 vehicles, and gas-diesels
  rise_s: [1, 2]
  pressed_s: [2.5, 4]             # the pedal goes down in 0.5-1 s, and is held 2-3 s
  rest_s: [8, 10]
  peak_before_press_s: 2          # ours; OBD gives the speed up to 1.3 s late, and twice a second
  peak_after_release_s: 3         # ours; smoke reaches the meter up to 2 s after the engine makes it
  give_up_after_s: 600            # ours; a live test ends when a prompt is ignored this long

detection:                        # ours
  idle_rpm: [400, 1600]           # a steady speed in this range may be idle
  over_idle_ratio: 1.5            # a cycle passes both; operators blip the pedal by 200-300 rpm
  over_idle_rpm: 400
  smoke_rise_per_m: 0.05          # the least puff that is a cycle, without a speed signal
  unseen_cycle_s: 10              # a signal lost this long between cycles may hide one
  lost_over_intervals: 2.5        # a gap this long may hide a puff's top; a status request between polls makes one of 2
  speed_glitch_s: 1.2             # a leap in speed that comes back within this time is the tachometer's
  release_puff_within_s: 10       # without a speed signal, a puff this soon after the last one began,
  release_puff_under: 0.7         #   and under this part of it, is the release of the same press

void:                             # ours
  rise_over_s: 3.5                # from leaving idle to 95 % of the rise; a slow press hides smoke
  pressed_under_s: 1.5            # from leaving idle to the release
  rest_under_s: 5                 # from the previous release to this press
  speed_under: 0.9                # of --governed-rpm, else --rated-rpm; and of what the better presses reached
  gap_over_s: 0.5                 # with no good smoke or speed reading, inside the peak window
  speed_gap_over_s: 2             # a slow speed signal is allowed 8 of its usual intervals, up to this
  hidden_over_per_m: 0.1          # in a live test: what a shorter gap may hide of a puff's top

doubts:                           # ours; a puff is a peak less the baseline before its press
  answer_over_per_m: 0.05         # a smaller puff is no answer to the pedal
  puff_over_per_m: 0.5            # a puff, or a step between puffs, too large to be chance
  flat_over_per_m: 0.1            # with no answer, a baseline above this is no particle filter's
  exhaust_over_c: 40              # with no answer, colder gas in the meter is air
  cooled_over_c: 15               #   and so is gas that has cooled by this much
  cooled_with_step_c: 3           # with a step down from a failing puff, this much shows air in the sample
  filter_puff_under_per_m: 1      # the most loose soot that one press blows from behind a particle filter
  lone_peak_over: 1.6             # times the settled peaks: it needs the next press to bear it out
  vanished_under: 0.1             # of the previous puff
  settled_within: 0.25            # two puffs in a row that differ by less have settled,
  dropped_under: 0.7              #   and a later one under this part of them is a step down
  later_smoke_under: 0.2          # of a later puff, or half of one over the limit: the probe was not yet in
  less_smoke_under: 0.88          # of another peak: more than the scatter from press to press
  faint_under_per_m: 0.3          # without a speed signal, smaller puffs must stand out
  stands_out_over: 3              #   by this many times the wander between them
  flat_top_s: 0.75                # a top that is flat for longer may hide any amount of smoke
  slower_over: 1.2                # times the briskest press: gentle, if the brisk ones are over the limit
  much_slower_over: 1.7           # gentle, whatever the limit
  dip_while_rising_over: 0.04     # of the rise in speed: the pedal was pumped
  dip_while_held_over: 0.25       # the same at the top, where a limiter makes the speed bounce
  shelf_over_s: 0.4               # speed that stands still on its way up: the pedal went down in two steps
  idle_raised_over: 1.25          # times the lowest idle so far, or --idle-rpm: a foot is on the pedal
  idle_over_rpm: 1400             # the same, unless --idle-rpm gives such an idle
  baseline_under_per_m: 0.02      # further below zero, the peaks read low
  baseline_rose_over_per_m: 0.05  # from the lowest of the test: the peaks may read high
  idle_smoke_under_per_m: 0.3     # in a trace, a higher baseline may be a wrong zero
  zero_step_over_per_m: 0.5       # a zero that takes off more may hide any amount of smoke
  uncertified_per_m: 0.1          # what U may lack, where the station gives no calibration
  brief_press_under_s: 1.5        # with no --governed-rpm, so brief a press counts only if most presses stop
  governed_within: 0.02           #   within this part of its speed, as a governor makes them
  typed_fall_by_rule: false       # true: a typed peak is not doubted for a fall that `acceptance` itself allows

held_peak:                        # ours; parts of the polled peak, or of 1 1/m below that
  agrees_within: 0.05             # further apart: a warning, and the higher of the two counts
  void_over: 0.3                  # the held peak is this much higher: the cycle is void

acceptance:
  min_cycles: 6
  min_cycles_only_to_fail: false  # true: data that end sooner may still pass, on their last cycles
  last: 4
  band_per_m: 0.25                # inclusive
  no_decrease: true
  ties_decrease: false            # ours; no text says whether a tie breaks a decrease
  max_cycles: 15                  # ours

# Not prescribed: the laboratory's own scatter, which stands in for the peaks' wherever it is the larger.
# `sootline repeatability` finds it in the archive.
pooled_repeatability: null        # or as {deviation: 0.08, dof: 300}

given_limit: {least: 0, most: 10}  # ours; in 1/m. A --limit outside this is refused as a slip

registered_value: {allowance: 0, source: "the value on the maker's plate", verified: false}

limits:                           # by --class, else by --engine; --limit and --registered-value come first
  aspirated:
    value: 2.5
    source: Directive 2014/45/EU, naturally aspirated; not checked against the text of DSTU 4276
    verified: false
  turbocharged:
    value: 3.0
    source: Directive 2014/45/EU, turbocharged; not checked against the text of DSTU 4276
    verified: false
  gas-diesel-aspirated:           # a secondary source says that the standard covers gas-diesels
    value: 1.7
    source: DSTU 4276, gas-diesel, naturally aspirated; no source for the figure was opened
    verified: false
  gas-diesel-turbocharged:
    value: 2.0
    source: DSTU 4276, gas-diesel, turbocharged; no source for the figure was opened
    verified: false
