"""The acceptance rule."""

from collections.abc import Sequence
from itertools import pairwise

from ....config.notices import Notice
from ...metrology.decisions import at_most
from .profile import Acceptance


def objection(peaks: Sequence[float | None], rule: Acceptance) -> Notice | None:
    """Why the test must go on, or None if its last peaks are accepted. A void cycle's peak is None."""
    counted = sum(peak is not None for peak in peaks)
    if counted < rule.min_cycles:
        return Notice("too_few_cycles", valid=counted, needed=rule.min_cycles)
    last = [peak for peak in peaks[-rule.last :] if peak is not None]
    if len(last) < rule.last:
        return Notice("void_among_last", last=rule.last)
    spread = max(last) - min(last)
    if rule.band_per_m is not None and not at_most(spread, rule.band_per_m):
        return Notice("outside_band", last=rule.last, spread=round(spread, 4), band=rule.band_per_m)
    if rule.no_decrease and _decreasing(last, ties_count=rule.ties_decrease):
        return Notice("decreasing", last=rule.last)
    return None


def _decreasing(peaks: Sequence[float], *, ties_count: bool) -> bool:
    """K1 > K2 > K3 > K4. Where ties count, K1 ≥ K2 ≥ K3 ≥ K4 with K1 > K4: equal peaks are never a decrease."""
    falls = [not at_most(earlier, later) for earlier, later in pairwise(peaks)]
    if ties_count:
        return any(falls) and all(at_most(later, earlier) for earlier, later in pairwise(peaks))
    return all(falls)
