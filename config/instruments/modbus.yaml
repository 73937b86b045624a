# The station file gives `unit` and `registers`, from the instrument's manual.
family: modbus
title: Any Modbus RTU or TCP instrument
evidence: captured
source: the Modbus specifications, and RTU traffic from the public-domain sigrok-dumps; the register map is the user's
baud: 9600
