"""Was it a free acceleration? Checks on the press, by the engine's speed. `doubts.py` lists them."""

import math
from itertools import pairwise
from statistics import fmean

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..doubts import Doubt, higher, unknown
from .cycles import Cycle, Pedal
from .evidence import Evidence

_SAME_SPEED = 0.95
_MOST_PRESSES = 2 / 3
_JUST_REACHED = 0.99  # of a prescribed speed; a tachometer may read this much low
_CLIMB_SLACK_S = 0.05
_SURELY = 2.0  # times what a climb may be out by: among many presses, one is out by more
_SHELF_PART = 0.25  # of the climb; a slow and even one spends a tenth of its time near any speed
_SURELY_IDLE_RPM = 1100.0
_IDLE_PART = 0.52  # of the top speed: a slow engine idles slowly too
_LEAST_RAISED_RPM = 250.0  # an air conditioner or a cold start raises idle by less


def start_not_seen(evidence: Evidence) -> Doubt | None:
    span = evidence.cycle.span
    return unknown(Notice("start_not_seen")) if span and not span.start_seen else None


def slow_press(evidence: Evidence) -> Doubt | None:
    span, most_s = evidence.cycle.span, evidence.profile.void.rise_over_s
    if span and span.start_seen and span.rise_s is not None and not at_most(span.rise_s, most_s):
        return unknown(Notice("slow_press", rise_s=round(span.rise_s, 2), most_s=most_s))
    return None


def short_press(evidence: Evidence) -> Doubt | None:
    span, least_s = evidence.cycle.span, evidence.profile.void.pressed_under_s
    if span and span.start_seen and span.pedal and not at_most(least_s, span.release_s - span.press_s):
        return unknown(Notice("short_press", pressed_s=round(span.release_s - span.press_s, 2), least_s=least_s))
    return None


def governor_not_seen(evidence: Evidence) -> Doubt | None:
    """A method with no hold still asks for full speed. A governor stops each press alike, and a foot does not."""
    span, rule = evidence.cycle.span, evidence.rule
    has_given_speed = _governed_rpm(evidence) or _speed_to_reach_rpm(evidence)
    if span is None or span.top_rpm is None or not span.start_seen or short_press(evidence) or has_given_speed:
        return None
    if at_most(rule.brief_press_under_s, span.release_s - span.press_s):
        return None
    tops = list(filter(None, map(_top_rpm, evidence.whole)))
    alike = sum(abs(top_rpm / span.top_rpm - 1) <= rule.governed_within for top_rpm in tops)
    return None if alike > max(1, _MOST_PRESSES * len(tops)) else higher(Notice("governor_not_seen"))


def short_rest(evidence: Evidence) -> Doubt | None:
    span, rest_s, least_s = evidence.cycle.span, evidence.cycle.rest_s, evidence.profile.void.rest_under_s
    if span and span.start_seen and span.pedal and rest_s is not None and not at_most(least_s, rest_s):
        return unknown(Notice("short_rest", rest_s=round(rest_s, 2), least_s=least_s))
    return None


def low_speed(evidence: Evidence) -> Doubt | None:
    """The engine stopped short of its given speed, or of what this test's better presses reached."""
    cycle = evidence.cycle
    if (top_rpm := _top_rpm(cycle)) is None:
        return None
    # A tachometer may double for one whole press. So a speed counts if it was reached twice, or made more smoke.
    tops = sorted(filter(None, map(_top_rpm, evidence.whole)))
    twice = [lower for lower, upper in pairwise(tops) if lower >= _SAME_SPEED * upper]
    smokier = [_top_rpm(other) or 0.0 for other in evidence.whole if _smoked_less(cycle, other, evidence)]
    held_rpm = [] if _is_let_off_early(evidence) else [_governed_rpm(evidence), *twice]
    least_rpm = evidence.profile.void.speed_under * max([0.0, *smokier, *held_rpm])
    if not at_most(least_rpm, top_rpm):
        return unknown(Notice("low_speed", top_rpm=round(top_rpm), least_rpm=round(least_rpm)))
    # A speed that need only be reached is not held, so the highest counts, and not that of a plateau.
    highest_rpm = max(top_rpm, cycle.span.highest_rpm if cycle.span else 0.0)
    if not at_most(to_reach_rpm := _speed_to_reach_rpm(evidence), highest_rpm):
        return unknown(Notice("low_speed", top_rpm=round(highest_rpm), least_rpm=round(to_reach_rpm)))
    return None


def _governed_rpm(evidence: Evidence) -> float:
    """As it was given, or else the rated speed, or else 0."""
    return evidence.options.governed_rpm or evidence.options.rated_rpm or 0.0


def _speed_to_reach_rpm(evidence: Evidence) -> float:
    """What the method prescribes beside the governed speed: an automatic's speed, or the rated one. 0 is none."""
    options, rule = evidence.options, evidence.profile.void
    if _is_let_off_early(evidence):
        return _JUST_REACHED * (options.target_rpm or (rule.automatic_speed_under or 0.0) * _governed_rpm(evidence))
    return _JUST_REACHED * (options.rated_rpm or 0.0) if rule.under_rated_speed else 0.0


def _is_let_off_early(evidence: Evidence) -> bool:
    """Whether this is an automatic, which the method does not take up to its governor."""
    return evidence.options.automatic and evidence.profile.void.automatic_speed_under is not None


def pumped_pedal(evidence: Evidence) -> Doubt | None:
    """Speed fell back and rose again within one press."""
    pedal, rule = _pedal(evidence.cycle), evidence.rule
    if pedal and (pedal.rising_dip > rule.dip_while_rising_over or pedal.held_dip > rule.dip_while_held_over):
        return unknown(Notice("pumped_pedal"))
    return None


def stepped_press(evidence: Evidence) -> Doubt | None:
    """Speed stood still on its way up, so the pedal went down in two steps, and the smoke came in two small puffs."""
    pedal = _pedal(evidence.cycle)
    if pedal and pedal.shelf_s > max(evidence.rule.shelf_over_s, _SHELF_PART * pedal.climb_s):
        return higher(Notice("stepped_press", shelf_s=round(pedal.shelf_s, 1)))
    return None


def idle_never_seen(evidence: Evidence) -> Doubt | None:
    """The speed follows the presses, but never comes down to that of any idle."""
    lowest_rpm, given_rpm, rule = evidence.cycle.lowest_rpm, evidence.options.idle_rpm, evidence.rule
    most_rpm = rule.idle_raised_over * given_rpm if given_rpm else rule.idle_over_rpm
    if lowest_rpm is not None and lowest_rpm > most_rpm:
        return higher(Notice("idle_too_high", from_rpm=round(lowest_rpm), most_rpm=round(most_rpm)))
    return None


def idle_held_up(evidence: Evidence) -> Doubt | None:
    """The press began well above the idle that the engine has shown, that its maker gives, or that any engine has."""
    if (pedal := _pedal(evidence.cycle)) is None:
        return None
    given_rpm, rule = evidence.options.idle_rpm, evidence.rule
    idle_rpm = given_rpm or pedal.lowest_idle_rpm
    if pedal.from_rpm > max(rule.idle_raised_over * idle_rpm, idle_rpm + _LEAST_RAISED_RPM):
        return higher(Notice("idle_held_up", from_rpm=round(pedal.from_rpm), idle_rpm=round(idle_rpm)))
    most_rpm = min(rule.idle_over_rpm, max(_SURELY_IDLE_RPM, _IDLE_PART * (_top_rpm(evidence.cycle) or 0.0)))
    if given_rpm is None and pedal.from_rpm > most_rpm:
        return higher(Notice("idle_too_high", from_rpm=round(pedal.from_rpm), most_rpm=round(most_rpm)))
    return None


def gentle_press(evidence: Evidence) -> Doubt | None:
    """Speed rose more slowly than it has in this test, and there was less smoke than at each of the brisk presses.

    Honest presses differ too. So one that is only somewhat slower is doubted only where the brisk ones would fail.
    """
    cycle, rule = evidence.cycle, evidence.rule
    if (pedal := _pedal(cycle)) is None:
        return None
    least_rpm = evidence.profile.void.speed_under * (_top_rpm(cycle) or 0.0)
    full = [
        (other, its) for other in evidence.whole if (its := _pedal(other)) and (_top_rpm(other) or 0.0) >= least_rpm
    ]
    if not full:
        return None
    best_s = min(its.climb_s + its.climb_within_s for _, its in full)

    def is_slower(one: Pedal, times: float) -> bool:
        return one.climb_s - one.climb_within_s > times * best_s + _CLIMB_SLACK_S

    brisk = [other for other, its in full if not is_slower(its, rule.slower_over)]
    surely_gentle = (
        is_slower(pedal, rule.slower_over)
        and all(_smoked_less(cycle, other, evidence) for other in brisk)
        and (is_slower(pedal, rule.much_slower_over) or min(other.k for other in brisk) > evidence.limit_per_m)
    )
    if surely_gentle or _slower_on_average(full, evidence):
        quickest_s = min(its.climb_s for _, its in full)
        return higher(Notice("gentle_press", climb_s=round(pedal.climb_s, 1), best_s=round(quickest_s, 1)))
    return None


def _slower_on_average(full: list[tuple[Cycle, Pedal]], evidence: Evidence) -> bool:
    """Whether the presses with no more smoke than this one were, taken together, slower than those that would fail.

    A speed that is seldom refreshed, as OBD's is, times one climb too roughly to tell. The mean of several is surer.
    """
    cycle = evidence.cycle
    failing = [its for other, its in full if other.k > evidence.limit_per_m and _smoked_less(cycle, other, evidence)]
    alike = [its for other, its in full if not _smoked_less(cycle, other, evidence)]
    if not failing or not alike:
        return False
    (brisk_s, brisk_within_s), (alike_s, alike_within_s) = _mean_climb_s(failing), _mean_climb_s(alike)
    slow_s = evidence.rule.slower_over * brisk_s + _CLIMB_SLACK_S
    one_was_surely_brisk = any(its.climb_s + _SURELY * its.climb_within_s <= slow_s for its in alike)
    differ = alike_s - brisk_s > math.hypot(brisk_within_s, alike_within_s)
    return differ and alike_s > slow_s and not one_was_surely_brisk


def _mean_climb_s(pedals: list[Pedal]) -> tuple[float, float]:
    """The mean time of several climbs, and how far it may be out."""
    return fmean(each.climb_s for each in pedals), math.hypot(*(each.climb_within_s for each in pedals)) / len(pedals)


def _smoked_less(cycle: Cycle, other: Cycle, evidence: Evidence) -> bool:
    return cycle.k < evidence.rule.less_smoke_under * other.k - evidence.rule.answer_over_per_m


def _top_rpm(cycle: Cycle) -> float | None:
    return cycle.span.top_rpm if cycle.span else None


def _pedal(cycle: Cycle) -> Pedal | None:
    """The press, if it was seen from its start."""
    return cycle.span.pedal if cycle.span and cycle.span.start_seen else None
