"""How each gas has moved: whether the analyser is alive, and whether its reading has arrived.

A live analyser flickers in its last digit, and answers a change of speed. `doubts.py` draws the conclusions.
"""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from statistics import fmean, linear_regression, median

from ...metrology.decisions import at_most
from .evidence import STEADY_RATIO, Evidence
from .history import ANALYSED, GASES

_LOOKED_BACK_S = 90.0  # for the analyser's noise
_CREEPS_S = 2.0
_FEWEST_FLICKERS = 5
_FEWEST_TURNS = 3
_BEFORE_CHANGE_S = 4.0  # the last seconds at the other speed
_SIGNIFICANT_SLOPE = 2.0  # in its standard errors


def still_since_s(seen: Evidence, quantity: str) -> float:
    """When the quantity came to its present value. A lone wild row does not count as a move."""
    series = seen.history.channels.series[quantity]
    values = series.values
    present = seen.values[quantity] if is_still(seen, quantity) else values[-1]
    drift = seen.profile.stable.drift.get(quantity)
    first = len(values) - 1
    for index in reversed(range(len(values))):
        if values[index] == present:
            first = index
        elif not (drift and index and values[index - 1] == present and not drift.holds([values[index], present])):
            break
    return series.times[first]


def is_still(seen: Evidence, quantity: str) -> bool:
    """Whether not even its last digit moved during the reading, but for a wild row."""
    lowest, highest, _ = seen.sample.extremes[quantity]
    return lowest == highest


def went_still(seen: Evidence, quantity: str) -> bool:
    """Whether it stands still at a level where, until then, its noise was more than a digit."""
    if not is_still(seen, quantity) or seen.values[quantity] <= seen.settings.air.get(quantity, 0.0):
        return False
    since_s = still_since_s(seen, quantity)
    before = seen.history.channels.series[quantity].between(since_s - _LOOKED_BACK_S, since_s)
    return _flickers(before) >= _FEWEST_FLICKERS and seen.values[quantity] >= median(before) / 2


def all_went_still(seen: Evidence) -> bool:
    """Whether every gas stands still, and one of them, which may be CO2 or O2, has lost its noise to do so."""
    return all(is_still(seen, gas) for gas in _analysed(seen)) and any(went_still(seen, gas) for gas in _analysed(seen))


def crept_to_rest(seen: Evidence, quantity: str) -> bool:
    """Whether it slowed down before it stood still. At the end of a range, a gas stops while it is rising fast."""
    series = seen.history.channels.series[quantity]
    earlier = series.between(-math.inf, still_since_s(seen, quantity) - _CREEPS_S)
    drift = seen.profile.stable.drift.get(quantity)
    return bool(earlier and drift and drift.holds([earlier[-1], seen.values[quantity]]))


def dropped_at_once(seen: Evidence, quantity: str) -> bool:
    """Whether it fell from exhaust to nothing between two readings, which no gas in a cell can do.

    Behind a catalyst, a sparse log shows an honest fall at a change of speed just so. There it counts only if the
    speed was steady, or if the gas was present when this speed was last held.
    """
    series = seen.history.channels.series[quantity]
    present = 2 * seen.settings.air[quantity]
    rows = reversed(series.indices(-math.inf, seen.sample.start_s or 0.0))
    last = next((i for i in rows if i and min(series.values[i - 1], series.values[i]) >= present), None)
    if last is None or last + 1 == len(series.values):
        return False
    since_s = series.times[last + 1]
    if since_s - series.times[last] > _CREEPS_S or series.values[last + 1] > seen.settings.nothing[quantity]:
        return False
    then = next((level for level in seen.history.levels(math.inf) if level.time_s >= since_s), None)
    held = [each for each in seen.levels if each.settled_at is seen.sample.phase and each.time_s < since_s]
    was_present = bool(held) and held[-1].least[quantity] >= present
    return not seen.has_catalyst or was_present or (then is not None and then.settled_at is not None)


def noise_died(seen: Evidence) -> bool:
    """Whether every gas stands still, though one was noisy before."""
    series = seen.history.channels.series
    noisy = (_flickers(series[gas].between(_looked_back_s(seen), math.inf)) for gas in _analysed(seen))
    return all(is_still(seen, gas) for gas in _analysed(seen)) and max(noisy) >= _FEWEST_FLICKERS


def ignored_the_speed(seen: Evidence) -> bool:
    """Whether no gas has moved a digit since the engine came to this speed."""
    return all(is_still(seen, gas) and still_since_s(seen, gas) < seen.held_since_s for gas in _analysed(seen))


def stopped_wandering(seen: Evidence, gas: str) -> bool:
    """Whether it moved over several digits, and then not one of them answered the change of speed.

    A small value must have gone up and down. For a large one, it is enough that it had come down.
    """
    left_s = _left_other_speed_s(seen)
    if not is_still(seen, gas) or seen.values[gas] < seen.settings.exhaust[gas] or left_s is None:
        return False
    since_s = still_since_s(seen, gas)
    if since_s > left_s:
        return False
    before = seen.history.channels.series[gas].between(since_s - 2 * seen.profile.timing.interval_s, since_s)
    near = [value for value in before if value / STEADY_RATIO <= seen.values[gas] <= value * STEADY_RATIO]
    turns = sum(one * other < 0 for one, other in pairwise(_steps(near)))
    if len(set(near)) < 3:  # two values are a flicker of the last digit
        return False
    large = seen.values[gas] >= seen.settings.answers_speed_from[gas]
    return turns >= _FEWEST_TURNS or (large and max(near) > seen.values[gas])


def same_at_both_speeds(seen: Evidence) -> bool:
    """Whether every gas is, within its noise, what it was at the other speed, and has been so ever since.

    Behind a good catalyst that is honest, so there must be enough CO and HC for a change to show.
    """
    left_s = _left_other_speed_s(seen)
    enough = all(seen.values[gas] > seen.settings.air[gas] for gas in GASES) and seen.shows_exhaust(seen.values)
    if left_s is None or not enough:
        return False
    ends_s = (left_s - _BEFORE_CHANGE_S, left_s, seen.sample.start_s or 0.0, seen.sample.end_s or 0.0)
    for quantity in _analysed(seen):
        parts = [seen.history.channels.series[quantity].between(*span) for span in pairwise(ends_s)]
        if not all(parts):
            return False
        levels = [median(part) for part in parts]
        if not at_most(max(levels) - min(levels), seen.settings.unmoved.get(quantity, math.inf)):
            return False
    return True


def _left_other_speed_s(seen: Evidence) -> float | None:
    other = (each for each in reversed(seen.levels) if each.settled_at not in (None, seen.sample.phase))
    return next((level.time_s for level in other), None)


def others_moved_since(seen: Evidence, quantity: str) -> bool:
    since_s = still_since_s(seen, quantity)
    return any(still_since_s(seen, gas) > since_s + 1.0 for gas in _analysed(seen) if gas != quantity)


def is_highest_yet(seen: Evidence, quantity: str) -> bool:
    return all(level.most[quantity] <= seen.values[quantity] for level in seen.levels)


def _analysed(seen: Evidence) -> list[str]:
    return [quantity for quantity in ANALYSED if quantity in seen.values]


def _looked_back_s(seen: Evidence) -> float:
    return (seen.sample.end_s or 0.0) - _LOOKED_BACK_S


def still_to_go(seen: Evidence, quantity: str) -> float:
    """How far the slowest analyser would go on from a reading with this slope; 0 if the slope may be noise."""
    end_s = seen.sample.end_s or 0.0
    timing = seen.profile.timing
    start_s = max(seen.held_since_s + timing.settle_s, end_s - 2 * timing.interval_s)
    series = seen.history.channels.series[quantity]
    lowest, highest, _ = seen.sample.extremes[quantity]
    reach = highest - lowest + seen.profile.stable.drift[quantity].width_at(highest)  # a wild row lies beyond it
    kept = [i for i in series.indices(start_s, end_s) if lowest - reach <= series.values[i] <= highest + reach]
    slope = _significant_slope([series.times[i] for i in kept], [series.values[i] for i in kept])
    return slope * seen.settings.slowest_response_s


def _steps(values: Sequence[float]) -> list[float]:
    return [later - earlier for earlier, later in pairwise(value for value, _ in groupby(values))]


def _flickers(values: Sequence[float]) -> int:
    """How often the values turned back by more than their smallest step."""
    steps = _steps(values)
    digit = min(map(abs, steps), default=0.0)
    return sum(one * other < 0 and max(abs(one), abs(other)) > 1.5 * digit for one, other in pairwise(steps))


def _significant_slope(times: Sequence[float], values: Sequence[float]) -> float:
    if len(set(times)) < 3 or len(set(values)) < 3:  # two values are a flicker of the last digit
        return 0.0
    slope, intercept = linear_regression(times, values)
    middle_s = fmean(times)
    squares = sum((value - intercept - slope * time_s) ** 2 for time_s, value in zip(times, values, strict=True))
    error = math.sqrt(squares / (len(times) - 2) / sum((time_s - middle_s) ** 2 for time_s in times))
    return slope if abs(slope) > _SIGNIFICANT_SLOPE * error else 0.0
