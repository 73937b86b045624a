family: binary
title: Fuli FLB-100 smoke meter
evidence: documented
source: the maker's manual, and two independent drivers
baud: 9600                      # set in the meter's menu
bauds: [9600, 19200, 4800, 2400, 1200]
path_length_m: 0.43             # N is already referred to it
range: {k: 16, n: 99.9}
other_oil_scale: 1              # the drivers disagree; a result that finds the oil cold suggests this one
checksum: neg8
refusal: {start: "15", length: 1}

commands:
  status:
    send: "02 04 01 F9"
    reply: {start: "06 07 01", length: 7}
    flags:                      # S1: bit 1 warming, bit 2 live mode, bit 4 menu; the rest, S2 and S3 are unknown
      - {at: 3, mask: 0x02, means: warming}
      - {at: 3, mask: 0x14, unless: 0x04, means: offline}
  live_mode:
    send: "02 04 06 F4"
    reply: {start: "06 04 06", length: 4}
  live:
    send: "02 04 02 F8"
    reply: {start: "06 0D 02", length: 13}
    fields:
      k: {at: 3, scale: 0.01}
      n: {at: 5, scale: 0.1}
      gas_c: {at: 7, size: 1}
      oil_c: {at: 8, scale: 0.1, absent: [0, 0xFFFF]}     # ours; the value with no probe is unknown
      rpm: {at: 10}
  zero:
    send: "02 04 05 F5"
    reply: {start: "06 04 05", length: 4}
    timeout_s: 4                # the meter needs up to 3 s

jobs:
  connect: [status, live_mode, status]
  poll: [live]
  status: [status]
  zero: [zero]
