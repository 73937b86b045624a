"""Input quantities and the components of their uncertainty, in the words of the GUM (JCGM 100)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from .errors import MetrologyError


@dataclass(frozen=True)
class Component:
    """One source of doubt about an input: one row of a budget."""

    source: str
    standard_uncertainty: float
    distribution: str = "normal"
    dof: float = math.inf
    type: Literal["A", "B"] = "B"

    def __post_init__(self) -> None:
        if not 0 <= self.standard_uncertainty < math.inf:
            raise MetrologyError(f"{self.source}: a standard uncertainty must be finite and not negative.")
        if not self.dof > 0:
            raise MetrologyError(f"{self.source}: degrees of freedom must be above 0.")


@dataclass(frozen=True)
class Input:
    name: str
    value: float
    unit: str = ""
    components: tuple[Component, ...] = ()

    @classmethod
    def from_readings(cls, name: str, readings: Sequence[float], unit: str = "") -> "Input":
        """The mean, with s/√n at n - 1 degrees of freedom (GUM 4.2)."""
        n = len(readings)
        if n < 2:
            raise MetrologyError(f"{name}: one reading shows no scatter. Give two or more, or a value.")
        scatter = Component("repeatability", statistics.stdev(readings) / math.sqrt(n), "t", n - 1, "A")
        return cls(name, math.fsum(readings) / n, unit, (scatter,))


def rectangular(source: str, half_width: float) -> Component:
    return Component(source, half_width / math.sqrt(3), "rectangular")
