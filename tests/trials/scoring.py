"""Compares each trial with its truth, and counts the outcomes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from trials.kinds import Kind, Trial

FEWEST_KINDS = 100
MOST_NUISANCE = 0.02  # needless invalids and wrong values together, as a part of all trials

_DECISIONS = {"pass": "pass", "conditional_pass": "pass", "fail": "fail", "conditional_fail": "fail"}


class Outcome(StrEnum):
    RIGHT = "right"
    RIGHTLY_INVALID = "rightly invalid"
    FALSE_PASS = "false pass"
    FALSE_FAIL = "false fail"
    NEEDLESS_INVALID = "needless invalid"
    WRONG_VALUE = "wrong value"
    CRASH = "crash"

    @property
    def is_wrong(self) -> bool:
        return self not in (Outcome.RIGHT, Outcome.RIGHTLY_INVALID)


@dataclass(frozen=True)
class Score:
    kind: Kind
    seed: int
    outcome: Outcome
    detail: str = ""


def score(kind: Kind, trial: Trial) -> tuple[Outcome, str]:
    """A trial has one outcome, its worst, and a line that explains it."""
    result = trial.result
    decision = _DECISIONS.get(result["verdict"])
    if decision is None:
        reasons = ", ".join(reason["code"] for reason in result.get("reasons", []))
        outcome = Outcome.RIGHTLY_INVALID if kind.may_be_invalid else Outcome.NEEDLESS_INVALID
        return outcome, f"{result['verdict']}: {reasons}"
    values = {quantity: _value_of(result, quantity) for quantity in trial.true_values}
    detail = "; ".join(
        f"{quantity} {'missing' if value is None else format(value, '.4g')}, truly {trial.true_values[quantity]:.4g}"
        for quantity, value in values.items()
    )
    if decision != trial.true_verdict:
        return (Outcome.FALSE_PASS if decision == "pass" else Outcome.FALSE_FAIL), detail
    for quantity, within in trial.within.items():
        value = values[quantity]
        if value is None or not abs(value - trial.true_values[quantity]) <= within:
            return Outcome.WRONG_VALUE, detail
    return Outcome.RIGHT, detail


def _value_of(result: dict, quantity: str) -> float | None:
    """The value of the result or a budget of this quantity, or of the check of this name."""
    budgets = result.get("budgets") or {}
    for budget in (result.get("result"), *budgets.values()):
        if budget and budget.get("quantity") == quantity:
            return budget["value"]
    return budgets[quantity]["value"] if quantity in budgets else result.get("checks", {}).get(quantity)


@dataclass(frozen=True)
class Rates:
    kinds: int
    outcomes: Counter[Outcome]

    @classmethod
    def of(cls, scores: Iterable[Score]) -> "Rates":
        """Kinds that no signal can reveal are left out, unless they crash."""
        counted = [each for each in scores if not each.kind.unrevealable or each.outcome is Outcome.CRASH]
        kinds = {(each.kind.procedure, each.kind.name) for each in counted}
        return cls(len(kinds), Counter(each.outcome for each in counted))

    @property
    def trials(self) -> int:
        return self.outcomes.total()

    def shortfalls(self) -> Sequence[str]:
        """Each target that these rates miss."""
        missed = [f"{self.kinds} kinds are fewer than {FEWEST_KINDS}"] if self.kinds < FEWEST_KINDS else []
        for outcome in (Outcome.FALSE_PASS, Outcome.FALSE_FAIL, Outcome.CRASH):
            if self.outcomes[outcome]:
                missed.append(f"{self.outcomes[outcome]} × {outcome}")
        nuisance = self.outcomes[Outcome.NEEDLESS_INVALID] + self.outcomes[Outcome.WRONG_VALUE]
        if nuisance > MOST_NUISANCE * self.trials:
            missed.append(f"{100 * nuisance / self.trials:.1f} % are needless invalids or wrong values")
        return missed
