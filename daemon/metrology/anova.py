"""One-way analysis of variance: the uncertainty of the mean of groups of readings, such as days (GUM H.5).

If the groups differ by more than their inner scatter explains, only the scatter of their means counts. If not, all
readings are pooled.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from .errors import MetrologyError
from .inputs import Component, mean, standard_deviation
from .outliers import SIGNIFICANCE, checked_significance


class Sample(NamedTuple):
    """One group of readings."""

    mean: float
    deviation: float
    size: int

    @classmethod
    def of(cls, readings: Sequence[float]) -> Self:
        if len(readings) < 2:
            raise MetrologyError(
                "a group with fewer than two readings shows no scatter. Add readings, or leave it out."
            )
        return cls(mean(readings), standard_deviation(readings), len(readings))


@dataclass(frozen=True)
class Anova:
    value: float
    standard_uncertainty: float
    dof: int
    f: float
    critical_value: float
    significance: float
    between_dof: int
    within_dof: int
    between_deviation: float  # of the effect that differs from group to group
    within_deviation: float

    @property
    def groups_differ(self) -> bool:
        return self.f > self.critical_value

    def component(self, source: str) -> Component:
        return Component(source, self.standard_uncertainty, "t", self.dof, "A")


def anova(samples: Sequence[Sample], significance: float = SIGNIFICANCE) -> Anova:
    from scipy.special import fdtri  # slow to import

    if len(samples) < 2:
        raise MetrologyError("an analysis of variance needs two groups or more.")
    if any(each.size < 2 or each.deviation < 0 for each in samples):
        raise MetrologyError("each group needs two readings or more, and a standard deviation that is not negative.")
    means, total = [each.mean for each in samples], sum(each.size for each in samples)
    between_dof, within_dof = len(samples) - 1, total - len(samples)
    grand = means[0] + math.fsum((each.mean - means[0]) * (each.size / total) for each in samples)
    between = math.hypot(*[(each.mean - grand) * math.sqrt(each.size / between_dof) for each in samples])
    within = math.hypot(*[each.deviation * math.sqrt((each.size - 1) / within_dof) for each in samples])
    f = (between / within) * (between / within) if within else math.inf if between else 0.0
    critical = float(fdtri(between_dof, within_dof, 1 - checked_significance(significance)))
    if f > critical:
        value, u, dof = mean(means), standard_deviation(means) / math.sqrt(len(means)), between_dof
    else:
        spread = math.hypot(between * math.sqrt(between_dof), within * math.sqrt(within_dof))
        value, u, dof = grand, spread / math.sqrt(total * (total - 1)), total - 1
    size = (total - sum(each.size**2 for each in samples) / total) / between_dof  # the common size, if they have one
    effect = math.sqrt(max(0.0, between - within) / size) * math.sqrt(between + within)
    return Anova(value, u, dof, f, critical, significance, between_dof, within_dof, effect, within)
