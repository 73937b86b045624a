family: elm327
title: ELM327 OBD adapter
evidence: captured
source: the ELM327 data sheet, and replies that users of other drivers recorded
baud: 38400
bauds: [38400, 9600]
timeout_s: 0.6                  # a slow vehicle answers four times a second
start_within_s: 20              # the adapter searches for the vehicle's protocol
