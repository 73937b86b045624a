# The source gives no tolerances, so they are those of eu-540-2014.
extends: eu-540-2014
title: Noise of a stationary vehicle, UN Regulation 51, 02 series
source: >-
  UN Regulation No. 51, 02 series, as restated in a paper on the uncertainty of vehicle noise; the regulation's own
  text was not available, and the tolerances are those of Regulation (EU) No 540/2014
evidence: secondary
unverified: [target.under_highest, hold.within, hold.least_s, instrument, calibrator.drift_within_db, background.below_db]

target:
  by_rated_speed: [{part: 0.75}]
hold:
  counts_last_s: null             # the level counts over all of the hold, and the run-down
round_to_db: null
