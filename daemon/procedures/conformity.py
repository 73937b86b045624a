"""From a budget and a limit to a verdict, and the checks of certificates that every procedure makes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from ...config.notices import Notice
from ..metrology.budgets import Budget
from ..metrology.decisions import Rule, Verdict, conformance_probability, decide
from .base import Setup
from .meters import Meter
from .options import Override


@dataclass(frozen=True)
class Limit:
    value: float
    source: str
    verified: bool = True  # against the text that sets it


def given_limit(value: float) -> Limit:
    return Limit(value, "given for this vehicle")


def judge(budget: Budget, limit: Limit | None, rule: Rule) -> tuple[Verdict, dict[str, Any] | None]:
    """The verdict, and the `limit` object of the result document."""
    if limit is None:
        return Verdict.MEASURED, None
    return decide(budget, limit.value, rule), {
        "value": limit.value,
        "source": limit.source,
        "verified": limit.verified,
        "rule": rule.value,
        "conformance_probability": conformance_probability(budget, limit.value),
    }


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
