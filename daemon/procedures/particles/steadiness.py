"""What in a count is not steady: a leap or a drop within a phase, and the puff of a rise in speed."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import fmean, median

from .evidence import Level
from .profile import Thresholds

_ALWAYS_WILD_RATIO = 5.0  # no scatter explains a reading so far from the median
_MEDIAN_DEVIATIONS = 6.0  # four standard deviations of a normal scatter
_LONGEST_PUFF_S = 10.0  # above half its height


def steady_mean(values: Sequence[float], thresholds: Thresholds) -> float:
    """The mean of a phase without its leaps and drops. A long one pulls the median, so that is found twice."""
    steady = _undisturbed(values, values, thresholds)
    return fmean(_undisturbed(values, steady, thresholds))


def _undisturbed(values: Sequence[float], typical: Sequence[float], thresholds: Thresholds) -> Sequence[float]:
    """Leave out each run of readings on one side of the median that holds a wild one, so that its flanks go too."""
    usual = median(typical)
    scatter = _MEDIAN_DEVIATIONS * median(abs(value - usual) for value in typical)
    low = max(usual / _ALWAYS_WILD_RATIO, min(usual / thresholds.wild_ratio, usual - scatter))
    high = min(usual * _ALWAYS_WILD_RATIO, max(usual * thresholds.wild_ratio, usual + scatter))
    runs = [list(run) for _, run in groupby(values, key=lambda value: (value > usual) - (value < usual))]
    return [value for run in runs if low <= min(run) and max(run) <= high for value in run] or values


def puffs(levels: Sequence[Level], settle_s: float, thresholds: Thresholds) -> Iterator[tuple[float, float]]:
    """Yield the start and the end of each short leap after which the count is back where it was.

    A probe that falls out leaves the count lower than it was, and one that goes in leaves it higher.
    """
    counts = [level.median for level in levels]
    settling = max(1, round(settle_s / thresholds.level_s))
    for top in range(1, len(levels) - settling):
        if counts[top] < max(counts[top - 1 : top + settling]):
            continue
        after = median(counts[top + settling :][:settling])
        if counts[top] < thresholds.step_ratio * after:
            continue
        half = (counts[top] + after) / 2
        first = next((index for index in range(top, 0, -1) if counts[index - 1] < half), 0)
        last = next((index for index in range(top, len(counts) - 1) if counts[index + 1] < half), len(counts) - 1)
        before = counts[max(0, first - 2) : first]  # the nearer one may hold the puff's flank
        is_back = any(after / thresholds.wild_ratio <= count <= after * thresholds.wild_ratio for count in before)
        if is_back and (last - first + 1) * thresholds.level_s <= _LONGEST_PUFF_S:
            yield levels[first - 1].end_s, levels[last].end_s
