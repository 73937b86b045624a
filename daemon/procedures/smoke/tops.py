"""Were the tops of the accepted puffs seen? Checks on the meter's range and the log's rate. `doubts.py` lists them."""

import math
from statistics import median

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..doubts import Doubt, higher, lower
from .cycles import Cycle
from .evidence import Accepted
from .profile import Doubts

_SAME_TOP_PER_M = 0.021  # two digits of a display
_NATURAL_FLAT_PER_M = 0.08  # a round top that is flat within those two digits seems cut off by about this much
_TIMES_NOISE = 2.0
_PINNED_CYCLES = 5
_TIMES_USUAL_FLAT = 2.0
_SLOW_LOG_S = 0.3
_RESPONSE_WITHIN = 0.1  # as Regulation 24 allows: 0.9-1.1 s
_MISSED_PART = 0.04
_AS_FLAT = 0.8  # of the time for which the highest puffs stand still
_FALLS_IN_A_REFRESH = 0.75  # the part of its peak by which a puff may stand higher, for each second between refreshes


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


def hidden_by_flat_top(cycle: Cycle, rule: Doubts) -> float:
    """How much one puff may have lost to a ceiling, where no other puff can show whether there is one."""
    if cycle.puff_per_m > rule.puff_over_per_m and cycle.shape.flat_s >= rule.flat_top_s:
        return math.inf
    return cycle.shape.cut_off_per_m if cycle.shape.cut_off_per_m > _NATURAL_FLAT_PER_M else 0.0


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


def other_response(accepted: Accepted) -> Doubt | None:
    """A meter that filters more slowly than the method prescribes reads a puff low, and a quicker one reads it high."""
    facts, wanted_s = accepted.setup.meter("smoke").facts, accepted.profile.filter.response_s
    if facts.filter or facts.response_s is None or at_most(abs(facts.response_s / wanted_s - 1), _RESPONSE_WITHIN):
        return None
    notice = Notice("other_response", response_s=facts.response_s, wanted_s=wanted_s)
    return higher(notice) if facts.response_s > wanted_s else lower(notice)


def top_held(accepted: Accepted) -> Doubt | None:
    """Puffs are flat where higher ones were not, as when a logger repeats its last value over readings that it lost."""
    cut = 0.0
    for cycle in accepted.used:
        flats_s = [other.shape.flat_s for other in accepted.whole if other.k > cycle.k]
        if flats_s and cycle.shape.flat_s > _TIMES_USUAL_FLAT * min(flats_s):
            cut += cycle.shape.cut_off_per_m / len(accepted.used)
    return higher(Notice("top_unread", by=round(cut, 2)), cut) if cut > _NATURAL_FLAT_PER_M else None
