# The station file gives `unit` and `registers`, from the instrument's manual.
family: modbus
title: Any Modbus RTU or TCP instrument
evidence: captured
source: the Modbus specifications, and RTU traffic from the public-domain sigrok-dumps; the register map is the user's
baud: 9600
bauds: [9600, 19200, 38400, 115200, 57600, 4800, 2400]
probe: {registers: {register_0: {address: 0}}}
