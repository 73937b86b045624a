# "Ours" marks a choice that no standard prescribes. To change a value, extend this profile:
#
#   extends: idle-co-hc
#   limits:
#     three-way: {co_percent: [0.3, 0.2], source: "the maker's plate"}
procedure: idle-gas
title: CO and HC at idle
source: the Ukrainian idle test, as restated in a thesis on smoke-measurement uncertainty; the standard's own text was not available
evidence: secondary
ours:
  - checks
  - doubts
  - timing.lapse_s
  - timing.settle_s
  - timing.interval_s
  - timing.gap_over_s
  - timing.give_up_after_s
  - stable
  - limits.petrol.raised_only_with_carburettor
unverified: [limits]

rule: simple
coverage_probability: 0.9545

checks:                               # ours
  expired_calibration: block          # or warn
  warm_up_s: 1800                     # the longest wait for the analyser
  co_plus_co2_min_percent: 6          # less is air, not exhaust; null turns the check off

doubts:                               # ours; docs/idle-gas.md says what each check does
  longest_glitch_s: 1.7               # a speed that leaves its band for no longer has not ended the hold
  off_speed_percent: 35               # of an interval, at most
  undiluted_percent: 15               # CO and CO2 of petrol exhaust with no air in it
  thin_under_percent: 11              # less CO and CO2 than any fuel gives: there is air in the sample
  fuel_percent: {petrol: 15, lpg: 13.8, natural-gas: 11.8}    # the same two, undiluted, where the class names the fuel
  o2_over_percent: 3                  # more O2 is air in the sample
  exhaust_fell_percent: 10            # so is a fall of CO and CO2 by this part of their highest in the test, or of their fuel's
  air: {co_percent: 0.03, hc_ppm: 20}         # an analyser may show this much in clean air
  exhaust: {co_percent: 0.15, hc_ppm: 60}     # either is surely exhaust
  nothing: {co_percent: 0.01, hc_ppm: 3}      # the noise of a dead channel
  unmoved: {co_percent: 0.01, hc_ppm: 3, co2_percent: 0.1, o2_percent: 0.1}   # no answer to a change of speed
  answers_speed_from: {co_percent: 1, hc_ppm: 300}    # so much is not the same to the last digit at both speeds
  hc_clings_percent: 15               # of the vehicle's own HC may still read in clean air after the test
  sudden_s: 8                         # a fall within this time is the probe's, not a catalyst's
  slipped_percent: 20                 # CO and HC that both fall by this part of themselves were thinned by air
  flat_top_from: {co_percent: 2, hc_ppm: 500}     # no analyser's range ends below these
  zero_within: {co_percent: 0.05, hc_ppm: 12}     # a reading may lie this far below zero
  slowest_response_s: 30              # the time constant of an analyser with a clogged filter
  u_may_lack:                         # how much larger U might be with the certificate that the station does not give
    co_percent: {within: 0.07, percent: 6}
    hc_ppm: {within: 14, percent: 6}

speeds:                               # the maker's figures (--idle-rpm, --raised-rpm) come first
  idle_rpm: 800
  raised_rpm: 2200
  within_rpm: 100

timing:
  precondition_s: 30                  # at raised idle, before the first reading
  precondition_catalyst_s: 120        # the method allows 2-3 min
  precondition_catalyst_frost_s: 180  # 3-5 min, when --ambient-c is below 0
  lapse_s: 5                          # ours; off speed for longer, and preconditioning starts again
  settle_s: 10                        # ours; at speed, while the last gas leaves the hose
  interval_s: 10                      # ours; a reading is the midpoint of its highest and lowest value
  read_within_s: 60                   # of reaching the speed
  gap_over_s: 5                       # ours; an interval with no value for this long is not used
  give_up_after_s: 300                # ours; a live test ends when a prompt is ignored this long

stable:                               # ours; `within` or `percent` of the reading, whichever is more
  drift:                              # between the means of the interval's two halves
    co_percent: {within: 0.02, percent: 2}
    hc_ppm: {within: 4, percent: 2}
  swing:                              # between its highest and lowest value
    co_percent: {within: 0.25, percent: 30}
    hc_ppm: {within: 50, percent: 30}

small_up_to_cylinders: 4              # an engine with more takes `hc_ppm_large`
running_in: {under_km: 3000, hc_raised_by_percent: 20}    # without a catalyst

limits:                               # by --class; each pair is [idle, raised idle], and inclusive
  petrol:
    co_percent: [3.5, 2.0]
    hc_ppm: [1200, 600]
    hc_ppm_large: [2500, 1000]
    raised_only_with_carburettor: true    # ours: the method's words are taken to cover this class alone
    source: petrol without a catalyst, as restated in a thesis
    verified: false
  natural-gas:
    co_percent: [1.5, 1.0]
    hc_ppm: [600, 300]
    hc_ppm_large: [1800, 600]
    source: natural gas without a catalyst, as restated in a thesis
    verified: false
  lpg:
    co_percent: [3.5, 1.5]
    hc_ppm: [1200, 600]
    hc_ppm_large: [2500, 1000]
    source: LPG without a catalyst, as restated in a thesis
    verified: false
  oxidation-catalyst:
    co_percent: [1.0, 0.6]
    hc_ppm: [600, 300]
    catalyst: true
    source: oxidation catalyst, as restated in a thesis
    verified: false
  three-way:
    co_percent: [0.5, 0.3]
    hc_ppm: [100, 100]
    catalyst: true
    source: three-way catalyst, as restated in a thesis
    verified: false
