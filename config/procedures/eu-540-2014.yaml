# "Ours" marks a choice that no standard prescribes. To change a value, extend this profile:
#
#   extends: eu-540-2014
#   result: mean
procedure: noise
title: Noise of a stationary vehicle, Regulation (EU) 540/2014
source: Regulation (EU) No 540/2014, annex II
evidence: legal-text
ours:
  - acceptance.max_runs
  - instrument.held_within_db
  - calibrator.levels_db
  - calibrator.reads_within_db
  - calibrator.steady_within_db
  - calibrator.steady_s
  - calibrator.settle_s
  - background.listen_s
  - checks
  - timing
  - detection
  - void
  - doubts
  - given_limit

rule: simple
coverage_probability: 0.9545

target:
  by_rated_speed:                 # the first that applies
    - {rated_up_to_rpm: 5000, part: 0.75}
    - {rated_up_to_rpm: 7500, rpm: 3750}
    - {part: 0.5}
  under_highest: 0.05             # below --governed-rpm, for an engine that cannot reach the target

hold:
  within: 0.03                    # of the target speed
  least_s: 1
  counts_last_s: 1                # the level counts over this much of the hold, and the run-down; null: all of it

given_limit: {least: 40, most: 130}  # ours; in dB. A --limit outside this is refused as a slip

round_to_db: 0.1                  # each run, half up
acceptance:
  runs: 3                         # consecutive valid runs at each position
  band_db: 2                      # inclusive
  max_runs: 15                    # ours; at one position
result: max                       # or mean, as other editions have it
round_result_to_db: null          # or 1, for a result to the whole dB

# The runs that count agree by selection. A laboratory's scatter over many tests stands in for theirs wherever it is
# the larger; `sootline repeatability noise` finds it in the archive.
pooled_repeatability: null        # or as {deviation: 0.6, dof: 200}

instrument:                       # short of these, the result is indicative
  meter_class: 1
  polled_every_s: 0.03            # unless the meter holds its own maximum
  held_within_db: 0.3             # ours; a maximum held from before the window may exceed the run's by this much

calibrator:
  drift_within_db: 0.5            # from before the test to after it
  error_within_db: null           # or how far each of the two readings may be from the calibrator's own level
  levels_db: [94, 114, 124]       # ours; what calibrators give
  reads_within_db: 1.5            # ours; of one of those
  steady_within_db: 0.2           # ours
  steady_s: 2                     # ours
  settle_s: 60                    # ours; the longest wait for a steady level

background:
  below_db: 10                    # under each run that counts
  listen_s: 5                     # ours

checks:                           # ours
  expired_calibration: block      # or warn

timing:                           # ours; these only time the prompts
  hold_s: 2
  rest_s: 3
  give_up_after_s: 600            # a live test ends when it makes no progress for this long

detection:                        # ours
  lowest_idle_rpm: 300
  highest_idle_rpm: 1500
  over_idle_ratio: 1.5            # a run opens when speed passes both of these, or half the way to the target
  over_idle_rpm: 400
  flicker: 0.01                   # a reading this part of the target outside the band, for no longer than
  flicker_s: 0.2                  #   this, is the tachometer's noise and does not end a hold
  level_rise_db: 6                # without a speed signal, a run is a rise and a fall of this much

void:                             # ours; a slow instrument is allowed 2.5 times its usual spacing
  level_gap_over_s: 0.25
  held_gap_over_s: 0.5            # where the meter's held maximum covers the gap
  speed_gap_over_s: 0.5
  release_over_s: 1.5             # from leaving the band to falling 10 % under the target

doubts:                           # ours; the checks are listed in the manual, under "Doubts"
  speed_glitch_s: 1.2             # a tachometer may read nonsense for this long
  speed_late_s: 1.5               # the speed may come this much later than the level
  speed_silent_s: 8               # an injector clamp may read zero for this long in the run-down
  wild_over_db: 1.5               # a lone level that falls this much further than Fast can is left out
  answer_db: 2                    # the hold must be this much louder than the idle before it and after it
  flat_top_s: 0.25                # the same value for this long, at the top of every run, is the meter's limit
  moved_db: 3                     # the microphone has moved if the idle and the hold both change by more
  nudged_db: 1.5                  # by more than this, it may have moved
  idle_drift_db: 2                # the idle level may change by this much unremarked
  idle_step_db: 6                 # by more than this, it is no fan of the vehicle's own
  fan_adds_db: 1.5                # nor is a sound that adds more than this to the run
  quietest_run_db: 60             # a quieter run is doubted, and with no speed signal it is no run
  no_exhaust_db: 50               # runs that are quieter than this cannot pass
  typed_apart_db: 15              # typed levels this far under later ones may be background
  plateau_db: 2                   # with no speed signal, the level of a hold stays within a range this wide
  warm_up_part: 0.7               # runs that rise over the idle by less than this part of later ones may be a warm-up
  negligible_db: 0.8              # a rev-up, or a machine that stops later, may add this much unremarked
  burst_db: 5                     # a passing sound between runs stands this far over the level on both sides of it
  burst_part: 0.25                # loud ones in this part of the seconds between runs are heard in the runs too
  lag_db: 4                       # a level still this far up when the engine is back at idle may be on Slow
  u_may_lack_db: 1                # what U may lack where the station gives no certificate for the meter
