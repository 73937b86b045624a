"""Conformity with an upper limit: the decision rules of ILAC-G8, and the probability of JCGM 106."""

from enum import StrEnum

from .budgets import Budget
from .student import upper_tail


class Rule(StrEnum):
    SIMPLE = "simple"
    GUARDED = "guarded"
    GUARDED_REJECTION = "guarded-rejection"
    NON_BINARY = "non-binary"


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    CONDITIONAL_PASS = "conditional_pass"
    CONDITIONAL_FAIL = "conditional_fail"
    MEASURED = "measured"
    INVALID = "invalid"
    ABORTED = "aborted"


# The verdict in each zone: up to limit - U, up to the limit, up to limit + U, and above.
_ZONES = {
    Rule.SIMPLE: (Verdict.PASS, Verdict.PASS, Verdict.FAIL, Verdict.FAIL),
    Rule.GUARDED: (Verdict.PASS, Verdict.FAIL, Verdict.FAIL, Verdict.FAIL),
    Rule.GUARDED_REJECTION: (Verdict.PASS, Verdict.PASS, Verdict.PASS, Verdict.FAIL),
    Rule.NON_BINARY: (Verdict.PASS, Verdict.CONDITIONAL_PASS, Verdict.CONDITIONAL_FAIL, Verdict.FAIL),
}


def at_most(value: float, bound: float) -> bool:
    """Inclusive, and exact in decimals: 0.55 - 0.30 is at most 0.25, though in floating point it is more."""
    return round(value - bound, 9) <= 0


def decide(budget: Budget, limit: float, rule: Rule, *, strict: bool = False) -> Verdict:
    """A value on a zone's boundary belongs to the zone below it, or to the one above if the limit is `strict`."""
    guard = budget.expanded_uncertainty
    scale = min(1.0, max(abs(budget.value), abs(limit), guard)) or 1.0  # nine decimals would hide a tiny quantity
    value = budget.value / scale
    bounds = [bound / scale for bound in (limit - guard, limit, limit + guard)]
    zone = sum(at_most(bound, value) if strict else not at_most(value, bound) for bound in bounds)
    return _ZONES[rule][zone]


def conformance_probability(budget: Budget, limit: float, *, strict: bool = False) -> float:
    """That the measurand is within the limit, from Student's t at the effective degrees of freedom."""
    if budget.standard_uncertainty == 0:
        return float(decide(budget, limit, Rule.SIMPLE, strict=strict) is Verdict.PASS)
    return upper_tail((budget.value - limit) / budget.standard_uncertainty, budget.dof)
