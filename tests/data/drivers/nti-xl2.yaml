role: sound
exchanges:
  - send_text: "*IDN?\r\n"
    reply_text: "NTiAudio,XL2,A2A-12345-D0,FW2.03\r\n"
    identity: {maker: NTiAudio, model: XL2, serial_number: A2A-12345-D0, firmware: FW2.03}
  - {send_text: "INIT:STATE?\r\n", reply_text: "RUNNING\r\n"}
  - {send_text: "MEAS:SLM:123? LAF\r\n", reply_text: "53.8 dB, OK\r\n", readings: {level_db: 53.8}}
  - {send_text: "MEAS:SLM:123? LAF\r\n", reply_text: "53.8 dB, ok\r\n", readings: {level_db: 53.8}}
  - {send_text: "MEAS:SLM:123? LAF\r\n", reply_text: "21.0 dB, LOW\r\n", readings: {level_db: 21.0}, status: under_range}
  - {send_text: "MEAS:SLM:123? LAF\r\n", reply_text: "800.0 dB, OK\r\n", readings: {level_db: 800}, status: out_of_range}
  - {send_text: "MEAS:SLM:123? LAF\r\n", reply_text: "-999 dB, UNDEF\r\n"}
  - {send_text: "MEAS:SLM:123:dt? LAFMAX\r\n", reply_text: "-999 dB, NO_DT_VALUE\r\n"}
  - send_text: "MEAS:SLM:123:dt? LAFMAX\r\n"
    reply_text: "121.4 dB, OVLD\r\n"
    readings: {level_db_peak: 121.4}
    status: overload
