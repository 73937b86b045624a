# The models, the constants and the checks come from engine-bench. "Ours" marks a choice that no standard prescribes.
extends: engine-bench
title: 13-mode cycle, UN Regulation 49, 02 series
source: UN Regulation 49, 02 series of amendments, from secondary sources; the regulation's own text was not available
evidence: secondary
ours:
  - checks
  - doubts
  - timing.hold_s
  - timing.blocks
  - timing.smoothing_s
  - timing.gap_over_s
  - timing.give_up_after_s
  - steady
  - constants
unverified: [points, models, limits, steady_smoke]

points:
  - {speed: idle, weight: 0.25/3}
  - {speed: intermediate, load_percent: 10, weight: 0.08}
  - {speed: intermediate, load_percent: 25, weight: 0.08}
  - {speed: intermediate, load_percent: 50, weight: 0.08}
  - {speed: intermediate, load_percent: 75, weight: 0.08}
  - {speed: intermediate, load_percent: 100, weight: 0.25}
  - {speed: idle, weight: 0.25/3}
  - {speed: rated, load_percent: 100, weight: 0.10}
  - {speed: rated, load_percent: 75, weight: 0.02}
  - {speed: rated, load_percent: 50, weight: 0.02}
  - {speed: rated, load_percent: 25, weight: 0.02}
  - {speed: rated, load_percent: 10, weight: 0.02}
  - {speed: idle, weight: 0.25/3}

needs: [rpm, torque_nm, intake_c, pressure_kpa, humidity_g_kg, fuel_kg_h, air_kg_h, co_ppm, hc_ppm, nox_ppm]

tolerance:
  rpm: 50
  torque_percent: 2           # of the engine's maximum torque

timing:
  lasts_s: 360
  hold_s: 300                 # ours: the first minute is for reaching the mode
  average_s: 60
  blocks: 6                   # ours
  give_up_after_s: 900        # ours

steady:
  rpm: {within: 50}

constants:                    # ours: λ for diesel fuel, with HC read as carbon
  hydrogen_ratio: 1.85
  oxygen_ratio: 0
  hc_to_carbon_percent: 1.0e-4

atmosphere:
  within: [0.96, 1.06]

limits:                       # in g/kWh, by --stage; inclusive
  a:
    {co: 4.5, hc: 1.1, nox: 8.0, particulates: 0.36, source: "UN R49-02, stage A, from secondary sources", verified: false}
  b:
    {co: 4.0, hc: 1.1, nox: 7.0, particulates: 0.15, source: "UN R49-02, stage B, from secondary sources", verified: false}
