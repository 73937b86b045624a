# The same smoke, read on each of four scales by a meter with an error limit of 2.5 % of its reading.
# Every G has the same value. Compare their worst-case sums, or their u.
title: The error of Parsadanov's particulate flow, by the scale that smoke is read on
source: >-
  Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022). The formula was fitted on one tractor diesel, so
  it is an estimate and no legal measurement. The Bosch number and soot come from the paper's table.
coverage_probability: 0.95
inputs:
  N: {value: 38.9, unit: "%", description: The true opacity at 0.43 m}
  C: {value: 72, unit: ppm, description: Hydrocarbons, components: [{half_width: 5%}]}
  G_fuel: {value: 4.321, unit: kg/h, components: [{half_width: 1%}]}
  G_air: {value: 109.1, unit: kg/h, components: [{half_width: 5%}]}
  gain: {value: 1, description: The smoke meter's reading over the true one, components: [{half_width: 2.5%}]}
outputs:
  G_soot:
    model: >-
      (2.3e-6 + 5.0e-8 * n_from_soot(gain * soot_from_n(N))) * n_from_soot(gain * soot_from_n(N))
      * (0.7734 * G_air + 0.7239 * G_fuel) + 6.93e-9 * C * (G_air + G_fuel)
    unit: kg/h
  G_k:
    model: >-
      (2.3e-6 + 5.0e-8 * 100 * (1 - (1 - N/100)**gain)) * 100 * (1 - (1 - N/100)**gain)
      * (0.7734 * G_air + 0.7239 * G_fuel) + 6.93e-9 * C * (G_air + G_fuel)
    unit: kg/h
  G_n:
    model: >-
      (2.3e-6 + 5.0e-8 * gain * N) * gain * N
      * (0.7734 * G_air + 0.7239 * G_fuel) + 6.93e-9 * C * (G_air + G_fuel)
    unit: kg/h
  G_bosch:
    model: >-
      (2.3e-6 + 5.0e-8 * n_from_bosch(gain * bosch_from_n(N))) * n_from_bosch(gain * bosch_from_n(N))
      * (0.7734 * G_air + 0.7239 * G_fuel) + 6.93e-9 * C * (G_air + G_fuel)
    unit: kg/h
