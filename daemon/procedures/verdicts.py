"""One verdict from several quantities, each against its own limit."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...config.notices import InputError
from ..metrology.budgets import Budget
from ..metrology.decisions import Verdict
from .base import Setup
from .conformity import Limit, judge

_BEST_TO_WORST = (Verdict.MEASURED, Verdict.PASS, Verdict.CONDITIONAL_PASS, Verdict.CONDITIONAL_FAIL, Verdict.FAIL)

Judged = dict[str, dict[str, Any]]


def refuse_single_limit(setup: Setup[Any]) -> None:
    if setup.options.limit is not None:
        raise InputError(
            f"--limit: the {setup.profile.procedure} test judges several quantities, so one number is not enough."
            f" Set `limits` in a profile that extends {setup.profile.name}."
        )


def judge_each(budgets: Mapping[str, Budget], limits: Mapping[str, Limit], setup: Setup[Any]) -> Judged:
    """The `limits` object of a result document: each quantity that has a limit, with its verdict."""
    judged = {}
    for name in (name for name in budgets if name in limits):
        verdict, limit, _, _ = judge(replace(budgets[name], lower_bound=False), [], limits[name], setup, u_may_lack=0.0)
        judged[name] = {**(limit or {}), "verdict": verdict.value}
    return judged


def worst(judged: Judged) -> Verdict:
    verdicts = (Verdict(each["verdict"]) for each in judged.values())
    return max(verdicts, key=_BEST_TO_WORST.index, default=Verdict.MEASURED)
