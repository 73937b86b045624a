# The same six cycles, last four, 0.25 1/m band and no decrease. The meter should answer 90 % of a step in
# 0.9-1.1 s, with a physical response of at most 0.4 s.
extends: dstu-4276
title: Smoke at free acceleration, UN Regulation 24
source: German tractor law (StVZO annex XVI), which restates Regulation 24; the regulation's own text was not read
ours: [checks, timing, detection, void, doubts, held_peak, acceptance.ties_decrease, acceptance.max_cycles, given_limit]
unverified: [acceptance, checks.oil_min_c]

limits: null                      # the value on the maker's plate: --limit
