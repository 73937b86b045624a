"""From the evidence to the outcome of a particle number test. Every machine ends here."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from ....config.notices import Notice
from ...metrology.decisions import Verdict
from ..base import Origin, Outcome, Setup
from ..conformity import judge_doubted
from . import COUNT, COUNTER
from .acceptance import Accepted, accept, fast_pass_under
from .budgets import budget_of, is_certified, u_may_lack
from .doubts import doubts_of
from .evidence import Evidence
from .limits import limit_for
from .profile import ParticlesProfile


def conclude(
    setup: Setup[ParticlesProfile],
    evidence: Evidence,
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
) -> Outcome:
    if stopped:
        extra = {"room_per_cm3": evidence.room, "decided_by": None}
        return Outcome(*stopped, warnings, cycles=evidence.rows(), extra=extra)
    if not (accepted := accept(evidence.valid, setup)):
        return conclude(setup, evidence, warnings, (Verdict.INVALID, list(_why_too_few(evidence, setup))))

    budget = budget_of(accepted.phases, setup)
    doubts = doubts_of(accepted.phases, evidence, setup)
    judged = judge_doubted(budget, doubts, limit_for(setup), setup, u_may_lack=u_may_lack(budget, setup))
    warnings = [*warnings, *judged.warnings]
    if judged.verdict is Verdict.INVALID:
        said = {reason.code for reason in judged.reasons}
        warnings = [warning for warning in warnings if warning.code not in said]
        return conclude(setup, evidence, warnings, (judged.verdict, judged.reasons))
    return Outcome(
        judged.verdict,
        warnings=[*warnings, *_remarks(accepted, evidence, setup)],
        result=budget,
        limit=judged.limit,
        cycles=evidence.rows(accepted.phases),
        budgets={COUNT: budget},
        extra={"room_per_cm3": evidence.room, "decided_by": accepted.rule},
    )


def _why_too_few(evidence: Evidence, setup: Setup[ParticlesProfile]) -> Iterator[Notice]:
    """Give the count of valid phases, then why the first did not pass at once, and each cause of a void one."""
    valid = evidence.valid
    yield Notice("particles.too_few", valid=len(valid), needed=setup.profile.acceptance.phases)
    if len(valid) == 1 and (under := fast_pass_under(setup)):
        yield Notice("particles.no_fast_pass", under=under)
    if evidence.cut_short and len(valid) == len(evidence.phases):
        yield evidence.cut_short
    yield from {fault.code: fault for phase in evidence.phases for fault in phase.faults}.values()


def _remarks(accepted: Accepted, evidence: Evidence, setup: Setup[ParticlesProfile]) -> Iterator[Notice]:
    thresholds = setup.profile.doubts
    count = fmean(phase.mean for phase in accepted.phases)
    room_is_unknown = evidence.room is None and setup.origin is not Origin.ENTERED
    if room_is_unknown and thresholds.room_up_to < count <= thresholds.dusty_room_up_to:
        yield Notice("particles.may_be_dusty_room", count=count)
    if unused := len(evidence.valid) - len(accepted.phases):
        yield Notice("particles.phases_not_used", count=unused)
    if len(accepted.phases) == 1:
        yield Notice("particles.no_scatter")
    if not is_certified(setup):
        yield Notice("budget_incomplete", instrument=COUNTER)
    if (limit := limit_for(setup).value) > setup.profile.limit.value:
        yield Notice("particles.limit_above_profile", limit=limit, usual=setup.profile.limit.value)
