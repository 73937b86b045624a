# The registration certificate gives a level and the speed at which it was measured: they are --registered-value and
# --target-rpm. Whatever is listed under `ours` is not taken from the Dutch text, and is mostly as eu-540-2014 has it.
extends: eu-540-2014
title: Noise of a stationary vehicle, the Netherlands
source: Regeling voertuigen, annex VIII, articles 30-35; the legal text, read in a public mirror
evidence: legal-text
ours:
  - target.under_highest
  - hold
  - acceptance.max_runs
  - instrument
  - calibrator.drift_within_db
  - calibrator.levels_db
  - calibrator.reads_within_db
  - calibrator.steady_within_db
  - calibrator.steady_s
  - calibrator.settle_s
  - background
  - checks
  - timing
  - detection
  - void
  - doubts
  - given_limit

target:
  by_vehicle:                     # the first that fits, where the registration gives no speed
    - {when: {heavy: true}, rpm: 1500}          # over 3500 kg
    - {when: {engine: [spark]}, rpm: 3500}
    - {when: {engine: [aspirated, turbocharged]}, rpm: 2000}
  by_rated_speed: []
hold:
  counts_last_s: null             # the level counts over all of the hold, and the run-down

round_to_db: 1                    # each run, half up
acceptance: {runs: 3, band_db: 2} # after the rounding
result: max

registered_value:
  allowance: 2
  source: Regeling voertuigen, the registered level

calibrator:
  error_within_db: 1              # of the calibrator's own level, before the test and after it
  drift_within_db: 1              # ours; the two readings are held to the same figure

detection:
  highest_idle_rpm: 2000          # ours; a motorcycle or a scooter idles fast
