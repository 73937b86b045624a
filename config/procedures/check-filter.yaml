# `sootline check STATION --filter K` runs this, with K from the filter's own certificate.
procedure: check-filter
title: Check of a smoke meter with a filter
source: UN Regulation 24, as read in German tractor law (StVZO annex XVI); the Regulation's own text was not available
evidence: other-law
ours: [zero_within_per_m, averaged_s, steady_within_per_m, settle_s, warm_up_s, give_up_after_s]
unverified: [usual_filter_per_m, within_per_m]

usual_filter_per_m: [1.6, 1.8]    # another filter earns a warning
within_per_m: 0.05                # inclusive

zero_within_per_m: 0.05           # ours, like all below
averaged_s: 5                     # the reading is the mean of this many means of one second
steady_within_per_m: 0.02         # from the lowest of them to the highest
settle_s: 30                      # the longest wait for the zero, and for a steady reading
warm_up_s: 1200
give_up_after_s: 600              # when a prompt is ignored
