# The number of particles in a cm³. The range is ours: a counter that measures charge may read a little below zero.
pn_per_cm3:
  unit: cm⁻³
  symbol: PN
  possible: [-900, 1000000000]
  decimals: 0
  grouped: true
  least_span: 20000
  size: large
  columns:
    sure: [pn, pnc, pn10, pn23, partikel,
      particles, particle number, particle count, particle concentration, particle number concentration,
      number concentration, pn concentration, partikelanzahl, partikelanzahlkonzentration, partikelkonzentration,
      deeltjes, deeltjesaantal, кількість частинок, число частинок, концентрація частинок, частинки,
      количество частиц, число частиц, концентрация частиц]
    vague: [concentration, conc, count, counts, number, концентрація, концентрация]
  # A heading's spaces, dots, brackets and `^` do not count, and `³` is `3`. So `10^3/cm3` stands for `10³ / cm³` too.
  other_units: {
    "#/cm3": 1, 1/cm3: 1, /cm3: 1, per cm3: 1, P/cm3: 1, pt/cm3: 1, N/cm3: 1, particles/cm3: 1, "# cm-3": 1,
    "#/cc": 1, 1/cc: 1, /cc: 1, per cc: 1, P/cc: 1, pt/cc: 1, particles/cc: 1, "#/ccm": 1, 1/ccm: 1, P/ccm: 1,
    "#/ml": 1, 1/ml: 1, 1/см3: 1, см-3: 1, шт/см3: 1,
    1000/cm3: 1000, x1000/cm3: 1000, ×1000/cm3: 1000, "1000 #/cm3": 1000, "x1000 #/cm3": 1000, "×1000 #/cm3": 1000,
    10^3/cm3: 1000, x10^3/cm3: 1000, ×10^3/cm3: 1000, "10^3 #/cm3": 1000, 10^3 cm-3: 1000, 1e3/cm3: 1000,
    k/cm3: 1000, "k#/cm3": 1000, kP/cm3: 1000, kP/cc: 1000, 1000/cc: 1000, x1000: 1000, ×1000: 1000,
    thousands: 1000, thousands/cm3: 1000, тис/см3: 1000,
    10^6/cm3: 1000000, "10^6 #/cm3": 1000000, 1e6/cm3: 1000000,
    "#/l": 0.001, 1/l: 0.001,
    "#/m3": 0.000001, 1/m3: 0.000001, /m3: 0.000001, m-3: 0.000001, per m3: 0.000001, P/m3: 0.000001,
    particles/m3: 0.000001, 1/м3: 0.000001, м-3: 0.000001,
  }
