"""From accepted peaks to the outcome of a smoke test."""

from collections.abc import Sequence

from ....config.documents import suggest
from ....config.notices import InputError, Notice
from ...metrology.decisions import Verdict
from ..base import Outcome, Setup
from ..conformity import Limit, given_limit, judge
from .budgets import smoke_budgets
from .profile import SmokeProfile
from .tally import Tally


def limit_for(setup: Setup[SmokeProfile]) -> Limit | None:
    """The maker's plate comes first, then the class, then the kind of engine."""
    options, limits = setup.options, setup.profile.limits
    name = options.limit_class or options.engine
    if name is not None and name not in limits and (options.limit is None or options.limit_class):
        raise InputError(f"profile {setup.profile.name} has no limit for `{name}`. {suggest(name, limits)}")
    if options.limit is not None:
        return given_limit(options.limit)
    return None if name is None else Limit(**limits[name].model_dump())


def conclude(
    setup: Setup[SmokeProfile],
    tally: Tally,
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
) -> Outcome:
    warnings = [*warnings, *tally.warnings()]
    if stopped is not None:
        return Outcome(*stopped, warnings, cycles=[row | {"used": False} for row in tally.rows])
    budgets, complete = smoke_budgets(tally.used, setup)
    result = budgets.get("k_direct") or budgets["k_from_n"]
    limit = limit_for(setup)
    verdict, judged = judge(result, limit, setup.options.rule or setup.profile.rule)
    if not complete:
        warnings.append(Notice("budget_incomplete", instrument="smoke"))
    if limit and not limit.verified:
        warnings.append(Notice("limit_unverified", limit=limit.value))
    if result.lower_bound:
        if verdict not in (Verdict.FAIL, Verdict.MEASURED):  # the true value may lie anywhere above
            return conclude(setup, tally, [], (Verdict.INVALID, [Notice("saturated_cannot_pass")]))
        warnings.append(Notice("saturated"))
    return Outcome(verdict, [], warnings, result, judged, tally.rows, budgets)
