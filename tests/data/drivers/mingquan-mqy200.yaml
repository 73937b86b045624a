role: smoke
exchanges:
  - {send: "A0 01 5F", reply: "A0 60"}
  - {send: "A1 5F", reply: "A1 01 5E"}
  - {send: "A2 5E", reply: "A2 5E"}
  - {send: "A6 5A", reply: "A6 01 F4 00 A1 0B B8 01 61 9F", readings: {n: 50.0, k: 1.61, rpm: 3000, oil_c: 80}}
  - {send: "A9 57", reply: "A9 01 F4 00 A1 0B B8 FE", readings: {n_peak: 50.0, k_peak: 1.61}}
  - {send: "A8 58", reply: "A8 58"}
