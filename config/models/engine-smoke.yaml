# Soot is empirical, and published formulas differ by up to a factor of two. Parsadanov's formula was fitted on one
# tractor diesel: it is an estimate, not a legal measurement. The values are an example for `sootline budget`.
title: Soot and particulates from steady smoke
source: Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022)
inputs:
  n: {value: 38.9, unit: "%", components: [{percent_of_reading: 2.5}]}
  path_length_m: {value: 0.43, unit: m}
  hc_ppm: {value: 72, unit: ppm, components: [{half_width: 5%}]}
  fuel_kg_h: {value: 4.321, unit: kg/h, components: [{half_width: 1%}]}
  air_kg_h: {value: 109.1, unit: kg/h, components: [{half_width: 5%}]}
  power_kw: {value: 17.9, unit: kW, components: [{half_width: 1%}]}
outputs:
  k: {model: "-log(1 - n / 100) / path_length_m", unit: 1/m, symbol: K}
  opacity_percent: {model: "100 * (1 - exp(-0.43 * k))", unit: "%", symbol: N, description: over the standard path}
  soot_mg_m3: {model: "soot_from_n(opacity_percent)", unit: mg/m³, symbol: C_soot}
  exhaust_dm3_s:
    model: "(0.7734 * air_kg_h + 0.7239 * fuel_kg_h) / 3.6"
    unit: dm³/s
    symbol: V_exh
    description: at 0 °C and 101.3 kPa; it chooses the steady-state smoke limit (ours)
  particulates_g_h:
    model: >-
      1000 * ((2.3e-6 * opacity_percent + 5.0e-8 * opacity_percent ** 2) * 3.6 * exhaust_dm3_s
      + 6.93e-9 * hc_ppm * (air_kg_h + fuel_kg_h))
    unit: g/h
    symbol: PM
  particulates_g_kwh: {model: "particulates_g_h / power_kw", unit: g/kWh, symbol: PM}
