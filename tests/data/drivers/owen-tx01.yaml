role: tachometer
exchanges:
  - {send: "10 03 00 29 00 02 16 82", reply: "10 03 04 00 00 0E A6 7F 28", readings: {rpm: 3750}}
