role: smoke
station: {path_length_m: 0.43}
exchanges:
  - {send: "75 8B", reply: "75 01 F4 46 50 00 10 F0", readings: {n: 50.0, gas_c: 70, tube_c: 80}}
  - {send: "8B 75", reply: "8B 01 F4 80", readings: {n: 50.0}}
  - {send: "6C 94", reply: "6C 94"}
  - {send: "76 8A", reply: "76 00 02 00 07 81", identity: {version: "2", serial: "7"}}
  - {send: "75 8B", reply: "75 01 F4 46 50 01 10 EF", readings: {n: 50.0, gas_c: 70, tube_c: 80}, status: warming}
  - {send: "75 8B", reply: "75 01 F4 46 50 02 10 EE", readings: {n: 50.0, gas_c: 70, tube_c: 80}, status: fault}
  # Cold gas is a fault in exhaust, and none in clean air.
  - {send: "75 8B", reply: "75 01 F4 14 50 20 10 02", readings: {n: 50.0, gas_c: 20, tube_c: 80}, status: fault}
  - {send: "75 8B", reply: "75 00 00 14 50 20 10 F7", readings: {n: 0.0, gas_c: 20, tube_c: 80}}
