title: Calibration of a thermometer
source: JCGM 100:2008 (the GUM), example H.3
coverage_probability: 0.95
lines:
  # The correction observed at each reading of the thermometer, both in °C.
  - intercept: y1
    slope: y2
    origin: 20
    x: [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    y: [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
inputs:
  t: {value: 30, unit: °C, description: The reading to correct}
outputs:
  intercept: {model: y1, unit: °C}
  slope: {model: y2}
  b: {model: y1 + y2 * (t - 20), unit: °C}
