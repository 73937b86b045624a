title: Resistance and reactance, measured together
source: JCGM 100:2008 (the GUM), example H.2
coverage_probability: 0.95
inputs:
  V: {readings: [5.007, 4.994, 5.005, 4.990, 4.999], unit: V}
  I: {readings: [19.663, 19.639, 19.640, 19.685, 19.678], unit: mA}
  phi: {readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433], unit: rad}
paired: [[V, I, phi]]
outputs:
  R: {model: Z * cos(phi), unit: Ω}
  X: {model: Z * sin(phi), unit: Ω}
  Z: {model: 1000 * V / I, unit: Ω}
