# It streams 27 bytes with no checksum, and takes no command that is known: zero it by its own key.
family: text
title: Koeng smoke meter
evidence: captured
source: traffic recorded by the author of one driver; its rate, zeroing and status are unknown
baud: 9600
reply_end: "\r"
line_length: 26
stream:
  - pattern: '\x1b(?P<n>[- \d]{2}\d\.\d|[- .]{5}) (?P<k>[- \d]\d\.\d\d|[- .]{5}) (?P<rpm>[- \d]{5}) .{3} (?P<oil_c>[- \d]{3})'
    fields: {n: {}, k: {}, rpm: {}, oil_c: {}}
