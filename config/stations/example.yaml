# A smoke lane. Copy it, and put in your own ports and the figures from your certificates.
name: lane-1
instruments:
  smoke:
    driver: nanhua-nht6
    port: /dev/ttyUSB0            # or COM3; an instrument without a port serves `enter` and traces
    path_length_m: 0.43
    calibration:
      k: {correction: 0, expanded: 0.05, coverage_factor: 2}
      n: {correction: 0, expanded: 2.0, coverage_factor: 2}
      # certificate: "UA-123/26"
      # valid_until: 2027-05-01
  tachometer:                     # optional: without it, the smoke meter's own speed is used
    driver: modbus
    port: /dev/ttyUSB1
    unit: 16
    registers:
      rpm: {address: 0x29, type: uint32}
