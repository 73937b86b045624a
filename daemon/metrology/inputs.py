"""Input quantities and the components of their uncertainty, in the words of the GUM (JCGM 100)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from . import entropy
from .errors import MetrologyError

# Each distribution, and how many numbers its `shape` holds.
_SHAPES = {"normal": 0, "t": 0, "rectangular": 0, "triangular": 0, "arcsine": 0}
_SHAPES |= {"trapezoid": 1, "pareto": 1, "exponential": 2}


@dataclass(frozen=True)
class Component:
    """One source of doubt about an input: one row of a budget."""

    source: str
    standard_uncertainty: float
    distribution: str = "normal"
    dof: float = math.inf
    type: Literal["A", "B"] = "B"
    bound: float | None = None  # the error limit, or a certificate's U: what the worst-case sum adds
    shape: tuple[float, ...] = ()  # trapezoid: β; pareto: k; exponential: the distances to the bounds
    spec: object = field(default=None, compare=False, repr=False)  # the file's entry, if it is a bare percentage

    def __post_init__(self) -> None:
        if not 0 <= self.standard_uncertainty < math.inf:
            raise MetrologyError(f"{self.source}: a standard uncertainty must be finite and not negative.")
        if not self.dof > 0:
            raise MetrologyError(f"{self.source}: degrees of freedom must be above 0.")
        if _SHAPES.get(self.distribution) != len(self.shape):
            raise MetrologyError(f"{self.source}: no distribution `{self.distribution}` has the shape {self.shape}.")


@dataclass(frozen=True)
class Input:
    name: str
    value: float
    unit: str = ""
    components: tuple[Component, ...] = ()
    readings: tuple[float, ...] = ()  # if there are any, the first component is their scatter

    def __post_init__(self) -> None:
        if not math.isfinite(self.value):
            raise MetrologyError(f"{self.name}: a value must be a finite number, not {self.value}.")

    @classmethod
    def from_readings(
        cls, name: str, readings: Sequence[float], unit: str = "", components: Sequence[Component] = ()
    ) -> "Input":
        """The mean, with s/√n at n - 1 degrees of freedom (GUM 4.2), and any further components."""
        if len(readings) < 2:
            raise MetrologyError(f"{name}: one reading shows no scatter. Give two or more, or a value.")
        return cls(name, mean(readings), unit, (scatter("repeatability", readings), *components), tuple(readings))

    @property
    def standard_uncertainty(self) -> float:
        return math.hypot(*(each.standard_uncertainty for each in self.components))


def mean(readings: Sequence[float]) -> float:
    """Exact for identical readings, which then show no scatter at all."""
    if min(readings) == max(readings):
        return float(readings[0])
    try:
        return math.fsum(readings) / len(readings)
    except (OverflowError, ValueError):
        raise MetrologyError("the readings are too large to add up. Give them in a larger unit.") from None


def standard_deviation(readings: Sequence[float]) -> float:
    """Zero where the readings differ only in a float's last bits, as means of one repeated value do."""
    centre = mean(readings)
    deviation = math.hypot(*[each - centre for each in readings]) / math.sqrt(len(readings) - 1)
    return 0.0 if deviation < 2 * math.ulp(centre) else deviation


def scatter(source: str, readings: Sequence[float]) -> Component:
    """The type A uncertainty of the mean of two or more readings."""
    n = len(readings)
    return Component(source, standard_deviation(readings) / math.sqrt(n), "t", n - 1, "A")


def rectangular(source: str, half_width: float) -> Component:
    return Component(source, half_width / math.sqrt(3), "rectangular", bound=half_width)


def asymmetric(
    source: str, below: float, above: float, *, dof: float = math.inf, type: Literal["A", "B"] = "B"
) -> Component:
    """Bounds at unequal distances below and above the estimate, which is the mean (GUM 4.3.8, note 2)."""
    if below == above == 0:
        return Component(source, 0.0, "exponential", dof, type, 0.0, (0.0, 0.0))
    if not (0 < below < math.inf and 0 < above < math.inf and 1e-12 < below / above < 1e12):
        raise MetrologyError(
            f"{source}: the estimate must lie between its bounds, so both distances must be above 0."
            " For a one-sided error, move the value to where you expect it."
        )
    return Component(
        source, entropy.deviation(below, above), "exponential", dof, type, max(below, above), (below, above)
    )


def scatter_of_maximum(source: str, readings: Sequence[float]) -> Component:
    """The type A uncertainty of the largest of the readings, taken as rectangular with their standard deviation."""
    n = len(readings)
    if n < 2:
        raise MetrologyError(f"{source}: one reading shows no scatter. Give two or more.")
    width = 2 * math.sqrt(3) * standard_deviation(readings)
    return asymmetric(source, width * n / (n + 1), width / (n + 1), dof=n - 1, type="A")
