role: smoke
exchanges:
  - {send: "A0 01 5F", reply: "A0 60"}
  - {send: "A1 5F", reply: "A1 01 5E"}
  - {send: "A4 5C", reply: "A4 5C"}
  - {send: "A5 5B", reply: "A5 01 F4 00 A1 0B B8 01 61 A0", readings: {n: 50.0, k: 1.61, rpm: 3000, oil_c: 80}}
  - {send: "A5 5B", reply: "A5 01 F4 00 A1 0B B8 FF FF 04", readings: {n: 50.0, k: 1.61, rpm: 3000}}
  - {send: "A6 5A", reply: "A6 01 F4 00 A1 0B B8 01", readings: {n_peak: 50.0, k_peak: 1.61}}
  - {send: "A7 59", reply: "A7 59"}
  - {send: "A1 5F", reply: "A1 00 5F"}
  - {send: "A5 5B", reply: "A5 01 F4 00 A1 0B B8 FF FF 04", readings: {n: 50.0, k: 1.61, rpm: 3000}, status: warming}
