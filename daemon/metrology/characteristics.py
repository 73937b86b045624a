"""The error characteristics of older certificates, turned into uncertainty and back.

S is the standard deviation of the result's random error. Θ bounds the systematic error that is left, at a
probability P: Θ = k √(Σ θ²) over rectangular terms θ, so that u_B = Θ / (k √3).
"""

import math
from dataclasses import dataclass

from .coverage import coverage_factor, effective_dof
from .errors import MetrologyError

_FACTORS = {0.95: 1.1, 0.99: 1.4}


@dataclass(frozen=True)
class Accuracy:
    """One result's accuracy, in both languages."""

    random_error: float  # S, which is also the type A uncertainty
    systematic_bounds: float  # Θ
    probability: float
    type_b: float
    random_dof: float

    @property
    def type_a(self) -> float:
        return self.random_error

    @property
    def standard_uncertainty(self) -> float:
        return math.hypot(self.type_a, self.type_b)

    @property
    def dof(self) -> float:
        return effective_dof([(self.type_a, self.random_dof), (self.type_b, math.inf)])

    @property
    def coverage_factor(self) -> float:
        return coverage_factor(self.dof, self.probability)

    @property
    def expanded_uncertainty(self) -> float:
        return self.coverage_factor * self.standard_uncertainty


def from_errors(
    random_error: float, systematic_bounds: float, probability: float, readings: int | None = None
) -> Accuracy:
    type_b = systematic_bounds / systematic_divisor(probability)
    return _checked(Accuracy(random_error, systematic_bounds, probability, type_b, _dof(readings)))


def to_errors(type_a: float, type_b: float, probability: float, readings: int | None = None) -> Accuracy:
    return _checked(Accuracy(type_a, type_b * systematic_divisor(probability), probability, type_b, _dof(readings)))


def systematic_divisor(probability: float) -> float:
    if probability not in _FACTORS:
        raise MetrologyError(f"bounds of a systematic error are stated at 0.95 or 0.99, not at {probability:g}.")
    return _FACTORS[probability] * math.sqrt(3)


def _dof(readings: int | None) -> float:
    if readings is not None and readings < 2:
        raise MetrologyError("one reading shows no scatter. A random error comes from two readings or more.")
    return math.inf if readings is None else readings - 1


def _checked(accuracy: Accuracy) -> Accuracy:
    if not (0 <= accuracy.type_a < 1e300 and 0 <= accuracy.type_b < 1e300):
        raise MetrologyError("an error or an uncertainty must be finite and not negative.")
    return accuracy
