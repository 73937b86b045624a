role: gas
station: {baud: 9600}
exchanges:
  - send: "CA 00 05 07 00 00 03 05 00 FF 13"
    reply: "FA FF 05 07 02 00 11 05 C3 C0 C7 CE C0 CD C0 CB C8 C7 C0 D2 CE D0 00 02 14"
    identity: {model: ГАЗОАНАЛИЗАТОР, type: "2"}
  - send: "CA 02 2A 07 00 00 04 01 01 00 FF 38"
    reply: "FA FF 2A 07 2C 01 09 01 01 33 2E 30 30 31 00 02 5C"
    readings: {co_percent: 3.001}
