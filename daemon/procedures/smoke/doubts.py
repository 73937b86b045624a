"""Every doubt of the smoke test. Each check is a short function, and the profile holds its thresholds.

A cycle in doubt is void, and the operator is told what to do differently. Only a test that would otherwise end with no
result falls back on cycles whose doubts have a direction, and then the doubts go with them to the verdict.
"""

from collections.abc import Sequence

from ..doubts import Doubt, unknown, voiding
from ..options import Options
from . import answers, meter, pedal
from .cycles import Cycle
from .evidence import Evidence
from .profile import SmokeProfile

# Was it a free acceleration?
OF_THE_PEDAL = (
    pedal.start_not_seen,
    pedal.slow_press,
    pedal.short_press,
    pedal.short_rest,
    pedal.low_speed,
    pedal.pumped_pedal,
    pedal.idle_held_up,
)

# Did the reading answer it? The first doubt that applies is the one given, since it best names the cause.
OF_THE_ANSWER = (
    answers.smoke_leapt,
    answers.meter_frozen,
    answers.no_answer,
    answers.gas_cold,
    answers.smoke_vanished,
    pedal.gentle_press,
    answers.smoke_dropped,
    answers.exhaust_diluted,
    answers.puff_without_press,
    answers.lesser_puff,
    answers.smoke_came_later,
)

# Can the accepted peaks be believed as a whole?
OF_THE_RESULT = (
    meter.flat_top,
    meter.puffs_like_background,
    meter.top_unread,
    meter.baseline_below_zero,
    meter.zeroed_in_smoke,
    meter.baseline_rose,
)


def whole(cycles: Sequence[Cycle]) -> list[Cycle]:
    """The cycles whose readings can serve as evidence about the others."""
    return [cycle for cycle in cycles if cycle.peak and not cycle.signal_faults and not cycle.shape.leapt]


def doubts_of_cycles(
    cycles: Sequence[Cycle], profile: SmokeProfile, options: Options, limit_per_m: float
) -> list[list[Doubt]]:
    """Each cycle's doubts. A later cycle can cast doubt on an earlier one, so all are judged again each time."""
    all_whole = whole(cycles)
    believed: list[Cycle] = []
    follows_doubt = False
    found = []
    for index, cycle in enumerate(cycles):
        later = whole(cycles[index + 1 :])
        evidence = Evidence(cycle, believed, follows_doubt, later, all_whole, profile, options, limit_per_m)
        doubts = [unknown(fault) for fault in cycle.signal_faults]
        of_pedal = [doubt for check in OF_THE_PEDAL if (doubt := check(evidence))]
        if cycle.peak and not doubts:
            of_answer = next(filter(None, (check(evidence) for check in OF_THE_ANSWER)), None)
            if of_answer and not voiding(of_pedal):  # a poor press is cause enough
                doubts.append(of_answer)
            if not of_answer and (not of_pedal or not believed or cycle.k >= believed[-1].k):
                believed.append(cycle)
            follows_doubt = of_answer is not None
        found.append([*doubts, *of_pedal])
    return found


def doubts_of_result(accepted: meter.Accepted) -> list[Doubt]:
    return [doubt for check in OF_THE_RESULT if (doubt := check(accepted))]
