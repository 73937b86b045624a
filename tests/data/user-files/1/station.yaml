name: lane-1
instruments:
  smoke:
    driver: nanhua-nht6
    port: /dev/ttyUSB0            # or COM3
    path_length_m: 0.43
    calibration:
      k: {correction: 0, expanded: 0.05, coverage_factor: 2}
      n: {correction: 0, expanded: 2.0, coverage_factor: 2}
      certificate: "UA-123/26"
      valid_until: 2027-05-01
  tachometer:
    driver: modbus
    port: /dev/ttyUSB1
    unit: 16
    registers:
      rpm: {address: 0x29, type: uint32}
  sound:
    driver: nti-xl2
    port: /dev/ttyACM0
    calibration:
      level: {correction: 0, half_width: 0.7}
laboratory:
  name: Example laboratory
