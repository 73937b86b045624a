# It streams four digits and CR about ten times a second, with no checksum.
family: text
title: RPM5300 and Mingquan MQZ-2, -3 and -4 tachometers
evidence: documented
source: two independent drivers
baud: 9600
reply_end: "\r"
line_length: 4
stream:
  - pattern: ' *(?P<rpm>\d+) *'   # the padding is unknown: zeros or spaces
    fields: {rpm: {}}
