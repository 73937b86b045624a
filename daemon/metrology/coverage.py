"""Coverage factors and effective degrees of freedom (GUM annex G)."""

import math
from collections.abc import Iterable
from functools import lru_cache

from .errors import MetrologyError
from .student import upper_quantile

COVERAGE_PROBABILITY = 0.9545


def checked_probability(probability: float) -> float:
    if 1 < probability < 100:
        raise MetrologyError(f"a probability is a fraction: for {probability:g} % write {probability / 100:.10g}.")
    if not 0 < probability <= 1 - 1e-12:
        raise MetrologyError(f"a probability lies between 0 and 1, as 0.95 does, and {probability:g} does not.")
    return probability


def effective_dof(terms: Iterable[tuple[float, float]]) -> float:
    """Welch-Satterthwaite (GUM G.4.1), from the standard uncertainty and the dof of each independent term."""
    terms = list(terms)
    u = math.hypot(*[term for term, _ in terms])
    spread = math.fsum([(term / u) ** 4 / dof for term, dof in terms if term])
    return 1 / spread if spread else math.inf


def coverage_factor(dof: float, probability: float) -> float:
    """Student's t at the degrees of freedom truncated to an integer (GUM G.6.4)."""
    # Three degrees of freedom that come out as 2.9999999999999996 are still three.
    return _quantile(math.inf if dof > 1e15 else max(1.0, (dof + 5e-10) // 1), probability)


@lru_cache(maxsize=1024)
def _quantile(dof: float, probability: float) -> float:
    return upper_quantile((1 - checked_probability(probability)) / 2, dof)
