family: binary
title: Mingquan MQY-200 smoke meter
evidence: documented
source: three independent drivers
baud: 9600
checksum: neg8
refusal: {start: "15", length: 2}

# The NHT-6's framing with other codes. Never mix them up: A2 zeroes this meter, and ends an NHT's warm-up.
commands:
  mode:
    send: "A1 5F"
    reply: {start: "A1", length: 3}
    flags:                      # 00 warming, 01 live; the others are unknown
      - {at: 1, equals: 0x00, means: warming}
      - {at: 1, unless: 0x01, means: offline}
  live_mode:
    send: "A0 01 5F"
    reply: {start: "A0", length: 2}
  live:
    send: "A6 5A"
    reply: {start: "A6", length: 10}
    fields:
      n: {at: 1, scale: 0.1}
      k: {at: 3, scale: 0.01}
      rpm: {at: 5}
      oil_c: {at: 7, offset: -273, absent: [0, 0xFFFF]}   # ours; the value with no probe is unknown
  zero:
    send: "A2 5E"
    reply: {start: "A2", length: 2}
    timeout_s: 6                # the meter needs up to 5 s
  maxima:
    send: "A9 57"
    reply: {start: "A9", length: 8}
    fields:
      n_peak: {at: 1, scale: 0.1}
      k_peak: {at: 3, scale: 0.01}
  clear_maxima:
    send: "A8 58"
    reply: {start: "A8", length: 2}

jobs:
  connect: [mode, live_mode, mode]
  poll: [live]
  status: [mode]
  zero: [zero]
  read_peak: [maxima]
  clear_peak: [clear_maxima]
