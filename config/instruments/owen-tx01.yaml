family: modbus
title: OWEN TX01 tachometer
evidence: unconfirmed
source: one source; the scale may follow the display's setting
baud: 115200
bauds: [115200, 9600, 19200, 38400, 57600]
unit: 16
registers:
  rpm: {address: 0x29, type: uint32}
