"""From accepted peaks to the outcome of a smoke test."""

from collections.abc import Sequence
from dataclasses import replace

from ....config.notices import Notice
from ...metrology.decisions import Verdict
from ..base import Outcome, Setup
from ..chosen_limits import limit_warnings
from ..conformity import judge_doubted
from ..doubts import lower
from ..limits import above_class, as_given
from .baselines import zeroed_in_smoke
from .budgets import smoke_budgets
from .cycles import LeadIn
from .doubts import doubts_of_result, without_strays
from .evidence import Accepted
from .limits import class_limit, limit_for
from .peaks import no_smoke_seen
from .profile import SmokeProfile
from .tally import Tally

# Under these doubts the result is stated as "K ≥". The others only say that it may be out.
_LOWER_BOUNDS = {
    "flat_top",
    "zero_moved_far",
    "smoke_dropped",
    "exhaust_diluted",
    "gentle_press",
    "stepped_press",
    "idle_held_up",
    "idle_too_high",
}


def conclude(
    setup: Setup[SmokeProfile],
    tally: Tally,
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
    zero_drift_per_m: float | None = None,
    bar_to_failing: Notice | None = None,
    *,
    zero_step_per_m: float | None = None,
    lead_in: LeadIn = LeadIn(),  # noqa: B008  # it is frozen
) -> Outcome:
    """The last four arguments are what the checks around the cycles found. Typed-in peaks have none."""
    warnings = [*warnings, *tally.warnings()]
    unused = [row | {"used": False} for row in tally.rows]
    if stopped is not None:
        of_zero = zeroed_in_smoke(Accepted([], [], setup, zero_step_per_m))
        return Outcome(*stopped, [*warnings, *([of_zero.notice] if of_zero else [])], cycles=unused)

    whole = without_strays(tally.cycles, setup.profile) or tally.used
    accepted = Accepted(tally.used, whole, setup, zero_step_per_m, lead_in)
    doubts = [*tally.doubts(), *doubts_of_result(accepted)]
    if bar_to_failing:
        doubts.append(lower(Notice("cold_may_smoke_more"), refusal=bar_to_failing))
    peaks = [cycle.peak for cycle in tally.used if cycle.peak]
    budgets, certified = smoke_budgets(peaks, setup, zero_drift_per_m)
    main = "k_direct" if "k_direct" in budgets else "k_from_n"
    limit = limit_for(setup)
    u_may_lack = 0.0 if certified else setup.profile.doubts.uncertified_per_m
    judgement = judge_doubted(budgets[main], doubts, limit, setup, u_may_lack=u_may_lack)
    warnings += [*no_smoke_seen(accepted, [*tally.earlier, *tally.cycles]), *judgement.warnings]
    if judgement.reasons:
        return Outcome(judgement.verdict, judgement.reasons, warnings, cycles=unused)

    if any(doubt.notice.code in _LOWER_BOUNDS for doubt in doubts):
        budgets = {name: replace(budget, lower_bound=True) for name, budget in budgets.items()}
    if not certified:
        warnings.append(Notice("budget_incomplete", instrument="smoke"))
    if limit and not limit.verified:
        warnings.append(Notice("limit_unverified", limit=limit.value))
    if limit is None and setup.options.limit_class:
        warnings.append(Notice("class_exempt", name=setup.options.limit_class))
    warnings += above_class(setup, class_limit(setup))
    warnings += limit_warnings(setup)
    judged = judgement.limit and as_given(judgement.limit, setup)
    return Outcome(judgement.verdict, [], warnings, budgets[main], judged, tally.rows, budgets)
