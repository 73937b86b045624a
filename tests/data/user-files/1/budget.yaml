coverage_probability: 0.9545
inputs:
  N: {readings: [13.6, 16.88, 17.9, 16.88], components: [{expanded: 2.0, coverage_factor: 2}]}
  p: {value: 100.9, unit: kPa, components: [{half_width: 0.067}, {scale_division: 0.1}]}
  a: {value: 1.0, components: [{standard: 0.1, dof: 8}]}
  b: {value: 2.0, components: [{half_width: 0.2, distribution: triangular}]}
  c: {value: 3.0, components: [{standard: 0.1}]}
correlations: [[b, c, 0.5]]
outputs:
  K: {model: "-log(1 - N/100) / 0.43", unit: 1/m}
  y: {model: "a * K + b / c"}
