family: binary
title: Nanhua NHT-6 and NHT-1 smoke meters
evidence: documented
source: the maker's driver, and one independent driver
baud: 9600
timeout_s: 0.2                  # the meter answers within 100 ms; the rest is for adapters
checksum: neg8
refusal: {start: "15", length: 2}

# Send nothing else: A2 ends this meter's warm-up, and B6 erases an NHT-1L's EEPROM.
commands:
  mode:
    send: "A1 5F"
    reply: {start: "A1", length: 3}
    flags:                      # 00 warming, 01 live, 02 and 03 built-in tests, 04 menu, FF other
      - {at: 1, equals: 0x00, means: warming}
      - {at: 1, unless: 0x01, means: offline}
  live_mode:
    send: "A0 01 5F"
    reply: {start: "A0", length: 2}
  live:
    send: "A5 5B"
    reply: {start: "A5", length: 10}
    fields:
      n: {at: 1, scale: 0.1}
      k: {at: 3, scale: 0.01}
      rpm: {at: 5}
      oil_c: {at: 7, offset: -273, absent: 0xFFFF}
  zero:
    send: "A4 5C"
    reply: {start: "A4", length: 2}
    timeout_s: 6                # the meter needs up to 5 s
  maxima:
    send: "A6 5A"
    reply: {start: "A6", length: 8}
    fields:
      n_peak: {at: 1, scale: 0.1}
      k_peak: {at: 3, scale: 0.01}
  clear_maxima:
    send: "A7 59"
    reply: {start: "A7", length: 2}

jobs:
  connect: [mode, live_mode, mode]
  poll: [live]
  status: [mode]
  zero: [zero]
  read_peak: [maxima]
  clear_peak: [clear_maxima]
