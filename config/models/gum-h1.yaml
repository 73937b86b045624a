title: Calibration of an end gauge
source: JCGM 100:2008 (the GUM), example H.1
coverage_probability: 0.99
inputs:
  l_s:
    description: The standard's length at 20 °C
    value: 50000623
    unit: nm
    components: [{name: calibration, expanded: 75, coverage_factor: 3, dof: 18}]
  d:
    description: The difference in length
    value: 215
    unit: nm
    components:
      - {name: repeatability, standard: 13, mean_of: 5, dof: 24, type: A}
      - {name: "comparator, random", expanded: 10, coverage_probability: 0.95, dof: 5}
      - {name: "comparator, systematic", expanded: 20, coverage_factor: 3, dof: 8}
  alpha_s:
    description: The standard's coefficient of expansion
    value: 11.5e-6
    unit: 1/°C
    components: [{half_width: 2e-6}]
  theta:
    description: The bed's temperature, less 20 °C
    value: -0.1
    unit: °C
    components:
      - {name: mean, standard: 0.2}
      - {name: cycling, half_width: 0.5, distribution: arcsine}
  d_alpha:
    description: The difference in the coefficients of expansion
    value: 0
    unit: 1/°C
    components: [{half_width: 1e-6, dof: 50}]
  d_theta:
    description: The difference in temperature
    value: 0
    unit: °C
    components: [{half_width: 0.05, dof: 2}]
outputs:
  l: {model: l_s + d - l_s * (d_alpha * theta + alpha_s * d_theta), unit: nm}
