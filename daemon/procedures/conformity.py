"""From a budget and a limit to a verdict, and the checks of certificates that every procedure makes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from ...config.notices import Notice
from ..metrology.budgets import Budget
from ..metrology.decisions import Rule, Verdict, conformance_probability, decide
from .meters import Meter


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
