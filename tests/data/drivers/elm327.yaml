role: tachometer
exchanges:
  - {send_text: "ATZ\r", reply_text: "ATZ\r\r\rELM327 v1.5\r\r>", identity: {model: ELM327 V1.5}}
  - {send_text: "ATE0\r", reply_text: "ATE0\rOK\r\r>"}
  - {send_text: "0100\r", reply_text: "SEARCHING...\r7E8 06 41 00 BE 3F A8 13\r\r>"}
  - {send_text: "010C\r", reply_text: "41 0C 1A F8\r\r>", readings: {rpm: 1726}}
  - {send_text: "010C\r", reply_text: "7E8 04 41 0C 1A\0 F8 \r\r>", readings: {rpm: 1726}}
  - {send_text: "015C\r", reply_text: "7E8 03 41 5C 78\r\r>", readings: {oil_c: 80}}
  - {send_text: "0105\r", reply_text: "7E8 03 41 05 7B\r\r>", readings: {coolant_c: 83}}
  - send_text: "0902\r"
    reply_text: "7E8 10 14 49 02 01 31 44 34\r7E8 21 47 50 30 30 52 35 35\r7E8 22 42 31 32 33 34 35 36\r\r>"
    identity: {vin: 1D4GP00R55B123456}
  - {send_text: "010C\r", reply_text: "NO DATA\r\r>"}
  - {send_text: "010C\r", reply_text: "STOPPED\r\r>"}
  - {send_text: "010C\r", reply_text: "?\r\r>"}
  - {send_text: "010C\r", reply_text: "SEARCHING...\rUNABLE TO CONNECT\r\r>"}
  - {send_text: "010C\r", reply_text: "BUS BUSY\r\r>"}
  - {send_text: "010C\r", reply_text: "CAN ERROR\r\r>"}
