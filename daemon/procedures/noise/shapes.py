"""Shapes in the level: the plateau of a hold, the bursts of other sounds between runs, and the speed of a fall."""

from collections import deque
from itertools import accumulate, groupby
from statistics import median

from ..series import Series
from .runs import Plateau

_SMOOTHED_S = 0.25  # on each side; the median of this hides a rough exhaust's flutter
_EVERY_S = 0.1
_SETTLED_DB = 0.5
_SECOND_S = 1.0


def smoothed(levels: Series, start_s: float, end_s: float) -> Series:
    result = Series()
    for index in levels.indices(start_s, end_s):
        time_s = levels.times[index]
        if not result or time_s - result.times[-1] >= _EVERY_S:
            result.add(time_s, median(levels.between(time_s - _SMOOTHED_S, time_s + _SMOOTHED_S)))
    return result


def plateau(levels: Series, start_s: float, end_s: float, least_db: float, within_db: float) -> Plateau | None:
    """The longest stretch over `least_db` whose levels all lie within `within_db` of each other."""
    smooth = smoothed(levels, start_s, end_s)
    stretch: deque[float] = deque()
    longest = range(0)
    for index, level_db in enumerate(smooth.values):
        stretch.append(level_db)
        while stretch and (min(stretch) < least_db or max(stretch) - min(stretch) > within_db):
            stretch.popleft()
        if len(stretch) > len(longest):
            longest = range(index + 1 - len(stretch), index + 1)
    if not longest:
        return None
    middle_db = median(smooth.values[i] for i in longest)
    settled = next(i for i in longest if smooth.values[i] <= middle_db + _SETTLED_DB)
    lasted_s = smooth.times[longest[-1]] - smooth.times[longest[0]] + smooth.interval_s()
    return Plateau(smooth.times[settled], lasted_s)


def bursts_db(levels: Series, start_s: float, end_s: float, over_db: float) -> list[float | None]:
    """For each second, the peak of a sound that came and went within this time, or None.

    The tail of one run and the rise of the next are no bursts, because each has a lower level on one side only.
    """
    part = levels.part(start_s, end_s)
    values = part.values
    lowest_before = list(accumulate(values, min))
    lowest_after = list(accumulate(reversed(values), min))[::-1]
    peaks: list[float | None] = []
    for _, same in groupby(range(len(values)), lambda index: int((part.times[index] - start_s) / _SECOND_S)):
        rising = (i for i in same if i and values[i] >= values[i - 1])  # a bang's decay is not counted again
        bursts = (values[i] for i in rising if values[i] - max(lowest_before[i], lowest_after[i]) >= over_db)
        peaks.append(max(bursts, default=None))
    return peaks


def fastest_fall_db_per_s(levels: Series, start_s: float, end_s: float) -> float:
    """The most that the level fell in about a second."""
    smooth = smoothed(levels, start_s, end_s)
    times, values = smooth.times, smooth.values
    later = (smooth.indices(time_s + _SECOND_S, end_s) for time_s in times)
    falls = ((values[i] - values[j[0]]) / (times[j[0]] - times[i]) for i, j in enumerate(later) if j)
    return max(falls, default=0.0)
