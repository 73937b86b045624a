# The station file gives `port: http://ADDRESS`. The meter needs the licence for its open interface.
family: webxi
title: Brüel & Kjær 2245 and 2255 sound level meters
evidence: documented
source: the maker's WebXi examples, github.com/hbkworld/Open-Interface-for-Sound-Level-Meter
rate_hz: 50                     # without a held maximum, levels may be at most 30 ms apart
timeout_s: 0.5
meter_class: 1
# The examples name neither of these nodes. Find them on your meter, and give their paths in the station file.
# max_path: /webxi/...          # LAFmax since the measurement started
# overload_path: /webxi/...     # true, or not 0, on overload
