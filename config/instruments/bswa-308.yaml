family: bswa
title: BSWA 308 and 309, PCE-428/430/432 and Sauter SW sound level meters
evidence: documented
source: the maker's manual
baud: 9600
bauds: [9600, 19200, 4800]
rate_hz: max
pause_s: 0.11                   # the meter needs 100 ms between commands
timeout_s: 0.5
start_within_s: 8
meter_class: 1                  # the 308's; for a class 2 model, such as the 309, give 2 in the station file
