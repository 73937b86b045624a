# The regulation sets no limit for this test: its result goes on the maker's plate. Give --limit, or extend this
# profile with a country's allowance. What is listed under `ours` is not in the text, and is mostly as eu-540-2014 has it.
extends: eu-540-2014
title: Noise of a stationary motorcycle, Regulation (EU) 134/2014
source: Regulation (EU) No 134/2014, annex IX, appendix 2; the legal text, read in a public mirror
evidence: legal-text
ours:
  - target.under_highest
  - hold                          # the text asks only for "a brief period of constant engine speed"
  - acceptance.max_runs
  - instrument                    # it asks for a precision meter to IEC 179, which we take as class 1
  - calibrator                    # it asks for one before and after, and gives no tolerance
  - background.listen_s
  - checks
  - timing
  - detection
  - void
  - doubts
  - given_limit

target:
  by_rated_speed:                 # the first that applies
    - {rated_up_to_rpm: 5000, part: 0.75}
    - {part: 0.5}
hold:
  counts_last_s: null             # the level counts over all of the hold, and the run-down

round_to_db: 1                    # each run, half up
acceptance: {runs: 3, band_db: 2} # after the rounding
result: max

background:
  below_db: 10

detection:
  highest_idle_rpm: 2000          # ours; a motorcycle or a scooter idles fast
