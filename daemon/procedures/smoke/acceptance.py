"""The acceptance rules: whether the cycles so far end the test, and which of them give its result.

Each rule is one short function, to be read beside its regulation, and a profile's `acceptance` turns it on. `standing`
applies them in order. A peak, a band and a limit are all in the result's unit.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from ....config.notices import Notice
from ...metrology.decisions import at_most
from .profile import Acceptance


class Attempt(NamedTuple):
    """A cycle, as the rules see it."""

    number: int
    peak: float | None  # None where nothing could be read
    valid: bool
    top_rpm: float | None = None
    may_lack: float = 0.0  # how much higher it may be, where no other cycle bears it out


class LimitInView(NamedTuple):
    """What the rules know of the limit."""

    value: float
    # Whether these cycles would pass a limit that is lower by a margin, with every correction and the decision rule.
    passes: Callable[[Sequence[Attempt], float], bool]


class Standing(NamedTuple):
    objection: Notice | None  # why the test must go on; None once it is accepted
    counted: Sequence[Attempt] = ()  # those that give the result
    rejected: Sequence[Attempt] = ()  # as too low
    only_to_pass: bool = False  # it was accepted early, because it passes


def standing(attempts: Sequence[Attempt], rule: Acceptance, limit: LimitInView | None = None) -> Standing:
    if limit and fast_pass(attempts, rule, limit):
        return Standing(None, attempts[-1:], only_to_pass=True)
    rejected = low_peaks(attempts, rule)
    made = sum(each.valid or each in rejected for each in attempts)
    last = [each for each in attempts if each not in rejected][-rule.last :]
    found = (
        too_few(made, rule)
        or low_peak_not_replaced(attempts, rejected, rule)
        or void_among(last, rule)
        or outside_band(last, rule)
        or decreasing(last, rule)
        or speeds_differ(last, rule)
        or over_the_limit(last, made, rule, limit)
    )
    only_to_pass = limit is not None and made < (rule.go_on_while_over_until or 0)
    return Standing(found, () if found else last, rejected, only_to_pass)


def objection(peaks: Sequence[float | None], rule: Acceptance) -> Notice | None:
    """Why the test must go on where no limit applies, or None if its last peaks are accepted. A void one is None."""
    attempts = [Attempt(number, peak, peak is not None) for number, peak in enumerate(peaks, 1)]
    return standing(attempts, rule).objection


def fast_pass(attempts: Sequence[Attempt], rule: Acceptance, limit: LimitInView) -> bool:
    """One of the first peaks is far enough under the limit. That peak is the result."""
    if rule.fast_pass is None or not attempts or not fast_pass_is_open(attempts[:-1], rule):
        return False
    latest = attempts[-1]
    return latest.valid and limit.passes([latest], rule.fast_pass.under_limit_by + latest.may_lack)


def fast_pass_is_open(attempts: Sequence[Attempt], rule: Acceptance) -> bool:
    """Whether the cycle after these could still pass at once."""
    return rule.fast_pass is not None and sum(each.valid for each in attempts) < rule.fast_pass.within_cycles


def low_peaks(attempts: Sequence[Attempt], rule: Acceptance) -> list[Attempt]:
    """A peak under a part of the mean of the last ones is rejected, and the one before them takes its place."""
    kept = list(attempts)
    while rule.reject_under_mean and len(peaks := _peaks(kept[-rule.last :])) == rule.last:
        if at_most(rule.reject_under_mean * fmean(peaks), min(peaks)):
            break
        del kept[peaks.index(min(peaks)) - rule.last]
    return [each for each in attempts if each not in kept]


def allows_fall(earlier: Sequence[float], peak: float, rule: Acceptance) -> bool:
    """Whether the rule's own test of agreement lets this peak stand after the earlier ones."""
    last = [*earlier[1 - rule.last :], peak]
    if rule.reject_under_mean:
        return at_most(rule.reject_under_mean * fmean(last), peak)
    band = band_for(last, rule)
    return band is not None and at_most(earlier[-1] - peak, band)


def too_few(made: int, rule: Acceptance) -> Notice | None:
    return Notice("too_few_cycles", valid=made, needed=rule.min_cycles) if made < rule.min_cycles else None


def low_peak_not_replaced(attempts: Sequence[Attempt], rejected: Sequence[Attempt], rule: Acceptance) -> Notice | None:
    """After a peak is rejected, another is made."""
    if rejected and (attempts[-1] in rejected or len(attempts) - len(rejected) < rule.last):
        return Notice("low_peak_to_replace", cycle=rejected[-1].number)
    return None


def void_among(last: Sequence[Attempt], rule: Acceptance) -> Notice | None:
    return None if all(each.valid for each in last) else Notice("void_among_last", last=rule.last)


def outside_band(last: Sequence[Attempt], rule: Acceptance) -> Notice | None:
    peaks = _peaks(last)
    spread = max(peaks) - min(peaks)
    if (band := band_for(peaks, rule)) is None or at_most(spread, band):
        return None
    if rule.band_percent is not None:
        return Notice("outside_band_percent", last=rule.last, spread=round(spread, 2), band=band)
    return Notice("outside_band", last=rule.last, spread=round(spread, 4), band=band)


def band_for(peaks: Sequence[float], rule: Acceptance) -> float | None:
    """The band is wider where the mean is over one of its steps."""
    band = rule.band_per_m if rule.band_percent is None else rule.band_percent
    for step in sorted(rule.band_steps, key=lambda each: each.mean_over):
        if band is not None and peaks and not at_most(fmean(peaks), step.mean_over):
            band = step.band
    return band


def decreasing(last: Sequence[Attempt], rule: Acceptance) -> Notice | None:
    """K1 > K2 > K3 > K4. Where ties count, K1 ≥ K2 ≥ K3 ≥ K4 with K1 > K4: equal peaks are never a decrease."""
    steps = list(pairwise(_peaks(last)))
    falls = [not at_most(earlier, later) for earlier, later in steps]
    never_rises = all(at_most(later, earlier) for earlier, later in steps)
    is_decreasing = any(falls) and never_rises if rule.ties_decrease else all(falls)
    return Notice("decreasing", last=rule.last) if rule.no_decrease and is_decreasing else None


def speeds_differ(last: Sequence[Attempt], rule: Acceptance) -> Notice | None:
    """The governed speeds differ by at most a part of the highest."""
    speeds = [each.top_rpm for each in last if each.top_rpm is not None]
    if rule.speeds_within is None or not speeds or at_most(max(speeds) - min(speeds), rule.speeds_within * max(speeds)):
        return None
    return Notice(
        "speeds_differ", low_rpm=round(min(speeds)), high_rpm=round(max(speeds)), most=100 * rule.speeds_within
    )


def over_the_limit(last: Sequence[Attempt], made: int, rule: Acceptance, limit: LimitInView | None) -> Notice | None:
    """While the mean does not pass, one more cycle is made. At the last one it counts as it is, and fails."""
    until = rule.go_on_while_over_until
    if limit is None or until is None or made >= until or limit.passes(last, 0.0):
        return None
    return Notice(
        "over_limit_go_on", last=rule.last, mean=round(fmean(_peaks(last)), 3), limit=limit.value, until=until
    )


def _peaks(attempts: Sequence[Attempt]) -> list[float]:
    return [each.peak for each in attempts if each.peak is not None]
