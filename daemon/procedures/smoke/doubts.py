"""Every doubt of the smoke test. Each check is a short function, and the profile holds its thresholds.

A cycle in doubt is void, and the operator is told what to do differently. Only a test that would otherwise end with no
result falls back on cycles whose doubts have a direction, and then the doubts go with them to the verdict.
"""

from collections.abc import Callable, Sequence

from ....config.notices import Notice
from ..doubts import Direction, Doubt, unknown, voiding
from ..options import Options
from . import answers, baselines, peaks, pedal, tops
from .acceptance import allows_fall
from .cycles import Cycle
from .evidence import Accepted, Evidence
from .profile import SmokeProfile

# Was it a free acceleration?
OF_THE_PEDAL = (
    pedal.start_not_seen,
    pedal.slow_press,
    pedal.short_press,
    pedal.governor_not_seen,
    pedal.short_rest,
    pedal.low_speed,
    pedal.pumped_pedal,
    pedal.stepped_press,
    pedal.idle_held_up,
    pedal.idle_never_seen,
)

# Did the reading answer it? The first doubt that applies is the one given, since it best names the cause.
OF_THE_ANSWER = (
    answers.smoke_leapt,
    answers.meter_frozen,
    answers.no_answer,
    answers.gas_cold,
    answers.gas_cooling,
    answers.smoke_vanished,
    pedal.gentle_press,
    answers.smoke_dropped,
    answers.fall_grew,
    answers.exhaust_diluted,
    answers.puff_without_press,
    answers.lesser_puff,
    answers.smoke_came_later,
    answers.lone_peak,
)

# Can the accepted peaks be believed as a whole?
OF_THE_RESULT = (
    tops.flat_top,
    tops.tops_too_alike,
    peaks.puffs_like_background,
    tops.top_unread,
    tops.top_held,
    tops.other_response,
    peaks.peaks_kept_falling,
    baselines.baseline_below_zero,
    baselines.zeroed_in_smoke,
    baselines.baseline_fell,
    baselines.baseline_rose,
    peaks.stopped_flickering,
    peaks.typed_opacity_higher,
    peaks.typed_opacity_lower,
)


_OF_A_FALL = {"smoke_vanished", "smoke_dropped"}

# A cycle with only these faults has a true reading for its peak, and the smoke was at least that.
_ONLY_LOSSES = {"smoke_gap", "speed_gap", "top_lost", "held_peak_disagrees"}


def whole(cycles: Sequence[Cycle]) -> list[Cycle]:
    """The cycles whose readings can serve as evidence about the others."""
    return [cycle for cycle in cycles if not cycle.signal_faults and _shows_smoke(cycle)]


def without_strays(cycles: Sequence[Cycle], profile: SmokeProfile) -> list[Cycle]:
    """The whole cycles whose peaks are this vehicle's own smoke."""
    strays = answers.stray_peaks(whole(cycles), profile.doubts)
    return [cycle for cycle in whole(cycles) if cycle not in strays]


def doubts_of_cycles(
    cycles: Sequence[Cycle],
    profile: SmokeProfile,
    options: Options,
    limit_per_m: float,
    earlier: Sequence[Cycle] = (),
    in_result_unit: Callable[[float], float] = float,
) -> list[list[Doubt]]:
    """Each cycle's doubts. A later cycle can cast doubt on an earlier one, so all are judged again each time.

    `earlier` are puffs from before the speed signal began. They are no cycles, but they show what smoke there was.
    """
    all_whole = without_strays(cycles, profile)
    strays = [cycle for cycle in whole(cycles) if cycle not in all_whole]
    believed = list(earlier)
    follows_doubt = False
    found = []
    for index, cycle in enumerate(cycles):
        later = [each for each in cycles[index + 1 :] if each in all_whole]
        evidence = Evidence(cycle, believed, follows_doubt, later, all_whole, profile, options, limit_per_m)
        doubts = [unknown(fault) for fault in cycle.signal_faults]
        of_pedal = [doubt for check in OF_THE_PEDAL if (doubt := check(evidence))]
        # A poor press or a lost reading can only hide smoke. So such a cycle is believed if it shows about as much.
        shows_as_much = not believed or cycle.k >= profile.doubts.less_smoke_under * believed[-1].k
        if cycle in strays:
            doubts.append(unknown(Notice("stray_smoke", k=round(cycle.k, 2))))
        elif cycle.peak and not doubts:
            of_answer = next(filter(None, (check(evidence) for check in OF_THE_ANSWER)), None)
            if of_answer and _is_lawful_fall(of_answer, evidence, in_result_unit):
                of_answer = None
            if of_answer and not voiding(of_pedal):  # a poor press is cause enough
                doubts.append(of_answer)
            if not of_answer and (not of_pedal or shows_as_much):
                believed.append(cycle)
            follows_doubt = of_answer is not None and of_answer.direction is not Direction.LOWER
        elif _shows_smoke(cycle) and shows_as_much:
            believed.append(cycle)
        found.append([*doubts, *of_pedal])
    return found


def doubts_of_result(accepted: Accepted) -> list[Doubt]:
    """Where two checks find the same thing, the wider bound counts."""
    found: dict[str, Doubt] = {}
    for doubt in filter(None, (check(accepted) for check in OF_THE_RESULT)):
        if doubt.by >= found.get(doubt.notice.code, doubt).by:
            found[doubt.notice.code] = doubt
    return list(found.values())


def _is_lawful_fall(doubt: Doubt, evidence: Evidence, in_result_unit: Callable[[float], float]) -> bool:
    """Typed peaks hold no other evidence than their values, and on those the regulation has its own rule."""
    cycle, profile = evidence.cycle, evidence.profile
    if cycle.span or doubt.notice.code not in _OF_A_FALL or not profile.doubts.typed_fall_by_rule:
        return False
    earlier = [in_result_unit(each.k) for each in evidence.believed]
    return allows_fall(earlier, in_result_unit(cycle.k), profile.acceptance)


def _shows_smoke(cycle: Cycle) -> bool:
    return bool(cycle.peak) and not cycle.shape.leapt and all(each.code in _ONLY_LOSSES for each in cycle.signal_faults)
