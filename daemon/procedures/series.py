"""The recent past of one quantity."""

from bisect import bisect_left, bisect_right
from collections.abc import Set
from itertools import pairwise
from statistics import median


class Series:
    def __init__(self) -> None:
        self.times: list[float] = []
        self.values: list[float] = []

    def __bool__(self) -> bool:
        return bool(self.times)

    def add(self, time_s: float, value: float) -> None:
        self.times.append(time_s)
        self.values.append(value)

    def forget_before(self, time_s: float) -> None:
        """Keeps one older sample, so that what is left still reaches back to `time_s`, and is never empty."""
        count = max(0, bisect_left(self.times, time_s) - 1)
        del self.times[:count], self.values[:count]

    def indices(self, start_s: float, end_s: float) -> range:
        return range(bisect_left(self.times, start_s), bisect_right(self.times, end_s))

    def between(self, start_s: float, end_s: float) -> list[float]:
        span = self.indices(start_s, end_s)
        return self.values[span.start : span.stop]

    def part(self, start_s: float, end_s: float) -> "Series":
        """A copy of the samples within a window."""
        span, part = self.indices(start_s, end_s), Series()
        part.times = self.times[span.start : span.stop]
        part.values = self.values[span.start : span.stop]
        return part

    def drop(self, times: Set[float]) -> None:
        """Leave out the samples at these times."""
        for index in reversed(self.indices(min(times), max(times))):
            if self.times[index] in times:
                del self.times[index], self.values[index]

    def peak(self, start_s: float, end_s: float) -> tuple[float, float] | None:
        """The time and value of the first highest sample."""
        index = max(self.indices(start_s, end_s), key=self.values.__getitem__, default=None)
        return None if index is None else (self.times[index], self.values[index])

    def longest_gap_s(self, start_s: float, end_s: float) -> float:
        """The longest stretch of the window with no sample."""
        span = self.indices(start_s, end_s)
        return max(
            later - earlier for earlier, later in pairwise([start_s, *self.times[span.start : span.stop], end_s])
        )

    def interval_s(self) -> float:
        """The usual time between samples."""
        return median([later - earlier for earlier, later in pairwise(self.times)] or [0.0])

    def crossing_s(self, index: int, level: float) -> float:
        """When the line from sample `index` to the next passes `level`. It times events, and never makes a reading."""
        if index + 1 >= len(self.times) or self.values[index + 1] == self.values[index]:
            return self.times[index]
        part = (level - self.values[index]) / (self.values[index + 1] - self.values[index])
        return self.times[index] + min(1.0, max(0.0, part)) * (self.times[index + 1] - self.times[index])


class Despiker:
    """The median of three: drops a lone wild sample, keeps a ramp exactly, and runs one sample behind."""

    def __init__(self) -> None:
        self._before = 0.0
        self._middle: tuple[float, float] | None = None

    def add(self, time_s: float, value: float) -> tuple[float, float] | None:
        middle, self._middle = self._middle, (time_s, value)
        if middle is None:
            self._before = value
            return None
        before, self._before = self._before, middle[1]
        return middle[0], sorted((before, middle[1], value))[1]
