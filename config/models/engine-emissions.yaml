# CO, CO2, NOx and the air are dry; HC is wet. The values are an example for `sootline budget`.
title: Gaseous emissions of an engine, in g/h and g/kWh
source: UN Regulation 49, 02 series, from secondary sources; the coefficient of CO2 is from the molar masses
inputs:
  power_kw: {value: 120, unit: kW, components: [{half_width: 1%}]}
  fuel_kg_h: {value: 25, unit: kg/h, components: [{half_width: 1%}]}
  air_kg_h: {value: 620, unit: kg/h, components: [{half_width: 2%}]}
  co_ppm: {value: 400, unit: ppm, components: [{half_width: 2%}]}
  hc_ppm: {value: 150, unit: ppm, components: [{half_width: 2%}]}
  nox_ppm: {value: 850, unit: ppm, components: [{half_width: 2%}]}
  co2_percent: {value: 8.7, unit: "%", components: [{percent_of_reading: 2}]}
  intake_c: {value: 25, unit: °C, components: [{half_width: 1}]}
  pressure_kpa: {value: 100.9, unit: kPa, components: [{half_width: 0.1}]}
  humidity_g_kg: {value: 9, unit: g/kg, components: [{half_width: 5%}]}
  hc_carbon_atoms: 1        # in the gas that the analyser reports HC as: 3 for propane, 6 for hexane
  pressure_exponent: 0.7    # of the atmospheric factor; these two are a turbocharged engine's
  temperature_exponent: 1.5
outputs:
  exhaust_kg_h: {model: "air_kg_h + fuel_kg_h", unit: kg/h, symbol: G_exh}
  fuel_air_ratio: {model: "fuel_kg_h / air_kg_h", symbol: f}
  dry_to_wet: {model: "1 - 1.85 * fuel_air_ratio", symbol: K_w}
  nox_humidity_factor:
    model: >-
      1 / (1 + (0.044 * fuel_air_ratio - 0.0038) * (7 * humidity_g_kg - 75)
      + 1.8 * (-0.116 * fuel_air_ratio + 0.0053) * (intake_c + 273.15 - 302))
    symbol: K_H
  co_g_h: {model: "0.000966 * co_ppm * dry_to_wet * exhaust_kg_h", unit: g/h, symbol: CO}
  hc_g_h: {model: "0.000478 * hc_carbon_atoms * hc_ppm * exhaust_kg_h", unit: g/h, symbol: HC}
  nox_g_h: {model: "0.001587 * nox_ppm * dry_to_wet * nox_humidity_factor * exhaust_kg_h", unit: g/h, symbol: NOx}
  co2_g_h: {model: "0.001519 * 10000 * co2_percent * dry_to_wet * exhaust_kg_h", unit: g/h, symbol: CO2}
  co_g_kwh: {model: "co_g_h / power_kw", unit: g/kWh, symbol: CO}
  hc_g_kwh: {model: "hc_g_h / power_kw", unit: g/kWh, symbol: HC}
  nox_g_kwh: {model: "nox_g_h / power_kw", unit: g/kWh, symbol: NOx}
  co2_g_kwh: {model: "co2_g_h / power_kw", unit: g/kWh, symbol: CO2}
  dry_pressure_kpa: {model: "pressure_kpa * 622 / (622 + humidity_g_kg)", unit: kPa, symbol: ps}
  atmospheric_factor:
    model: "(99 / dry_pressure_kpa) ** pressure_exponent * ((intake_c + 273.15) / 298) ** temperature_exponent"
    symbol: F
