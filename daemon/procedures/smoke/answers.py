"""Did the reading answer the pedal? Checks on one cycle's smoke, beside that of the others. `doubts.py` lists them.

Soot that blows out of an exhaust also makes the peaks fall, but only over the first presses, and by degrees. A
probe that slips or a meter that freezes makes them fall at one stroke, or after they had settled.
"""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from ....config.notices import Notice
from ..doubts import Doubt, higher, lower, unknown
from .cycles import Cycle
from .evidence import Evidence, answered
from .profile import Doubts

_LEAST_SETTLED_PER_M = 0.15  # smaller puffs agree with each other by chance
_IDLE_SMOKE_GONE_PER_M = 0.015  # more than a display's last digit
_TIMES_LAST_CHANGE = 1.5
_TIMES_USUAL_FLAT = 3.0
_STEADY_PRESSES = 3
_OUT_OF_STEP_S = 0.8
_HALF = 0.5


def meter_frozen(evidence: Evidence) -> Doubt | None:
    """The reading rose, and then stood still: until the window closed, or far longer than at the other presses."""
    cycle, rule = evidence.cycle, evidence.rule
    if not answered(cycle, rule) or (cycle.peak and cycle.peak.saturated):
        return None
    others = [other.shape.flat_s for other in evidence.whole if other is not cycle and other.k > cycle.k]
    paused = bool(others) and cycle.shape.flat_s > max(rule.flat_top_s, _TIMES_USUAL_FLAT * median(others))
    if cycle.shape.stuck or (paused and cycle.shape.cut_off_per_m > rule.puff_over_per_m):
        return unknown(Notice("smoke_frozen", k=round(cycle.k, 2)))
    return None


def no_answer(evidence: Evidence) -> Doubt | None:
    """The meter shows smoke, and the press did not change it. What smokes at idle smokes more when pressed."""
    cycle, rule = evidence.cycle, evidence.rule
    if not answered(cycle, rule) and cycle.shape.baseline_per_m > rule.flat_over_per_m:
        return unknown(Notice("no_answer", k=round(cycle.shape.baseline_per_m, 2)))
    return None


def gas_cold(evidence: Evidence) -> Doubt | None:
    """There was next to no puff, and the gas in the meter is as cold as air."""
    cycle, rule = evidence.cycle, evidence.rule
    gas_c = cycle.shape.gas_c
    is_faint = not answered(cycle, rule) or all(other.puff_per_m < rule.faint_under_per_m for other in evidence.whole)
    if gas_c is not None and gas_c < rule.exhaust_over_c and is_faint:
        return unknown(Notice("gas_cold", gas_c=round(gas_c), least_c=rule.exhaust_over_c))
    return None


def gas_cooling(evidence: Evidence) -> Doubt | None:
    """There was no puff, and the gas is cooling, although every press heats the exhaust."""
    cycle, rule = evidence.cycle, evidence.rule
    gas_c = cycle.shape.gas_c
    before_c = max((other.shape.gas_c or 0.0 for other in evidence.believed), default=0.0)
    if gas_c is not None and gas_c < before_c - rule.cooled_over_c and not answered(cycle, rule):
        return unknown(Notice("gas_cooling", gas_c=round(gas_c), before_c=round(before_c)))
    return None


def smoke_vanished(evidence: Evidence) -> Doubt | None:
    """Earlier presses made smoke, and this one made next to none."""
    cycle, believed, rule = evidence.cycle, evidence.believed, evidence.rule
    if not believed:
        return None
    last, flat = believed[-1], not answered(cycle, rule)
    settled = _settled(believed, rule)
    had_settled = settled is not None and _lesser(settled) >= _LEAST_SETTLED_PER_M
    idle_smoke_gone = any(
        other.puff_per_m >= rule.puff_over_per_m
        and other.shape.baseline_per_m - max(0.0, cycle.shape.baseline_per_m) > _IDLE_SMOKE_GONE_PER_M
        and cycle.shape.baseline_per_m < other.shape.baseline_per_m * _HALF
        for other in believed
    )
    at_one_stroke = last.puff_per_m >= rule.puff_over_per_m and (
        flat or cycle.puff_per_m < rule.vanished_under * last.puff_per_m
    )
    # One press may blow all the loose soot out from behind a particle filter. Where that puff was slight and within
    # the limit, and the meter still flickers, the vehicle has shown enough.
    has_limit = evidence.limit_per_m < float("inf")
    is_slight = has_limit and last.k <= min(evidence.limit_per_m, rule.filter_puff_under_per_m)
    may_be_filter = is_slight and cycle.span is not None and not cycle.shape.still
    if (flat and (had_settled or idle_smoke_gone)) or (at_one_stroke and (had_settled or not may_be_filter)):
        before = max(other.k for other in believed[-2:])
        return unknown(Notice("smoke_vanished", k=round(cycle.k, 2), before=round(before, 2)))
    return None


def smoke_dropped(evidence: Evidence) -> Doubt | None:
    """The peaks had settled, and then fell by a step, as they do when the probe slips half out."""
    cycle, rule = evidence.cycle, evidence.rule
    if (settled := _settled(evidence.believed, rule)) is None:
        return None
    level, before = _lesser(settled), min(other.k for other in settled)
    drop = level - cycle.puff_per_m
    presses_since = len(evidence.believed) - list(evidence.believed).index(settled[1])
    same_pace = presses_since * (settled[0].puff_per_m - settled[1].puff_per_m)  # had they gone on falling so
    would_fail = before > evidence.limit_per_m
    # A smaller step is enough where it follows one that was doubted, or takes steady peaks back under the limit.
    crosses = would_fail and cycle.k <= evidence.limit_per_m
    if evidence.follows_doubt or (crosses and _is_steady(evidence.believed, rule)):
        part = rule.less_smoke_under
    else:
        part = (rule.less_smoke_under + rule.dropped_under) / 2 if crosses else rule.dropped_under
    is_step = cycle.puff_per_m < part * level - rule.answer_over_per_m and drop > _TIMES_LAST_CHANGE * same_pace
    if is_step and (would_fail or drop >= rule.puff_over_per_m * (_HALF if evidence.follows_doubt else 1)):
        return higher(Notice("smoke_dropped", k=round(cycle.k, 2), before=round(before, 2)))
    return None


def fall_grew(evidence: Evidence) -> Doubt | None:
    """The peaks fell from over the limit by a greater step than the one before, and then no further."""
    cycle, rule = evidence.cycle, evidence.rule
    if len(evidence.believed) < 2 or not (evidence.later or evidence.follows_doubt):
        return None
    first, last = evidence.believed[-2:]
    grew = last.k - cycle.k > _TIMES_LAST_CHANGE * abs(first.k - last.k) and cycle.k < _HALF * last.k
    is_level = evidence.follows_doubt or evidence.later[0].k >= rule.less_smoke_under * cycle.k
    if grew and is_level and min(first.k, last.k) > evidence.limit_per_m:
        return higher(Notice("smoke_dropped", k=round(cycle.k, 2), before=round(last.k, 2)))
    return None


def exhaust_diluted(evidence: Evidence) -> Doubt | None:
    """The puff fell, and so did the idle smoke or the gas's temperature. Soot that clears leaves those two alone."""
    cycle, rule = evidence.cycle, evidence.rule
    failing = [other for other in evidence.believed if other.k > evidence.limit_per_m]
    for other in (*failing[-1:], *evidence.believed[-2:]):
        part = rule.less_smoke_under if other in failing else rule.dropped_under
        if other.puff_per_m < rule.puff_over_per_m or cycle.puff_per_m >= part * other.puff_per_m:
            continue
        if _gas_cooled(cycle, other, evidence) or _idle_thinned(
            cycle, failing if other in failing else [other], evidence
        ):
            return higher(Notice("exhaust_diluted", k=round(cycle.k, 2), before=round(other.k, 2)))
    return None


def _gas_cooled(cycle: Cycle, earlier: Cycle, evidence: Evidence) -> bool:
    """Every press heats the exhaust, so even a small fall tells where a failing puff fell by a step."""
    before_c, now_c, rule = earlier.shape.gas_c, cycle.shape.gas_c, evidence.rule
    if before_c is None or now_c is None:
        return False
    stepped = earlier.k > evidence.limit_per_m and cycle.puff_per_m < rule.dropped_under * earlier.puff_per_m
    return now_c < rule.less_smoke_under * before_c or (stepped and before_c - now_c >= rule.cooled_with_step_c)


def _idle_thinned(cycle: Cycle, earlier: Sequence[Cycle], evidence: Evidence) -> bool:
    """Whether the idle smoke fell about as the puff did, by more than it wanders, and has stayed down."""
    rule = evidence.rule
    before = median(other.shape.baseline_per_m for other in earlier)
    since = [cycle, *evidence.later[:2]]
    now = max(each.shape.baseline_per_m for each in since)
    wander = median(each.shape.wander_per_m for each in since)
    kept = max(rule.dropped_under, (1 + cycle.puff_per_m / earlier[-1].puff_per_m) / 2)
    is_telling = before >= rule.flat_over_per_m or earlier[-1].k > evidence.limit_per_m
    return is_telling and now < kept * before and before - now > max(_IDLE_SMOKE_GONE_PER_M, _HALF * wander)


def smoke_came_later(evidence: Evidence) -> Doubt | None:
    """A later press made several times the smoke, so the probe was not yet in. Soot clears; it does not gather."""
    cycle, rule = evidence.cycle, evidence.rule
    for other in evidence.later:
        part = _HALF if other.k > evidence.limit_per_m else rule.later_smoke_under
        if other.puff_per_m >= rule.puff_over_per_m and cycle.puff_per_m < part * other.puff_per_m:
            return higher(Notice("smoke_came_later", k=round(cycle.k, 2), later=round(other.k, 2)))
    return None


def lone_peak(evidence: Evidence) -> Doubt | None:
    """The peaks had settled within the limit, and this one leapt far over it. The next press must bear it out."""
    cycle, rule = evidence.cycle, evidence.rule
    earlier = evidence.whole[: evidence.whole.index(cycle)]
    if (settled := _settled(earlier[-2:], rule)) is None or _lesser(settled) < _LEAST_SETTLED_PER_M:
        return None
    around = max(other.k for other in (*settled, *evidence.later[:1]))
    leapt = cycle.k > max(rule.lone_peak_over * around, around + rule.puff_over_per_m)
    if leapt and around <= evidence.limit_per_m < cycle.k:
        return lower(Notice("lone_peak", k=round(cycle.k, 2), before=round(settled[-1].k, 2)))
    return None


def stray_peaks(whole: Sequence[Cycle], rule: Doubts) -> list[Cycle]:
    """The cycles whose peak stands far above its neighbours', and came at another moment than the press's own puff.

    A drop of water, a flake of soot or a neighbour's smoke does that. It says nothing of this vehicle.
    """
    delays_s = {
        cycle: cycle.peak.time_s - cycle.span.press_s
        for cycle in whole
        if cycle.span and cycle.peak and cycle.peak.time_s is not None and answered(cycle, rule)
    }
    strays = []
    for index, cycle in enumerate(whole):
        others_s = [delay_s for other, delay_s in delays_s.items() if other is not cycle]
        if index == 0 or cycle not in delays_s or len(others_s) < 2:
            continue
        around = max(other.k for other in (whole[index - 1], *whole[index + 1 : index + 2]))
        stands_out = cycle.k > max(around / rule.dropped_under, around + rule.faint_under_per_m)
        if stands_out and min(abs(delays_s[cycle] - other_s) for other_s in others_s) > _OUT_OF_STEP_S:
            strays.append(cycle)
    return strays


def lesser_puff(evidence: Evidence) -> Doubt | None:
    """With no speed signal, a small puff between two large ones may be the release of a long press, or a gentle one."""
    cycle, believed = evidence.cycle, evidence.believed
    if not (cycle.found_in_smoke and believed and evidence.later):
        return None
    around = min(believed[-1].puff_per_m, evidence.later[0].puff_per_m)
    if cycle.puff_per_m < evidence.rule.dropped_under * around and around >= evidence.rule.puff_over_per_m:
        return higher(Notice("lesser_puff", k=round(cycle.k, 2)))
    return None


def puff_without_press(evidence: Evidence) -> Doubt | None:
    """More smoke came while the speed showed idle than at the press, so the two may be of different vehicles."""
    cycle, rule = evidence.cycle, evidence.rule
    stray = cycle.shape.stray_per_m
    if stray >= rule.puff_over_per_m and cycle.k < rule.less_smoke_under * stray:
        return higher(Notice("puff_without_press", k=round(cycle.k, 2), stray=round(stray, 2)))
    return None


def smoke_leapt(evidence: Evidence) -> Doubt | None:
    """The peak came and went faster than the meter can follow smoke."""
    cycle = evidence.cycle
    return lower(Notice("smoke_leapt", k=round(cycle.k, 2))) if cycle.shape.leapt else None


def _settled(believed: Sequence[Cycle], rule: Doubts) -> tuple[Cycle, Cycle] | None:
    """The latest two presses in a row whose puffs agree."""
    for later, earlier in pairwise(reversed(believed)):
        least = (1 - rule.settled_within) * max(earlier.puff_per_m, later.puff_per_m)
        if _lesser((earlier, later)) >= least:
            return earlier, later
    return None


def _is_steady(believed: Sequence[Cycle], rule: Doubts) -> bool:
    """Whether the last three puffs differ by less than half of what counts as less smoke."""
    puffs = [cycle.puff_per_m for cycle in believed[-_STEADY_PRESSES:]]
    return len(puffs) == _STEADY_PRESSES and min(puffs) >= (1 + rule.less_smoke_under) / 2 * max(puffs)


def _lesser(pair: tuple[Cycle, Cycle]) -> float:
    return min(cycle.puff_per_m for cycle in pair)
