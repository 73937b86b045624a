"""Is the test over, and which phases make its result?

A rule that ends a test early looks at the corrected count, and applies only if the decision rule agrees.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from ....config.notices import Notice
from ...metrology.budgets import Budget
from ...metrology.decisions import Verdict, at_most
from ..base import Setup
from ..conformity import judge_doubted
from .budgets import budget_of, u_may_lack
from .evidence import Phase
from .limits import limit_for
from .profile import ParticlesProfile


class Accepted(NamedTuple):
    phases: Sequence[Phase]
    rule: Literal["fast_pass", "early_fail", "all_phases"]


def accept(valid: Sequence[Phase], setup: Setup[ParticlesProfile]) -> Accepted | None:
    """Take the valid phases in order, and stop at the first rule that ends the test."""
    if valid and passes_at_once(valid[0], setup):
        return Accepted(valid[:1], "fast_pass")
    for count in range(1, len(valid) + 1):
        phases = valid[:count]
        is_whole = at_most(setup.profile.timing.phase_s, phases[-1].lasted_s)
        if count == setup.profile.acceptance.phases and is_whole:
            return Accepted(phases, "all_phases")
        if fails_early(phases, setup):
            return Accepted(phases, "early_fail")
    return None


def fast_pass_under(setup: Setup[ParticlesProfile]) -> float | None:
    """The profile's figure, or a part of the limit if that is lower, since one phase must be well clear of it."""
    rule = setup.profile.acceptance.fast_pass
    return min(rule.under, rule.part_of_limit * limit_for(setup).value) if rule else None


def passes_at_once(first: Phase, setup: Setup[ParticlesProfile]) -> bool:
    """Germany: a first phase under 50 000 passes at once."""
    if (under := fast_pass_under(setup)) is None:
        return False
    budget = budget_of([first], setup)
    return not at_most(under, budget.value) and _verdict(budget, setup) is Verdict.PASS


def fails_early(phases: Sequence[Phase], setup: Setup[ParticlesProfile]) -> bool:
    """The Netherlands: above twice the limit the test may stop and fail."""
    if (rule := setup.profile.acceptance.early_fail) is None:
        return False
    budget = budget_of(phases, setup)
    is_far_over = not at_most(budget.value, rule.over_times_limit * limit_for(setup).value)
    return is_far_over and _verdict(budget, setup) is Verdict.FAIL


def fails_before_its_end(phase: Phase, earlier: Sequence[Phase], setup: Setup[ParticlesProfile]) -> bool:
    """Whether a phase may stop here. It must have run for long enough, and must not owe its mean to a wild reading."""
    rule = setup.profile.acceptance.early_fail
    if rule is None or phase.faults or not at_most(rule.after_s, phase.lasted_s):
        return False
    return fails_early([*earlier, replace(phase, count=min(phase.mean, phase.tame_mean))], setup)


def waiting_for(valid: Sequence[Phase], setup: Setup[ParticlesProfile]) -> Notice:
    """Say what the rule still needs."""
    needed = setup.profile.acceptance.phases
    limit = limit_for(setup).value
    if needed == 1:
        return Notice("particles.waiting_for_one", limit=limit)
    if not valid and (under := fast_pass_under(setup)):
        return Notice("particles.waiting_for_first", under=under, needed=needed, limit=limit)
    return Notice("particles.waiting_for_more", valid=len(valid), needed=needed, limit=limit)


def _verdict(budget: Budget, setup: Setup[ParticlesProfile]) -> Verdict:
    return judge_doubted(budget, [], limit_for(setup), setup, u_may_lack=u_may_lack(budget, setup)).verdict
