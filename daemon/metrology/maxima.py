"""The distribution of the largest of a few runs, by simulation: the check of `scatter_of_maximum`, and its picture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from . import entropy
from .errors import MetrologyError
from .inputs import mean, scatter_of_maximum, standard_deviation


@dataclass(frozen=True)
class Maxima:
    edges: list[float]  # of the histogram's bins, from the lower bound to the upper
    density: list[float]  # of the simulated maxima, in each bin
    fitted: list[float]  # the density of the maximum-entropy exponential, at each edge
    mean: float
    standard_deviation: float
    standard_uncertainty: float  # of the exponential with the simulated mean and bounds
    trials: int


def simulate_maxima(readings: Sequence[float], *, trials: int = 100_000, bins: int = 40, seed: int = 1) -> Maxima:
    """Draws as many rectangular values as there are readings, with their mean and deviation, and keeps the largest."""
    import numpy as np  # slow to import, and a test's result does not need it

    below, above = scatter_of_maximum("maxima", readings).shape
    if below == 0:
        raise MetrologyError("maxima: the readings are all equal, so their maximum has no distribution.")
    half_width = math.sqrt(3) * standard_deviation(readings)
    low, high = mean(readings) - half_width, mean(readings) + half_width
    maxima = np.random.default_rng(seed).uniform(low, high, (len(readings), trials)).max(axis=0)
    density, edges = np.histogram(maxima, bins, (low, high), density=True)
    rate = abs(entropy.steepness(below, above)) / (high - low)
    fitted = rate * np.exp(rate * (edges - high)) / -math.expm1(-rate * (high - low))
    centre = float(maxima.mean())
    return Maxima(
        edges.tolist(),
        density.tolist(),
        fitted.tolist(),
        centre,
        float(maxima.std(ddof=1)),
        entropy.deviation(centre - low, high - centre),
        trials,
    )
