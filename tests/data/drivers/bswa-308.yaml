role: sound
exchanges:
  - {send: "02 01 43 53 54 41 31 03 34 0D 0A", reply: "02 01 06 03 06 0D 0A"}
  - send: "02 01 43 44 4D 41 31 20 3F 03 25 0D 0A"
    reply: "02 01 41 30 2C 30 2C 30 2C 30 37 34 2E 33 2C 30 03 6F 0D 0A"
    readings: {level_db: 74.3}
