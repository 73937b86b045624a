# The constants are those of petrol, with HC read as hexane. The values are an example for `sootline budget`.
title: λ from the composition of the exhaust
source: Brettschneider's balance in its simplified form, as restated in a paper on engine bench tests
inputs:
  co_percent: {value: 0.18, unit: "%", components: [{half_width: 0.06}]}
  co2_percent: {value: 14.6, unit: "%", components: [{half_width: 0.5}]}
  o2_percent: {value: 1.8, unit: "%", components: [{half_width: 0.1}]}
  hc_ppm: {value: 80, unit: ppm, components: [{half_width: 12}]}
  hydrogen_ratio: 1.7261    # atoms in the fuel, for each one of carbon
  oxygen_ratio: 0.0175
  hc_to_carbon_percent: 6.0e-4
outputs:
  exhaust_lambda:
    model: >-
      (co2_percent + co_percent / 2 + o2_percent
      + (hydrogen_ratio / 4 * 3.5 / (3.5 + co_percent / co2_percent) - oxygen_ratio / 2) * (co2_percent + co_percent))
      / ((1 + hydrogen_ratio / 4 - oxygen_ratio / 2) * (co2_percent + co_percent + hc_to_carbon_percent * hc_ppm))
    symbol: λ
