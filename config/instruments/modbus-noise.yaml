# These sensors refresh every 0.5-2 s and state no class, so their results are only indicative.
family: modbus
title: Modbus noise sensors, with tenths of a decibel in register 0
evidence: documented
source: a published request and its reply
baud: 9600
rate_hz: 5
registers:
  level_db: {address: 0, scale: 0.1}
