# A full-load speed sweep. "Ours" marks a choice that no standard prescribes. For your own engine, extend this profile:
#
#   extends: engine-bench
#   points:
#     - {speed: 1500, torque_nm: 60}
#     - {speed: rated, load_percent: 100}
#   constants: {stoichiometric_ratio: 14.7}
procedure: bench
title: Engine bench test
source: a paper on the uncertainty of engine bench tests, and Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022)
evidence: secondary
ours: [checks, doubts, points, tolerance, timing, steady, constants.stoichiometric_ratio]
unverified: [steady_smoke]

rule: simple
coverage_probability: 0.9545

checks:                       # ours
  expired_calibration: block  # or warn
  warm_up_s: 1800             # the longest wait for an instrument

doubts:                       # ours
  nothing_ppm: 2              # an analyser that shows no more than this has shown no gas
  flat_top_from_ppm: 100      # no analyser's range ends below this
  carbon_found_percent: 70    # of the fuel's carbon; where CO2 and CO show less, there is air in the sample
  u_may_lack:                 # how much larger U might be with the certificates that the station does not give
    co: {percent: 10}
    hc: {percent: 10}
    nox: {percent: 10}
    particulates: {percent: 10}

points:                       # ours; `speed` is in rpm, or is idle, intermediate or rated
  - {speed: 1000, load_percent: 100}
  - {speed: 1200, load_percent: 100}
  - {speed: 1400, load_percent: 100}
  - {speed: 1600, load_percent: 100}
  - {speed: 1800, load_percent: 100}
  - {speed: 2000, load_percent: 100}
  - {speed: 2200, load_percent: 100}

needs: [rpm, torque_nm]       # a point without these is void; in a live test, what nothing measures is typed in

tolerance:                    # ours
  rpm: 20
  torque_percent: 2           # of the engine's maximum torque

timing:                       # ours
  lasts_s: 40                 # from the prompt, at least
  hold_s: 30                  # within tolerance, at least
  average_s: 20               # the point's value is the mean over the end of the hold
  blocks: 5                   # type A comes from the means of this many equal parts; make each longer than any drift
  smoothing_s: 2              # the median of speed and of torque over this long must be within tolerance
  gap_over_s: 5               # a channel with no good reading for this long has no mean
  give_up_after_s: 600        # from the prompt; then the point is void

steady:                       # ours; the spread of the block means: `within` or `percent`, whichever is more
  rpm: {within: 20, percent: 1}
  torque_nm: {within: 1, percent: 2}      # only where torque has no target
  fuel_kg_h: {within: 0.1, percent: 5}
  air_kg_h: {within: 1, percent: 5}
  intake_c: {within: 2}
  pressure_kpa: {within: 0.5}
  humidity_g_kg: {within: 1, percent: 10}
  humidity_percent: {within: 5}
  co_ppm: {within: 20, percent: 10}
  co_percent: {within: 0.02, percent: 10}
  hc_ppm: {within: 10, percent: 10}
  nox_ppm: {within: 20, percent: 10}
  k: {within: 0.1, percent: 15}
  n: {within: 3, percent: 15}

models:                       # shipped names, files, or outputs; the first formula whose inputs are present counts
  - engine-flows
  - engine-performance
  - outputs: {co_ppm: {model: "10000 * co_percent", unit: ppm, symbol: CO}}
  - outputs: {co_percent: {model: "co_ppm / 10000", unit: "%", symbol: CO}}
  - exhaust-lambda
  - engine-emissions
  - engine-smoke

constants:                    # inputs as in a budget file; each is common to all the points
  gas_constant: {value: 287, unit: J/(kg·K), components: [{resolution: 0.1}]}
  zero_celsius_k: {value: 273.15, unit: K, components: [{resolution: 0.01}]}
  stoichiometric_ratio: {value: 14.5, components: [{resolution: 0.1}]}    # ours: diesel fuel
  hc_carbon_atoms: 1          # for g/h: 1 if HC is read as carbon, 3 as propane, 6 as hexane
  hydrogen_ratio: 1.7261      # these three are for λ from the exhaust: petrol, with HC read as hexane
  oxygen_ratio: 0.0175
  hc_to_carbon_percent: 6.0e-4

harm_factors: {}              # such as {co: 1, hc: 3, nox: 40}; they weight the total, `harm`

atmosphere:
  within: null                # the range of F in which a point is valid
  exponents:                  # of dry pressure and of temperature, by --engine
    aspirated: [1, 0.7]
    turbocharged: [0.7, 1.5]
    spark: [0.65, 0.5]

steady_smoke:
  source: steady-state smoke by exhaust flow, which Kondratenko et al. attribute to DSTU 4276
  verified: false
  limits:                     # [exhaust flow up to and including, in dm³/s; K in 1/m]
    - [75, 1.857]
    - [85, 1.707]
    - [95, 1.612]
    - [110, 1.521]
    - [125, 1.433]
    - [140, 1.348]
    - [160, 1.267]
    - [185, 1.188]
    - [210, 1.112]
    - [250, 1.038]
    - [290, 0.966]
    - [350, 0.897]
    - [400, 0.829]
    - [500, 0.764]
    - [600, 0.700]
    - [700, 0.638]
    - [900, 0.578]
    - [1150, 0.519]
    - [1500, 0.461]
    - [2000, 0.405]
    - [3000, 0.351]
    - [null, 0.297]
