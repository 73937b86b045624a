"""Can the accepted peaks be believed as a whole? Checks on the meter's zero and its range. `doubts.py` lists them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean, median

from ....config.notices import Notice
from ..base import Setup
from ..doubts import Doubt, higher, lower, unknown
from .cycles import Cycle, LeadIn
from .evidence import answered
from .limits import limit_for
from .profile import SmokeProfile
from .signals import k_of_other_opacity

_SAME_TOP_PER_M = 0.021  # two digits of a display
_NATURAL_FLAT_PER_M = 0.08  # a round top that is flat within those two digits seems cut off by about this much
_TIMES_NOISE = 2.0
_PINNED_CYCLES = 5
_TIMES_USUAL_FLAT = 2.0
_FALLING_CYCLES = 5
_LEAST_FALL = 0.06  # of the first of those peaks, at each press
_AS_STEEP = 0.55  # the least fall, as a part of the greatest
_SLOW_LOG_S = 0.3
_MISSED_PART = 0.04
_READS_NOTHING_PER_M = 0.015
_TIMES_FALL = 2.0  # a meter that shows nothing below zero hides how far its zero went on
_AS_FLAT = 0.8  # of the time for which the highest puffs stand still
_FALLS_IN_A_REFRESH = 0.75  # the part of its peak by which a puff may stand higher, for each second between refreshes


@dataclass(frozen=True)
class Accepted:
    used: Sequence[Cycle]
    whole: Sequence[Cycle]  # all the cycles up to the acceptance whose readings are whole
    setup: Setup[SmokeProfile]
    zero_step_per_m: float | None  # what the meter read just before it was zeroed; None if nothing zeroed it
    lead_in: LeadIn = field(default_factory=LeadIn)

    @property
    def profile(self) -> SmokeProfile:
        return self.setup.profile

    @property
    def baseline_per_m(self) -> float:
        return fmean(cycle.shape.baseline_per_m for cycle in self.used)

    @property
    def lowest_per_m(self) -> float:
        return self.used[-1].shape.lowest_per_m


def flat_top(accepted: Accepted) -> Doubt | None:
    """Several puffs stop dead at one value, and none goes past it: the meter or its display can show no more."""
    rule = accepted.profile.doubts
    ceiling = max(cycle.k for cycle in accepted.whole)
    within = _SAME_TOP_PER_M + _TIMES_NOISE * median(cycle.shape.noise_per_m for cycle in accepted.whole)
    at_ceiling = [cycle for cycle in accepted.whole if cycle.k >= ceiling - within]
    # A slow log has too few readings on a top to show its flanks, but no engine repeats its peak to the last digit.
    is_pinned = ceiling > rule.puff_over_per_m and sum(cycle.k == ceiling for cycle in at_ceiling) >= _PINNED_CYCLES
    cut = [
        cycle
        for cycle in at_ceiling
        if cycle.shape.cut_off_per_m > _NATURAL_FLAT_PER_M or (is_pinned and cycle.shape.flat_s >= rule.flat_top_s)
    ]
    used = [cycle for cycle in accepted.used if cycle in cut and cycle.peak and not cycle.peak.saturated]
    if len(at_ceiling) < 2 or not used:
        return None
    flat_s = max(cycle.shape.flat_s for cycle in used)
    lower_puffs = [cycle for cycle in accepted.used if cycle not in at_ceiling]
    if lower_puffs and all(cycle.shape.flat_s >= _AS_FLAT * flat_s for cycle in lower_puffs):
        return None  # puffs that stop short of it are as flat, so that is their shape
    if flat_s < rule.flat_top_s:
        by = sum(cycle.shape.cut_off_per_m for cycle in used) / len(accepted.used)
    else:  # much noise makes a round top look flat too, but then the peaks scatter
        by = math.inf if all(cycle.k >= ceiling - _SAME_TOP_PER_M for cycle in at_ceiling) else ceiling / 2
    return higher(Notice("flat_top", k=round(ceiling, 2)), by)


def tops_too_alike(accepted: Accepted) -> Doubt | None:
    """A slow log reads each top at a chance moment, so its peaks must scatter. If they do not, a ceiling holds them."""
    peaks = [cycle.peak for cycle in accepted.whole if cycle.peak and not cycle.peak.held and not cycle.peak.saturated]
    ks = [peak.k for peak in peaks]
    if len(ks) < _PINNED_CYCLES or min(cycle.shape.flat_s for cycle in accepted.whole) < _SLOW_LOG_S:
        return None
    missed = median(peak.missed_per_m for peak in peaks)
    if missed > _MISSED_PART * max(ks) and max(ks) - min(ks) <= _SAME_TOP_PER_M < missed:
        return higher(Notice("flat_top", k=round(max(ks), 2)), max(ks) / 2)
    return None


def puffs_like_background(accepted: Accepted) -> Doubt | None:
    """With no speed signal, faint puffs that hardly stand out from the smoke between them may be no presses at all."""
    rule, puff = accepted.profile.doubts, fmean(cycle.puff_per_m for cycle in accepted.used)
    if not accepted.used[0].found_in_smoke or puff >= rule.faint_under_per_m:
        return None
    wander = median(cycle.shape.wander_per_m for cycle in accepted.whole)
    if puff < rule.stands_out_over * wander or puff < rule.flat_over_per_m:
        return higher(Notice("puffs_like_background", k=round(puff, 2)))
    return None


def top_unread(accepted: Accepted) -> Doubt | None:
    """Readings were lost, or came too seldom, to be sure of the puffs' tops."""
    peaks = [cycle.peak for cycle in accepted.used if cycle.peak and not cycle.peak.held]
    unread = sum(
        max(peak.hidden_per_m, peak.missed_per_m, _FALLS_IN_A_REFRESH * (peak.refresh_s or 0.0) * peak.k)
        for peak in peaks
    ) / len(accepted.used)
    if unread > accepted.profile.doubts.answer_over_per_m:
        return higher(Notice("top_unread", by=round(unread, 2)), unread)
    return None


def top_held(accepted: Accepted) -> Doubt | None:
    """Puffs are flat where higher ones were not, as when a logger repeats its last value over readings that it lost."""
    cut = 0.0
    for cycle in accepted.used:
        flats_s = [other.shape.flat_s for other in accepted.whole if other.k > cycle.k]
        if flats_s and cycle.shape.flat_s > _TIMES_USUAL_FLAT * min(flats_s):
            cut += cycle.shape.cut_off_per_m / len(accepted.used)
    return higher(Notice("top_unread", by=round(cut, 2)), cut) if cut > _NATURAL_FLAT_PER_M else None


def peaks_kept_falling(accepted: Accepted) -> Doubt | None:
    """The peaks fell from over the limit at every press, and no more slowly at the end. Soot that clears levels off."""
    ks = [cycle.k for cycle in accepted.whole[-_FALLING_CYCLES:]]
    falls = [earlier - later for earlier, later in pairwise(ks)]
    limit = limit_for(accepted.setup)
    if len(ks) < _FALLING_CYCLES or limit is None or accepted.whole[0].k <= limit.value:
        return None
    if min(falls) > max(_LEAST_FALL * ks[0], _AS_STEEP * max(falls)):
        return higher(Notice("peaks_kept_falling", before=round(ks[0], 2), k=round(ks[-1], 2)))
    return None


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
    before = max(step, *(cycle.shape.baseline_per_m for cycle in accepted.whole))
    if before <= rule.flat_over_per_m or accepted.used[-1].shape.baseline_per_m > _READS_NOTHING_PER_M:
        return None
    smokes = any(answered(cycle, rule) for cycle in accepted.used)
    if step >= rule.zero_step_over_per_m or (step > rule.idle_smoke_under_per_m and not smokes):
        return higher(Notice("baseline_fell", before=round(before, 2)))
    return higher(Notice("baseline_fell", before=round(before, 2)), _TIMES_FALL * before) if smokes else None


def stopped_flickering(accepted: Accepted) -> Doubt | None:
    """A reading that flickered before the first press has not changed by one digit in any accepted cycle."""
    k = accepted.used[-1].k
    if accepted.lead_in.flickered and k > 0 and all(cycle.shape.still and cycle.k == k for cycle in accepted.used):
        return unknown(Notice("smoke_frozen", k=round(k, 2)))
    return None


def typed_opacity_higher(accepted: Accepted) -> Doubt | None:
    """A typed K and its N disagree, so one of them is a slip. The verdict must hold for both."""
    excess = _typed_opacity_excess_per_m(accepted)
    return higher(Notice("opacity_disagrees", by=round(excess, 2)), excess) if excess > 0 else None


def typed_opacity_lower(accepted: Accepted) -> Doubt | None:
    excess = _typed_opacity_excess_per_m(accepted)
    return lower(Notice("opacity_disagrees", by=round(-excess, 2)), -excess) if excess < 0 else None


def _typed_opacity_excess_per_m(accepted: Accepted) -> float:
    facts = accepted.setup.meter("smoke").facts
    typed = [cycle.peak for cycle in accepted.used if cycle.peak and cycle.span is None]
    return sum(k - peak.k for peak in typed if (k := k_of_other_opacity(peak, facts)) is not None) / len(accepted.used)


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


def no_smoke_seen(accepted: Accepted, cycles: Sequence[Cycle]) -> list[Notice]:
    """A warning, and no doubt: a working particle filter looks just like a probe that was never put in."""
    if any(answered(cycle, accepted.profile.doubts) for cycle in cycles):
        return []
    temperatures = [cycle.shape.gas_c for cycle in accepted.used if cycle.shape.gas_c is not None]
    return [
        Notice("no_smoke_seen"),
        *([Notice("gas_was_warm", gas_c=round(min(temperatures)))] if temperatures else []),
    ]
