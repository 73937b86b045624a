"""Was the meter's zero right? Checks on the reading between the presses. `doubts.py` lists them."""

import math

from ....config.notices import Notice
from ..doubts import Doubt, higher, lower
from .evidence import Accepted, answered

_READS_NOTHING_PER_M = 0.015
_TIMES_FALL = 2.0  # a meter that shows nothing below zero hides how far its zero went on


def baseline_below_zero(accepted: Accepted) -> Doubt | None:
    """No exhaust is clearer than air, so the zero is wrong, and every peak reads low."""
    under, profile = -accepted.baseline_per_m, accepted.profile
    if -accepted.lowest_per_m > profile.checks.zero_drift_within_per_m:  # as in clean air, before the probe went in
        under = max(under, -accepted.lowest_per_m)
    if under <= profile.doubts.baseline_under_per_m:
        return None
    # The zero is out by the idle smoke as well.
    by = under + profile.doubts.answer_over_per_m if under <= profile.checks.zero_drift_within_per_m else math.inf
    return higher(Notice("baseline_below_zero", k=round(-under, 2)), by)


def zeroed_in_smoke(accepted: Accepted) -> Doubt | None:
    """The zero took a step off the reading. Steady smoke cannot be told from a zero that had drifted."""
    step, profile = accepted.zero_step_per_m, accepted.profile
    if step is None or step <= profile.checks.zero_drift_within_per_m:
        return None
    by = step if step < profile.doubts.zero_step_over_per_m else math.inf
    return higher(Notice("zero_moved_far", k=round(step, 2)), by)


def baseline_fell(accepted: Accepted) -> Doubt | None:
    """Idle smoke that was there now reads as nothing: the meter was zeroed in it, its zero sank, or the probe left."""
    rule, step = accepted.profile.doubts, accepted.lead_in.stepped_from_per_m
    from_idle = [cycle for cycle in accepted.whole if cycle.span is None or cycle.span.start_seen]
    before = max([step, *(cycle.shape.baseline_per_m for cycle in from_idle)])
    if before <= rule.flat_over_per_m or accepted.used[-1].shape.baseline_per_m > _READS_NOTHING_PER_M:
        return None
    smokes = any(answered(cycle, rule) for cycle in accepted.used)
    if step >= rule.zero_step_over_per_m or (step > rule.idle_smoke_under_per_m and not smokes):
        return higher(Notice("baseline_fell", before=round(before, 2)))
    return higher(Notice("baseline_fell", before=round(before, 2)), _TIMES_FALL * before) if smokes else None


def baseline_rose(accepted: Accepted) -> Doubt | None:
    """The reading between presses crept up, as it does when soot settles on the lenses, or was high all along."""
    rule, baseline = accepted.profile.doubts, accepted.baseline_per_m
    if accepted.zero_step_per_m is None and accepted.lowest_per_m > rule.idle_smoke_under_per_m:
        return lower(Notice("baseline_high", k=round(baseline, 2)), baseline)
    # With no speed signal, putting the probe in can open the first cycle, whose baseline is then clean air.
    cycles = accepted.whole[1:] if accepted.whole[0].found_in_smoke else accepted.whole
    lowest = max(0.0, min((cycle.shape.baseline_per_m for cycle in cycles), default=baseline))
    if baseline - lowest > rule.baseline_rose_over_per_m:
        return lower(Notice("baseline_rose", before=round(lowest, 2), k=round(baseline, 2)), baseline - lowest)
    return None
