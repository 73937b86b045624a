# Germany's periodic test of Euro 6/VI diesels, from July 2023. Counts are per cm³.
# "Ours" marks a choice that no source prescribes. To change a value, extend this profile:
#
#   extends: de-au-particles
#   timing: {settle_s: 30}
procedure: particles
title: Particle number at idle, German AU
source: secondary sources (vendors and the press); the legal text was not read
evidence: secondary
ours:
  - given_limit
  - acceptance.max_void
  - acceptance.fast_pass.part_of_limit
  - timing.room_s
  - timing.settle_s
  - timing.gap_over_s
  - timing.give_up_after_s
  - checks
  - speed
  - doubts
unverified: []

rule: simple
coverage_probability: 0.9545

limit: {value: 250000, source: "German AU, Euro 6/VI, from secondary sources", verified: false}
given_limit: {least: 10000, most: 5000000}    # ours: a --limit outside these is a slip of the hand

rise_first: true                      # a short rise in speed comes before the phases

acceptance:
  phases: 3                           # the result is their mean
  max_void: 3                         # ours: so many void phases end the test
  fast_pass:
    under: 50000                      # a first phase under this passes at once
    part_of_limit: 0.5                # ours: and under this part of a lower --limit
  early_fail: null

timing:
  room_s: 10                          # ours: the room's air is counted first
  settle_s: 15                        # ours: at idle, after the probe goes in and after the rise
  phase_s: 30
  gap_over_s: 3                       # ours: a longer silence voids a phase
  give_up_after_s: 120                # ours: the longest wait for steady air, for idle, or for the rise

checks:                               # ours
  expired_calibration: block          # or warn
  warm_up_s: 1800                     # the longest wait for the counter

speed:                                # ours
  stopped_under_rpm: 300
  idle_up_to_rpm: 1200
  idle_within_rpm: 200                # of --idle-rpm, where that is given
  rise_by_rpm: 500                    # above idle
  unseen_rise_s: 3                    # with no tachometer, the prompts to press and to release each last so long
  longest_glitch_s: 1.2               # a speed that leaves idle for no longer is the tachometer's fault
  off_speed_percent: 25               # of a phase, at most

doubts:                               # ours; docs/particles.md says what each check does
  level_s: 3                          # a level is the median of this time
  zero_under: 100                     # a lower count is as good as zero
  thousands_under: 1000               # a lower count, typed or of the room's air, may be in thousands
  room_up_to: 30000                   # a room that was not measured may hold this many
  dusty_room_up_to: 100000            # and a dusty one this many, which is only warned of
  like_room_ratio: 1.5                # a count within this factor of the room's cannot be told from it
  fell_ratio: 3                       # a fall or a later rise by this factor is the probe's
  fell_while_settling_ratio: 10
  fell_typed_ratio: 5                 # from one typed phase to a later one
  step_ratio: 2                       # a lasting step by this factor is the probe's, and a passing one is a puff
  frozen_over_s: 6                    # a live count changes within this time,
  flickers_from_steps: 50             # unless it is under so many of the counter's steps
  flat_top_from: 1000000              # no counter's range ends below this
  wild_ratio: 1.5                     # a reading is wild beyond this factor of its phase's median, and beyond the scatter
  wild_percent: 2                     # wild readings may move the mean by this much
  u_may_lack: {within: 25000, percent: 25}    # how much larger U might be with a certificate that is not given
