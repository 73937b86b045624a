role: sound
exchanges:
  - {send: "01 03 00 00 00 01 84 0A", reply: "01 03 02 02 18 B9 2E", readings: {level_db: 53.6}}
