role: sound
exchanges:
  - {reply: "A5 0D 07 43", readings: {level_db: 74.3}}
  - {reply: "A5 1B 00 A5 02 A5 0E A5 06 12 30 59 A5 11 A5 0D 10 05", readings: {level_db: 100.5}}
  - {reply: "A5 07 A5 0D 13 00", readings: {level_db: 130.0}, status: overload}
  - {reply: "A5 08 A5 0D 02 99", readings: {level_db: 29.9}, status: under_range}
  - {reply: "A5 11 A5 0D 80 00", readings: {level_db: 800.0}, status: out_of_range}
  - {reply: "A5 0D 07 A5 0D 07 4F"}
