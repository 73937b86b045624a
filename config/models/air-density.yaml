title: The density of air, from a barometer and a thermometer
source: The ideal gas law. The values are a worked case from a Ukrainian paper on engine bench tests.
coverage_probability: 0.95
inputs:
  p: {value: 100.9, unit: kPa, components: [{half_width: 0.067}, {scale_division: 0.1}]}
  t: {value: 25, unit: °C, components: [{half_width: 0.1}, {scale_division: 1}]}
  R: {value: 287, unit: J/(kg·K), components: [{name: last digit, resolution: 0.1}]}
  T0: {value: 273.15, unit: K, components: [{name: last digit, resolution: 0.01}]}
outputs:
  rho: {model: "1000 * p / (R * (t + T0))", unit: kg/m³, symbol: ρ}
