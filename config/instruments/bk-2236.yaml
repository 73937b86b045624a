# A template, not a driver: the command set of the Brüel & Kjær 2236 could not be obtained, and none is guessed here.
# The meter takes text commands over RS-232, and its query DISp returns the shown level and the overload.
#
# 1. Copy this file beside your station file, as my-2236.yaml.
# 2. From chapter 8 of the meter's manual, replace each <...> below, and remove the `#` that starts those lines.
# 3. In the station file, give `driver: my-2236.yaml`, `port` and `baud`.
# 4. Run `sootline check STATION`, and compare the level with the display.
#
# Until then, `sootline enter noise` judges maxima that are read off the display.
family: text
title: Brüel & Kjær 2236 sound level meter, to be filled in from its manual
evidence: unconfirmed
source: the owner's copy of the manual, chapter 8
meter_class: 1                  # type 1 of IEC 651
rate_hz: max                    # without a held maximum, levels more than 30 ms apart make the result indicative
timeout_s: 0.5

#request_end: "<what ends a command>"
#commands:
#  weighting: {send: "<the command for A-weighting>"}
#  response: {send: "<the command for Fast>"}
#  level:
#    send: "<the query for the shown level>"
#    reply:
#      # A regular expression for the whole reply, with the groups (?P<level_db>...) and (?P<overload>...).
#      pattern: '<the reply>'
#      fields: {level_db: {}}
#      flags: [{group: overload, equals: ["<the sign of an overload>"], means: overload}]
#jobs:
#  connect: [weighting, response]
#  poll: [level]

# If a reply states the weightings, name its groups under `labels`, and map their text to A, C or Z and to F, S or I:
#   labels: {time: {FAST: F, SLOW: S}}
# If the meter can send its maximum, read it into `level_db_peak`, and name the command that resets it under
# `jobs.clear_peak`.
