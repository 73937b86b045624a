"""From accepted peaks to the outcome of a smoke test."""

from collections.abc import Sequence

from ....config.documents import suggest
from ....config.notices import InputError, Notice
from ...metrology.decisions import Verdict
from ..base import Outcome, Setup
from ..conformity import FAILING, Limit, judge
from ..limits import above_class, as_given, class_named, vehicle_limit
from .budgets import smoke_budgets
from .profile import SmokeProfile
from .tally import Tally


def limit_for(setup: Setup[SmokeProfile]) -> Limit | None:
    """The maker's plate comes first, then the class, then the kind of engine."""
    of_class = _class_limit(setup)
    return vehicle_limit(setup) or of_class


def _class_limit(setup: Setup[SmokeProfile]) -> Limit | None:
    options, limits = setup.options, setup.profile.limits or {}
    name = class_named(options.limit_class or options.engine or "", limits)
    if options.limit_class is not None and name is None:
        remedy = suggest(options.limit_class, limits) if limits else "Give the limit with --limit."
        raise InputError(f"profile {setup.profile.name} has no class `{options.limit_class}`. {remedy}")
    limit = limits.get(name or "")
    return None if limit is None or limit.value is None else Limit(limit.value, limit.source, limit.verified)


def conclude(
    setup: Setup[SmokeProfile],
    tally: Tally,
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
    zero_drift_per_m: float | None = None,
    bar_to_failing: Notice | None = None,
) -> Outcome:
    warnings = [*warnings, *tally.warnings()]
    unused = [row | {"used": False} for row in tally.rows]
    if stopped is not None:
        return Outcome(*stopped, warnings, cycles=unused)
    budgets, complete = smoke_budgets(tally.used, setup, zero_drift_per_m)
    result = budgets.get("k_direct") or budgets["k_from_n"]
    limit = limit_for(setup)
    verdict, judged, reasons, doubted = judge(result, [], limit, setup, u_may_lack=0.0 if complete else 0.1)
    warnings += doubted
    if reasons:
        return Outcome(verdict, reasons, warnings, cycles=unused)
    if bar_to_failing and verdict in FAILING:
        return Outcome(Verdict.INVALID, [bar_to_failing], warnings, cycles=unused)
    if not complete:
        warnings.append(Notice("budget_incomplete", instrument="smoke"))
    if limit and not limit.verified:
        warnings.append(Notice("limit_unverified", limit=limit.value))
    if limit is None and setup.options.limit_class:
        warnings.append(Notice("class_exempt", name=setup.options.limit_class))
    warnings += above_class(setup, _class_limit(setup))
    return Outcome(verdict, [], warnings, result, judged and judged | as_given(setup), tally.rows, budgets)
