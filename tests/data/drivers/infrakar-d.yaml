# No frame of a D is known: this is the M's reply, to a request for any device.
role: smoke
station: {baud: 9600, channels: {k: 1}}
exchanges:
  - send: "CA 00 2A 07 00 00 04 01 01 00 FF 36"
    reply: "FA FF 2A 07 2C 01 09 01 01 33 2E 30 30 31 00 02 5C"
    readings: {k: 3.001}
