# The station file must give `baud` and `channels`. See docs/infrakar-d.md.
family: infrakar
title: INFRAKAR-D smoke meter
evidence: unconfirmed
source: its protocol is not published; this is the bus of the same maker's M analyser, and nothing shows that the D shares it
bauds: [9600, 19200, 38400, 57600, 115200, 4800, 2400]
address: 0x00                   # any device
probe:
  channels: {channel_1: 1, channel_2: 2, channel_3: 3, channel_4: 4, channel_5: 5, channel_6: 6, channel_7: 7, channel_8: 8}
