"""From accepted peaks to the outcome of a smoke test."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....config.notices import Notice
from ...metrology.decisions import Verdict
from ...metrology.filters import USUAL_RESPONSE_S
from ..base import Outcome, Setup
from ..chosen_limits import limit_warnings
from ..conformity import FAILING, Limit, judge_doubted
from ..doubts import Doubt, lower
from ..limits import above_class, as_given, class_named
from ..option_groups import flag
from .baselines import zeroed_in_smoke
from .budgets import has_scatter, result_of, smoke_budgets, u_may_lack
from .cycles import LeadIn
from .documents import SmokeKeysJson
from .doubts import doubts_of_result, without_strays
from .evidence import Accepted
from .limits import class_limit, limit_for
from .peaks import no_smoke_seen
from .profile import SmokeProfile
from .scale import density_warnings, scale_for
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
    of_entry: Sequence[Doubt] = (),
) -> Outcome:
    """The optional arguments are what the checks around the cycles found, or what the way they were typed shows."""
    warnings = [*warnings, *tally.warnings()]
    unused = [row | {"used": False} for row in tally.rows]
    if stopped is not None:
        of_zero = zeroed_in_smoke(Accepted([], [], setup, zero_step_per_m))
        return Outcome(*stopped, [*warnings, *([of_zero.notice] if of_zero else [])], cycles=unused)

    whole = without_strays(tally.cycles, setup.profile) or tally.used
    accepted = Accepted(tally.used, whole, setup, zero_step_per_m, lead_in)
    doubts = [*tally.doubts(), *doubts_of_result(accepted), *of_entry]
    if bar_to_failing:
        doubts.append(lower(Notice("cold_may_smoke_more"), refusal=bar_to_failing))
    peaks = [cycle.peak for cycle in tally.used if cycle.peak]
    budgets, certified = smoke_budgets(peaks, setup, zero_drift_per_m)
    result = result_of(budgets)
    limit = limit_for(setup)
    scale = scale_for(setup)
    doubts = [scale.doubt(doubt, result.value) for doubt in doubts]
    lacking = u_may_lack(result, peaks, setup, certified=certified)
    judgement = judge_doubted(result, doubts, limit, setup, u_may_lack=lacking)
    warnings += [*no_smoke_seen(accepted, [*tally.earlier, *tally.cycles]), *judgement.warnings]
    if tally.only_to_pass and judgement.verdict in FAILING:  # the zero's drift has widened U since the acceptance
        return Outcome(Verdict.INVALID, [Notice("early_pass_lost")], warnings, cycles=unused)
    if judgement.reasons:
        return Outcome(judgement.verdict, judgement.reasons, warnings, cycles=unused)

    if any(doubt.notice.code in _LOWER_BOUNDS for doubt in doubts):
        budgets = {name: replace(budget, lower_bound=True) for name, budget in budgets.items()}
    if not certified:
        warnings.append(Notice("budget_incomplete", instrument="smoke"))
    if not has_scatter(peaks, setup):
        warnings.append(Notice("no_repeatability"))
    warnings += [*_about_the_limit(setup, limit), *_about_the_method(setup)]
    extra: SmokeKeysJson = {"fast_pass": True} if len(peaks) == 1 else {}
    if opacity := scale.as_json(setup.meter("smoke").facts.path_m):
        extra["opacity"] = opacity
    if tally.band:
        extra["band"] = tally.band
    judged = judgement.limit and as_given(judgement.limit, setup)
    return Outcome(judgement.verdict, [], warnings, result_of(budgets), judged, tally.rows, budgets, extra=extra)


def _about_the_limit(setup: Setup[SmokeProfile], limit: Limit | None) -> Iterator[Notice]:
    if limit and not limit.verified:
        yield Notice("limit_unverified", limit=limit.value)
    if limit is None and class_named(setup.options.limit_class or "", setup.profile.limits or ()):
        yield Notice("class_exempt", name=setup.options.limit_class)
    yield from above_class(setup, class_limit(setup))
    yield from limit_warnings(setup, class_limit(setup))


def _about_the_method(setup: Setup[SmokeProfile]) -> Iterator[Notice]:
    """What the method asks for, and this test cannot show."""
    profile, facts = setup.profile, setup.meter("smoke").facts
    if profile.filter.response_s != USUAL_RESPONSE_S and not (facts.filter or facts.response_s):
        yield Notice("response_not_checked", wanted_s=profile.filter.response_s)
    if lacking := [flag(key) for key in profile.checks.recorded if getattr(setup.options, key) is None]:
        yield Notice("not_recorded", options=lacking)
    yield from density_warnings(setup)
