# The station file must give `baud`. The analyser has a second protocol, switched from its keypad, which is unknown.
family: infrakar
title: INFRAKAR-M gas analyser
evidence: captured
source: traffic from one source
bauds: [9600, 19200, 38400, 57600, 115200, 4800, 2400]
rate_hz: 4
address: 0x02
channels: {co_percent: 1, hc_ppm: 2, co2_percent: 3, o2_percent: 4, rpm: 5, lambda: 6, nox_ppm: 7}
