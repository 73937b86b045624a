"""Are the accepted peaks this vehicle's smoke at all? Checks on them as a whole. `doubts.py` lists them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, median

from ....config.notices import Notice
from ..doubts import Doubt, higher, lower, unknown
from .cycles import Cycle
from .evidence import Accepted, answered
from .limits import limit_per_m
from .signals import k_of_other_opacity

_FALLING_CYCLES = 5
_LEAST_FALL = 0.06  # of the first of those peaks, at each press
_AS_STEEP = 0.55  # the least fall, as a part of the greatest


def puffs_like_background(accepted: Accepted) -> Doubt | None:
    """With no speed signal, faint puffs that hardly stand out from the smoke between them may be no presses at all."""
    rule, puff = accepted.profile.doubts, fmean(cycle.puff_per_m for cycle in accepted.used)
    if not accepted.used[0].found_in_smoke or puff >= rule.faint_under_per_m:
        return None
    wander = median(cycle.shape.wander_per_m for cycle in accepted.whole)
    if puff < rule.stands_out_over * wander or puff < rule.flat_over_per_m:
        return higher(Notice("puffs_like_background", k=round(puff, 2)))
    return None


def peaks_kept_falling(accepted: Accepted) -> Doubt | None:
    """The peaks fell from over the limit at every press, and no more slowly at the end. Soot that clears levels off."""
    ks = [cycle.k for cycle in accepted.whole[-_FALLING_CYCLES:]]
    falls = [earlier - later for earlier, later in pairwise(ks)]
    if len(ks) < _FALLING_CYCLES or accepted.whole[0].k <= limit_per_m(accepted.setup):
        return None
    if min(falls) > max(_LEAST_FALL * ks[0], _AS_STEEP * max(falls)):
        # A rule that goes on while the mean is over the limit means such a vehicle to pass, so there it only warns.
        by = 0.0 if accepted.profile.acceptance.go_on_while_over_until else math.inf
        return higher(Notice("peaks_kept_falling", before=round(ks[0], 2), k=round(ks[-1], 2)), by)
    return None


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


def no_smoke_seen(accepted: Accepted, cycles: Sequence[Cycle]) -> list[Notice]:
    """A warning, and no doubt: a working particle filter looks just like a probe that was never put in."""
    if any(answered(cycle, accepted.profile.doubts) for cycle in cycles):
        return []
    temperatures = [cycle.shape.gas_c for cycle in accepted.used if cycle.shape.gas_c is not None]
    return [
        Notice("no_smoke_seen"),
        *([Notice("gas_was_warm", gas_c=round(min(temperatures)))] if temperatures else []),
    ]
