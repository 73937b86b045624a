"""Grubbs' one-sided test, repeated until the most distant reading stands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .errors import MetrologyError
from .inputs import mean, standard_deviation
from .student import upper_quantile

SIGNIFICANCE = 0.05
MAX_REJECTIONS = 100


class Suspect(NamedTuple):
    """One round of the test."""

    value: float
    position: int  # among the readings as given, from 1
    readings: int
    statistic: float
    critical_value: float

    @property
    def rejected(self) -> bool:
        return self.statistic > self.critical_value


@dataclass(frozen=True)
class Screening:
    kept: tuple[float, ...]
    rounds: tuple[Suspect, ...]
    significance: float

    @property
    def rejected(self) -> tuple[Suspect, ...]:
        return tuple(each for each in self.rounds if each.rejected)


def grubbs(readings: Sequence[float], significance: float = SIGNIFICANCE) -> Screening:
    if len(readings) < 3:
        raise MetrologyError(f"Grubbs' test needs three readings or more, not {len(readings)}.")
    kept, positions = list(readings), list(range(1, len(readings) + 1))
    rounds: list[Suspect] = []
    while len(kept) >= 3:
        centre, deviation = mean(kept), standard_deviation(kept)
        value = max(max(kept), min(kept), key=lambda each: abs(each - centre))
        index, statistic = kept.index(value), deviation and abs(value - centre) / deviation
        rounds.append(Suspect(value, positions[index], len(kept), statistic, critical_value(len(kept), significance)))
        if not rounds[-1].rejected:
            break
        if len(rounds) > MAX_REJECTIONS:
            raise MetrologyError(f"over {MAX_REJECTIONS} readings fail Grubbs' test, which suits only normal scatter.")
        del kept[index], positions[index]
    return Screening(tuple(kept), tuple(rounds), significance)


def critical_value(n: int, significance: float = SIGNIFICANCE) -> float:
    t = upper_quantile(checked_significance(significance) / n, n - 2)
    return (n - 1) / math.sqrt(n * (1 + (n - 2) / (t * t)))


def checked_significance(significance: float) -> float:
    if not 1e-12 <= significance < 0.5:
        raise MetrologyError(
            f"a significance level lies between 0 and 0.5, as 0.05 does, and {significance:g} does not."
        )
    return significance
