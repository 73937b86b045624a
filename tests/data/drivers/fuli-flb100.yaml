role: smoke
exchanges:
  - {send: "02 04 06 F4", reply: "06 04 06 F0"}
  - {send: "02 04 01 F9", reply: "06 07 01 04 00 00 EE"}
  - {send: "02 04 05 F5", reply: "06 04 05 F1"}
  - send: "02 04 02 F8"
    reply: "06 0D 02 00 A1 01 F4 46 03 20 0B B8 29"
    readings: {k: 1.61, n: 50.0, gas_c: 70, oil_c: 80, rpm: 3000}
  - {send: "02 04 01 F9", reply: "06 07 01 06 00 00 EC"}
  - send: "02 04 02 F8"
    reply: "06 0D 02 00 A1 01 F4 46 03 20 0B B8 29"
    readings: {k: 1.61, n: 50.0, gas_c: 70, oil_c: 80, rpm: 3000}
    status: warming
