"""What the outputs of Monte Carlo trials say of their distribution (JCGM 101, 7.6 and 7.7).

An interval's ends lie in the tails, so only those are sorted: a full sort would cost as much as the trials. All other
work goes piece by piece, and makes no copy of the outputs.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .distributions import Array

BINS = 60

_PIECE = 20_000
_MARGIN = 0.4  # of the interval, on each side of it


class Histogram(NamedTuple):
    edges: list[float]
    counts: list[int]


class Ranked:
    def __init__(self, values: Array, probability: float) -> None:
        """Reorders `values`, which must be two or more, in place."""
        n = len(values)
        self._values = values
        self._inside = min(round(probability * n), n - 1)  # an interval's length in ranks
        self._first = (n - 1 - self._inside) // 2  # the rank of the symmetric interval's lower end
        # Three standard deviations of that rank, which is binomial.
        self._reach = math.ceil(3 * math.sqrt((self._first + 1) * (1 - self._first / n)))
        tail, middle = n - self._inside + self._reach, n // 2
        if tail >= middle - 1:
            values.sort()
        else:
            values.partition(middle)
            values[:middle].partition(tail)
            values[middle + 1 :].partition(-tail)
            values[:tail].sort()
            values[-tail:].sort()
        self.median = float(values[middle])

    def symmetric_interval(self) -> tuple[float, float]:
        return self._interval_from(self._first)

    def shortest_interval(self) -> tuple[float, float]:
        starts, ends = self._values[: len(self._values) - self._inside], self._values[self._inside :]
        best = []
        for index, (lows, highs) in enumerate(zip(_pieces(starts), _pieces(ends), strict=True)):
            widths = highs - lows
            best.append((widths.min(), index * _PIECE + int(widths.argmin())))
        return self._interval_from(min(best)[1])

    def scatter_of_ends(self) -> float:
        """How far another run might put an end of the symmetric interval."""
        values, reach = self._values, self._reach
        return max(
            float(values[min(rank + reach, len(values) - 1)] - values[max(rank - reach, 0)]) / 2
            for rank in (self._first, self._first + self._inside)
        )

    def mean_and_deviation(self) -> tuple[float, float]:
        """Summed about the median, so that a large value with a small spread keeps its digits."""
        n, total, squares = len(self._values), 0.0, 0.0
        for piece in _pieces(self._values):
            offsets = piece - self.median
            total += float(offsets.sum())
            squares += float(np.square(offsets, out=offsets).sum())
        return self.median + total / n, math.sqrt(max(squares - total * total / n, 0.0) / (n - 1))

    def histogram(self, tolerance: float) -> Histogram:
        """The far tails are left out, or one wild trial would squeeze all the others into one bin."""
        low, high = self.symmetric_interval()
        least, most, margin = float(self._values[0]), float(self._values[-1]), _MARGIN * (high - low)
        if margin <= max(tolerance, 1e-300):
            return Histogram([least, most], [len(self._values)])
        low, high = max(least, low - margin), min(most, high + margin)
        counts = np.zeros(BINS + 2, dtype=np.intp)  # with one more on each side for what is left out
        for piece in _pieces(self._values):
            with np.errstate(over="ignore"):
                places = (piece - low) * (BINS * (1 - 1e-12) / (high - low)) + 1  # `high` itself is in the last bin
            counts += np.bincount(places.clip(0, BINS + 1, out=places).astype(np.intp), minlength=BINS + 2)
        return Histogram(np.linspace(low, high, BINS + 1).tolist(), counts[1:-1].tolist())

    def _interval_from(self, rank: int) -> tuple[float, float]:
        return float(self._values[rank]), float(self._values[rank + self._inside])


def _pieces(values: Array) -> Iterator[Array]:
    return (values[start : start + _PIECE] for start in range(0, len(values), _PIECE))
