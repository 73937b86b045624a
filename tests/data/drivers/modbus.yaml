role: tachometer
station: {registers: {level_db: {address: 0, scale: 0.1}}}
exchanges:
  - {send: "01 03 00 00 00 01 84 0A", reply: "01 03 02 02 18 B9 2E", readings: {level_db: 53.6}}
  - {send: "01 03 00 00 00 01 84 0A", reply: "01 83 02 C0 F1"}
