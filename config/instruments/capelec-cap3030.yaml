# The station file must give `path_length_m`: the cell is 215 mm long, but the path that N refers to is unknown.
family: cap3030
title: Capelec CAP3030 smoke meter
evidence: documented
source: two independent drivers
baud: 9600                      # the drivers disagree: 9600 or 19200
bauds: [9600, 19200]
probe: {path_length_m: 0.43}
checksum: neg8
refusal: {start: "15 EB", length: 2}

commands:
  live:
    send: "75 8B"
    reply: {start: "75", length: 8}
    fields:
      n: {at: 1, scale: 0.1}
      gas_c: {at: 3, size: 1}
      tube_c: {at: 4, size: 1}
    flags:
      - {at: 5, size: 2, mask: 0x0107, means: warming}    # a temperature is wrong, or it is zeroing
      - {at: 5, size: 2, mask: 0x82C8, means: fault}      # supply, no opacity, standby, dirty lenses, sensor
  unfiltered:                   # polled when the station file gives a `filter`
    send: "8B 75"
    reply: {start: "8B", length: 4}
    fields:
      n: {at: 1, scale: 0.1}
  zero:
    send: "6C 94"
    reply: {start: "6C", length: 2}
    timeout_s: 6
  version:
    send: "76 8A"
    reply: {start: "76", length: 6}
    identity:
      version: {at: 1}
      serial: {at: 3}

jobs:
  connect: [live, version]
  poll: [live]
  zero: [zero]
