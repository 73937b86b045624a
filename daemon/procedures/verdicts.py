"""One verdict from several quantities, each against its own limit."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ...config.notices import InputError, Notice
from ..documents import JudgedLimitJson
from ..metrology.budgets import Budget
from ..metrology.decisions import Verdict
from .base import Setup
from .conformity import FAILING as FAILING  # 0.1.1 had it here
from .conformity import Limit, judge_doubted
from .doubts import Doubt

# One quantity that surely fails settles the test. Short of that, one in doubt leaves it open, since it might fail.
_BEST_TO_WORST = (
    Verdict.MEASURED,
    Verdict.PASS,
    Verdict.CONDITIONAL_PASS,
    Verdict.CONDITIONAL_FAIL,
    Verdict.INVALID,
    Verdict.FAIL,
)

Judged = dict[str, JudgedLimitJson]


class Overall(NamedTuple):
    verdict: Verdict
    limits: Judged  # the `limits` object of the result document
    reasons: list[Notice]  # why the verdict is `invalid`
    warnings: list[Notice]  # the doubts that do not bar the verdict


def refuse_single_limit(setup: Setup[Any]) -> None:
    if setup.options.limit is not None:
        raise InputError(
            f"--limit: the {setup.profile.procedure} test judges several quantities, so one number is not enough."
            f" Set `limits` in a profile that extends {setup.profile.name}."
        )


def judge_together(
    budgets: Mapping[str, Budget],
    doubts: Mapping[str, Sequence[Doubt]],
    limits: Mapping[str, Limit],
    setup: Setup[Any],
    u_may_lack: Mapping[str, float],
) -> Overall:
    """Judge each quantity as `judge_doubted` does, and take the worst verdict. Every mapping is by quantity."""
    judged: Judged = {}
    reasons: list[Notice] = []
    warnings: list[Notice] = []
    for name, budget in budgets.items():
        limit = limits.get(name)
        judgement = judge_doubted(budget, doubts.get(name, ()), limit, setup, u_may_lack=u_may_lack.get(name, 0.0))
        reasons += judgement.reasons
        warnings += judgement.warnings
        if limit is not None:
            described = judgement.limit or limit.as_json(setup.options.rule or setup.profile.rule, None)
            judged[name] = {**described, "verdict": judgement.verdict.value}
    if (verdict := worst(judged)) is Verdict.INVALID:
        return Overall(verdict, judged, _distinct(reasons), _distinct(each for each in warnings if each not in reasons))
    seen = [Notice("saturated") for budget in budgets.values() if budget.lower_bound]
    unsettled = [each for each in reasons if each.code != "saturated_cannot_pass"]
    return Overall(verdict, judged, [], _distinct([*seen, *warnings, *unsettled]))


def judge_each(budgets: Mapping[str, Budget], limits: Mapping[str, Limit], setup: Setup[Any]) -> Judged:
    """Make the `limits` of a result, for budgets that have no doubts but their own lower bounds."""
    return judge_together({name: budgets[name] for name in budgets if name in limits}, {}, limits, setup, {}).limits


def worst(judged: Judged) -> Verdict:
    verdicts = (Verdict(each["verdict"]) for each in judged.values())
    return max(verdicts, key=_BEST_TO_WORST.index, default=Verdict.MEASURED)


def _distinct(notices: Iterable[Notice]) -> list[Notice]:
    found: list[Notice] = []
    for notice in notices:
        if notice not in found:
            found.append(notice)
    return found
