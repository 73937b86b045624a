"""From a value, its doubts and a limit to a verdict, and the checks of certificates that every procedure makes."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal, NamedTuple

from ...config.notices import Notice
from ..documents import LimitJson
from ..metrology.budgets import Budget
from ..metrology.decisions import Rule, Verdict, conformance_probability, decide
from .base import Setup
from .doubts import SATURATED, Direction, Doubt, voiding
from .meters import Meter
from .options import Override

FAILING = (Verdict.CONDITIONAL_FAIL, Verdict.FAIL)


@dataclass(frozen=True)
class Limit:
    value: float
    source: str
    verified: bool = True  # against the text that sets it
    strict: bool = False  # a result that equals it fails
    chosen_by: Mapping[str, object] = field(default_factory=dict, hash=False)  # the vehicle's facts, by option
    allowance: float | None = None  # what was added to the registered value
    unit: str = ""  # given where it is not that of the first quantity that the procedure shows

    def verdict_on(self, budget: Budget, rule: Rule) -> Verdict:
        return decide(budget, self.value, rule, strict=self.strict)

    def as_json(self, rule: Rule, probability: float | None) -> LimitJson:
        """Describe the limit for a result. A quantity that is in doubt has no probability of conforming."""
        described: LimitJson = {
            "value": self.value,
            "source": self.source,
            "verified": self.verified,
            "rule": rule.value,
            "conformance_probability": probability,
        }
        if self.strict:
            described["strict"] = True
        if self.chosen_by:
            described["chosen_by"] = dict(self.chosen_by)
        if self.allowance is not None:
            described["allowance"] = self.allowance
        return described


def given_limit(value: float) -> Limit:
    return Limit(value, "given for this vehicle")


class Judgement(NamedTuple):
    verdict: Verdict
    limit: LimitJson | None
    reasons: list[Notice]  # why the verdict is `invalid`
    warnings: list[Notice]  # the doubts that do not bar the verdict


def judge(budget: Budget, limit: Limit | None, rule: Rule) -> tuple[Verdict, LimitJson | None]:
    """Give the verdict on a value that nothing casts doubt on, and the `limit` object of the result document."""
    if limit is None:
        return Verdict.MEASURED, None
    probability = conformance_probability(budget, limit.value, strict=limit.strict)
    return limit.verdict_on(budget, rule), limit.as_json(rule, probability)


def judge_doubted(
    budget: Budget, doubts: Sequence[Doubt], limit: Limit | None, setup: Setup[Any], *, u_may_lack: float
) -> Judgement:
    """Judge one value, for any procedure. The verdict is `invalid` unless it holds wherever the truth may lie.

    `u_may_lack` is how much larger U might be with the certificate that the station did not give, and 0 if it gave
    one. A budget that is a lower bound needs no doubt of its own.
    """
    doubts = [*([SATURATED] if budget.lower_bound and SATURATED not in doubts else []), *doubts]
    if void := voiding(doubts):
        return Judgement(Verdict.INVALID, None, void, [])
    warnings = [doubt.notice for doubt in doubts]
    if limit is None:
        return Judgement(Verdict.MEASURED, None, [], warnings)
    rule = setup.options.rule or setup.profile.rule
    verdict, judged = judge(budget, limit, rule)
    if barring := _barring(doubts, verdict, budget, limit, rule):
        others = [doubt.notice for doubt in doubts if doubt not in barring]
        return Judgement(Verdict.INVALID, None, [doubt.refusal or doubt.notice for doubt in barring], others)
    if rule is not Rule.SIMPLE and not _guard_band_is_known(budget, u_may_lack, limit, rule):
        return Judgement(Verdict.INVALID, None, [Notice("rule_needs_uncertainty", rule=rule.value)], warnings)
    return Judgement(verdict, judged, [], warnings)


def _barring(doubts: Sequence[Doubt], verdict: Verdict, budget: Budget, limit: Limit, rule: Rule) -> list[Doubt]:
    """Return the doubts under which, taken together, the true value could earn another verdict."""
    sides = {Direction.HIGHER: (1, Verdict.FAIL)}
    if verdict in FAILING:
        sides[Direction.LOWER] = (-1, Verdict.PASS)
    barring = []
    for direction, (sign, furthest_verdict) in sides.items():
        pointing = [doubt for doubt in doubts if doubt.direction is direction]
        reach = sum(doubt.by for doubt in pointing)
        if math.isfinite(reach):
            furthest_verdict = limit.verdict_on(replace(budget, value=budget.value + sign * reach), rule)
        if furthest_verdict is not verdict:
            barring += pointing
    return barring


def _guard_band_is_known(budget: Budget, lacking: float, limit: Limit, rule: Rule) -> bool:
    """Tell whether U was evaluated, and the verdict would be the same if U were larger by what it may lack."""
    wider = replace(budget, standard_uncertainty=budget.standard_uncertainty + lacking / budget.coverage_factor)
    is_evaluated = bool(budget.rows) and budget.standard_uncertainty > 0
    return is_evaluated and limit.verdict_on(wider, rule) is limit.verdict_on(budget, rule)


def expired_certificates(meters: Iterable[Meter], today: date) -> list[Notice]:
    return [
        Notice("calibration_expired", instrument=meter.name, date=until.isoformat())
        for meter in meters
        if (until := meter.facts.calibration.valid_until) and until < today
    ]


class Certificates:
    """An expired certificate blocks a live test, unless the profile only warns of it or somebody overrides it."""

    def __init__(self, meters: Iterable[Meter], setup: Setup[Any], policy: Literal["block", "warn"]) -> None:
        self._expired, self._policy = expired_certificates(meters, setup.today), policy
        self.overridden = Override.CALIBRATION in setup.options.override

    @property
    def block(self) -> bool:
        return bool(self._expired) and self._policy == "block" and not self.overridden

    def prompt(self) -> Notice:
        return Notice("prompt.calibration", **self._expired[0].params)

    def refusal(self) -> list[Notice]:
        return [*self._expired, Notice("calibration_blocks")]

    def warnings(self) -> list[Notice]:
        return [*self._expired, *([Notice("calibration_overridden")] if self._expired and self.overridden else [])]


def undated_certificates(meters: Iterable[Meter]) -> list[Notice]:
    undated = (meter for meter in meters if meter.polled and meter.facts.calibration.valid_until is None)
    return [Notice("calibration_not_checked", instrument=meter.name) for meter in undated]
