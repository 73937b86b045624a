# Copy this file, and put in your own peaks and certificate; or give a column N with --table.
title: The absorption coefficient from peaks of opacity
source: The Beer-Lambert law. The readings are a worked case, a 15 t truck on an INFRAKAR-D.
inputs:
  N:
    readings: [13.6, 16.88, 17.9, 16.88]
    unit: "%"
    components: [{name: calibration, expanded: 2.0, coverage_factor: 2}]
  L: {value: 0.43, unit: m, description: The optical path}
outputs:
  K: {model: "-log(1 - N/100) / L", unit: 1/m}
