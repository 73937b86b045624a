# It streams at 20 Hz once its SETUP key is pressed.
family: dt8852
title: CEM DT-8852 sound level meter
evidence: documented
source: two independent drivers
baud: 9600
meter_class: 2
