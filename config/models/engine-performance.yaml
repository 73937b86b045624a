# The values here are an example for `sootline budget`; a bench puts its own in their place.
title: Power, consumption and breathing of a four-stroke engine
source: a paper on the uncertainty of engine bench tests
inputs:
  rpm: {value: 1800, unit: rpm, components: [{half_width: 10}]}
  torque_nm: {value: 95, unit: N·m, components: [{half_width: 0.5}]}
  fuel_kg_h: {value: 4.321, unit: kg/h, components: [{half_width: 1%}]}
  air_kg_h: {value: 109.1, unit: kg/h, components: [{half_width: 5%}]}
  air_density_kg_m3: {value: 1.179, unit: kg/m³, components: [{standard: 0.0008}]}
  displacement_l: {value: 2.08, unit: l, components: [{resolution: 0.01}]}
  stoichiometric_ratio: {value: 14.5, components: [{resolution: 0.1}]}
outputs:
  power_kw: {model: "2 * pi * rpm * torque_nm / 60000", unit: kW, symbol: P}
  fuel_g_kwh: {model: "1000 * fuel_kg_h / power_kw", unit: g/kWh, symbol: g_e}
  excess_air: {model: "air_kg_h / (stoichiometric_ratio * fuel_kg_h)", symbol: α}
  volumetric_efficiency: {model: "air_kg_h / (0.03 * rpm * displacement_l * air_density_kg_m3)", symbol: η_v}
