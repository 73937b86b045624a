"""The maximum that a meter holds. It cannot miss a peak between polls, but it must agree with them."""

import math
from dataclasses import dataclass, replace

from ....config.notices import Notice
from ..meters import Facts
from .cycles import Peak, Span
from .profile import HeldPeak
from .signals import Signals, peak_of

_FLICKER_PER_M = 0.011  # with no puff, the last digit may have been higher during the rest


@dataclass
class Held:
    """What the meter held from `cleared_s` to `read_s`."""

    cleared_s: float = -math.inf
    read_s: float = -math.inf
    k: float | None = None
    n: float | None = None
    before: tuple[float | None, float | None] | None = None  # K and N, as held at the previous reading

    def covers(self, span: Span, polled: Peak, signals: Signals) -> bool:
        """It is this cycle's only if it was read after the peak, and the polls' maximum is the same over both."""
        if (self.k is None and self.n is None) or not -math.inf < self.cleared_s <= span.end_s <= self.read_s + 1:
            return False
        over_hold = signals.peak(self.cleared_s, self.read_s)
        return over_hold is not None and over_hold.k <= polled.k + _FLICKER_PER_M and over_hold.k >= polled.k


def reconcile(held: Held, polled: Peak, facts: Facts, rule: HeldPeak) -> tuple[Peak, list[Notice], list[Notice]]:
    """The cycle's peak, its faults and its warnings. The tolerances are parts of the peak, or of 1 1/m below that."""
    peak = peak_of(held.k, held.n, facts)
    peak = replace(peak, held=True, time_s=polled.time_s, saturated=peak.saturated or polled.saturated)
    excess = (peak.k - polled.k) / max(1.0, polled.k)
    both = {"held": round(peak.k, 3), "polled": round(polled.k, 3)}
    if excess > rule.agrees_within and (held.k, held.n) == held.before:  # the meter did not clear an earlier peak
        return polled, [], [Notice("held_peak_missing")]
    if excess > rule.void_over:
        return polled, [Notice("held_peak_disagrees", **both)], []
    if excess < -rule.agrees_within:  # the polls saw smoke that the meter did not hold
        return polled, [], [Notice("held_peak_low", **both)]
    return peak, [], [Notice("held_peak_high", **both)] if excess > rule.agrees_within else []
