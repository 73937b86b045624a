# A bench takes the outputs whose inputs it has. A channel named after an output, such as a flow meter's
# `fuel_kg_h`, stands in for it. The values here are an example for `sootline budget`.
title: Air density, humidity, and flows from a dose and its time
source: a paper on the uncertainty of engine bench tests; the vapour pressure is Magnus's formula (ours)
inputs:
  pressure_kpa: {value: 100.9, unit: kPa, components: [{half_width: 0.067}, {scale_division: 0.1}]}
  intake_c: {value: 25, unit: °C, components: [{half_width: 0.1}, {scale_division: 1}]}
  humidity_percent: {value: 50, unit: "%", components: [{half_width: 3}]}
  gas_constant: {value: 287, unit: J/(kg·K), components: [{resolution: 0.1}]}
  zero_celsius_k: {value: 273.15, unit: K, components: [{resolution: 0.01}]}
  fuel_dose_ml: {value: 100, unit: ml, components: [{half_width: 0.5}]}
  fuel_density_kg_l: {value: 0.84, unit: kg/l, components: [{half_width: 0.001}]}
  fuel_time_s: {value: 70, unit: s, components: [{half_width: 0.2, name: reaction time}, {resolution: 0.1}]}
  air_dose_m3: {value: 2, unit: m³, components: [{half_width: 1.5%}]}
  air_time_s: {value: 78, unit: s, components: [{half_width: 0.2, name: reaction time}, {resolution: 0.1}]}
outputs:
  air_density_kg_m3: {model: "1000 * pressure_kpa / (gas_constant * (intake_c + zero_celsius_k))", unit: kg/m³, symbol: ρ}
  vapour_kpa: {model: "humidity_percent / 100 * 0.6112 * exp(17.62 * intake_c / (243.12 + intake_c))", unit: kPa, symbol: pv}
  humidity_g_kg: {model: "622 * vapour_kpa / (pressure_kpa - vapour_kpa)", unit: g/kg, symbol: H}
  fuel_dose_g: {model: "fuel_dose_ml * fuel_density_kg_l", unit: g, symbol: m_fuel}
  fuel_kg_h: {model: "3600 * fuel_dose_g / 1000 / fuel_time_s", unit: kg/h, symbol: G_fuel}
  air_dose_kg: {model: "air_dose_m3 * air_density_kg_m3", unit: kg, symbol: m_air}
  air_kg_h: {model: "3600 * air_dose_kg / air_time_s", unit: kg/h, symbol: G_air}
