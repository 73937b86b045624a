# The Dutch periodic test of diesels with a particle filter, from 2023: at idle, with the probe 30 cm in.
# The checks on the evidence are those of de-au-particles, and are ours.
extends: de-au-particles
title: Particle number at idle, Dutch APK
source: secondary sources (vendors and the press); the legal text was not read, and no source was opened for the two times of 15 s
evidence: secondary
ours:
  - given_limit
  - acceptance.max_void
  - acceptance.early_fail.after_s
  - timing.room_s
  - timing.gap_over_s
  - timing.give_up_after_s
  - checks
  - speed
  - doubts
unverified: [timing.settle_s, timing.phase_s]

limit: {value: 1000000, source: "Dutch APK, from secondary sources", verified: false}

rise_first: false

acceptance:
  phases: 1
  fast_pass: null
  early_fail:
    over_times_limit: 2               # above twice the limit the test may stop and fail
    after_s: 8                        # ours: by then, not even clean air for the other 7 s could bring the mean to the limit

timing:
  settle_s: 15
  phase_s: 15
