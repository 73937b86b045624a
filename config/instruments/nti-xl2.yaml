family: xl2
title: NTi Audio XL2 sound level meter
evidence: documented
source: the maker's Remote Measurement manual
baud: 115200                    # a USB serial port, which ignores it
rate_hz: 20                     # each poll brings the maximum since the last, so no peak is missed
timeout_s: 0.5                  # a poll takes 8-35 ms
meter_class: 1                  # with a class 1 microphone; with any other, give 2 in the station file
# input_range: MID              # LOW, MID or HIGH; without it, the meter keeps its own setting
