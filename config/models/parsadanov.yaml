title: Particulate flow from opacity and hydrocarbons, after Parsadanov
source: >-
  Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022). The formula was fitted on one tractor diesel, so
  it is an estimate and no legal measurement. The budget covers the instruments, not the fit.
coverage_probability: 0.95
inputs:
  N: {value: 38.9, unit: "%", description: Opacity at 0.43 m, components: [{percent_of_reading: 2.5}]}
  C: {value: 72, unit: ppm, description: Hydrocarbons, components: [{half_width: 5%}]}
  G_fuel: {value: 4.321, unit: kg/h, components: [{half_width: 1%}]}
  G_air: {value: 109.1, unit: kg/h, components: [{half_width: 5%}]}
outputs:
  # The paper has a further term in C², which its own derivatives treat as nil.
  G:
    model: (2.3e-6 * N + 5.0e-8 * N**2) * (0.7734 * G_air + 0.7239 * G_fuel) + 6.93e-9 * C * (G_air + G_fuel)
    unit: kg/h
