"""The shape of the smoke around one peak: its wild rows, its baseline, and whether its top is flat.

All of it rests on one fact. A smoke meter answers in about a second, so a real puff is smooth, and its top is concave:
it lies under the line that rises toward it and under the line that falls away from it.
"""

import math
from bisect import bisect_left
from itertools import accumulate, pairwise
from statistics import median

from ..series import Series
from .cycles import LeadIn, Shape

_MOST_WILD_ROWS = 3
_LONGEST_WILD_S = 0.25  # from the first of those rows to the last
_LONGEST_STAIR_S = 0.55
_DROPOUT_FROM_PER_M = 0.25
_LONGEST_DROPOUT_S = 1.5
_WILD_OVER_PER_M = 0.04  # more than a flicker of the last digit
_WILD_OVER_PART = 0.02
_TIMES_NOISE = 5.0
_QUICKEST_CHANGE_S = 0.25  # a real puff's slope grows by no more than e times in this time

_BASELINE_BLOCKS = 3  # seconds before the press. The lowest counts, since a blip or the last puff's tail may raise one
_FLAT_WITHIN_PER_M = 0.021  # two digits of a display
_FLAT_WITHIN_PART = 0.015  # of a small puff
_NOISY_FLAT_PART = 0.05  # the most of a puff that is put down to noise
_STUCK_S = 2.0
_FLANK_S = 0.09  # the readings that give a slope are this far apart, or the display's last digit would swamp it
_LEAP_PER_M = 1.0
_LEAP_PART = 0.8  # of the puff, gone from one reading to the next
_LEAP_WITHIN_S = 0.15
_LONGEST_LEAP_S = 0.75
_STRAY_OVER_PER_M = 0.1
_STEP_S = 2  # a step is over within this many seconds
_LEFT_AFTER_STEP = 0.15
_STEADY_PART = 0.85
_FLICKER_PER_M = 0.019


def noise_of(values: list[float]) -> float:
    """The standard deviation of the white noise, from the median second difference, which a puff hardly moves."""
    bends = [
        abs(2 * middle - before - after) for before, middle, after in zip(values, values[1:], values[2:], strict=False)
    ]
    return sorted(bends)[len(bends) // 2] / 1.65 if bends else 0.0  # 0.6745 √6


def wild_times(smoke: Series, noise_per_m: float) -> set[float]:
    """The times of readings that stand alone, or in twos or threes, above anything that their neighbours allow."""
    times, values = smoke.times, smoke.values
    least = _WILD_OVER_PER_M + _TIMES_NOISE * noise_per_m
    wild: set[float] = set()
    for first in range(2, len(values) - 2):
        if values[first] - values[first - 1] <= least:
            continue
        for stop in range(first + 1, min(first + _MOST_WILD_ROWS + 1, len(values) - 1)):
            if times[stop - 1] - times[first] > _LONGEST_WILD_S:
                break
            lowest = min(values[first:stop]) * (1 - _WILD_OVER_PART) - least
            from_before = _reach(smoke, first - 1, -1, times[stop - 1])
            if lowest > from_before and lowest > _reach(smoke, stop, 1, times[first]):
                wild.update(times[first:stop])
                break
    return wild


def dropout_times(smoke: Series) -> set[float]:
    """The times of zeros in the middle of a puff, which some loggers write for a reading that they lost."""
    times, values = smoke.times, smoke.values
    zeros: set[float] = set()
    for first in range(1, len(values)):
        if values[first] == 0 and values[first - 1] > _DROPOUT_FROM_PER_M:
            stop = next((index for index in range(first, len(values)) if values[index] != 0), first)
            if values[stop] > _DROPOUT_FROM_PER_M and times[stop] - times[first] <= _LONGEST_DROPOUT_S:
                zeros.update(times[first:stop])
    return zeros


def _reach(smoke: Series, near: int, away: int, time_s: float) -> float:
    """The highest that real smoke could be at `time_s`, going on from the readings on one side of it.

    `away` is 1 or -1, and leads from reading `near` away from that time. A value that a log repeats counts once.
    """
    times, values = smoke.times, smoke.values
    far = near + away
    while (
        values[far] == values[near] and 0 < far < len(values) - 1 and abs(times[far] - times[near]) < _LONGEST_STAIR_S
    ):
        far += away
    onward_s, apart_s = abs(time_s - times[near]), abs(times[near] - times[far])
    if values[near] <= values[far]:
        return values[near]
    if far != near + away:  # the smoke was at that value when the stair began
        onward_s = max(onward_s, apart_s)
    slope = (values[near] - values[far]) / max(apart_s, onward_s / 10, 1e-3)
    return values[near] + slope * onward_s * math.exp(min(onward_s / _QUICKEST_CHANGE_S, 3.0))


def shape_of(smoke: Series, press_s: float, start_s: float, noise_per_m: float) -> Shape:
    """`smoke` is in 1/m, and runs from the previous window's end to this one's. This window opens at `start_s`."""
    times, values = smoke.times, smoke.values
    window = smoke.indices(start_s, math.inf)
    top = max(window, key=values.__getitem__)
    lowest = min(values[window.start :])
    blocks = (smoke.between(press_s - back - 1, press_s - back) for back in range(_BASELINE_BLOCKS))
    baseline = min((median(block) for block in blocks if block), default=lowest)
    puff = values[top] - lowest
    flicker = max(
        min(_FLAT_WITHIN_PER_M, _FLAT_WITHIN_PART * puff), min(_TIMES_NOISE * noise_per_m, _NOISY_FLAT_PART * puff)
    )
    first, last = _run_above(smoke, top, values[top] - flicker, window.start)
    # The flat began and ended somewhere between its own readings and their neighbours.
    flat_s = (times[last] + times[min(last + 1, len(times) - 1)] - times[first] - times[max(first - 1, 0)]) / 2
    return Shape(
        baseline_per_m=baseline,
        noise_per_m=noise_per_m,
        still=lowest == values[top],
        stuck=last == len(values) - 1
        and flat_s >= _STUCK_S
        and len(set(smoke.between(times[-1] - _STUCK_S, math.inf))) == 1,
        flat_s=flat_s,
        cut_off_per_m=_cut_off_per_m(smoke, first, last),
        leapt=_leapt(smoke, top, baseline),
        stray_per_m=_stray_per_m(values[: window.start]),
        wander_per_m=_wander_per_m(values[: window.start]),
    )


def lowest_lasting(smoke: Series) -> float:
    """The lowest level that the readings kept for about a second."""
    return min((median(block) for block in _seconds(smoke) if len(block) > 2), default=math.inf)


def lead_in_of(smoke: Series) -> LeadIn:
    """`smoke` is in 1/m, and ends before the first press."""
    blocks = _seconds(smoke)
    levels = [median(block) for block in blocks]
    stepped_from = 0.0
    for index in range(2, len(levels) - _STEP_S):
        lower, upper = sorted(levels[index - 2 : index])
        was_always_up = min(levels[:index]) > _LEFT_AFTER_STEP * lower  # else it was a filter check, or a start-up
        is_gone = max(levels[index + _STEP_S :]) <= _LEFT_AFTER_STEP * lower
        if lower > _STEADY_PART * upper and was_always_up and is_gone:
            stepped_from = max(stepped_from, lower)
    opening = [value for block in blocks[:_BASELINE_BLOCKS] for value in block]
    return LeadIn(stepped_from, noise_of(opening) > 0 and max(opening) - min(opening) >= _FLICKER_PER_M)


def _seconds(smoke: Series) -> list[list[float]]:
    """The readings of each second that has any."""
    times, values = smoke.times, smoke.values
    starts = sorted({bisect_left(times, second) for second in map(math.floor, times)})
    return [values[start:stop] for start, stop in pairwise([*starts, len(values)])]


def _run_above(smoke: Series, top: int, level: float, earliest: int) -> tuple[int, int]:
    """The first and the last of the unbroken run of readings about `top` that reach `level`."""
    first = last = top
    while first > earliest and smoke.values[first - 1] >= level:
        first -= 1
    while last + 1 < len(smoke.values) and smoke.values[last + 1] >= level:
        last += 1
    return first, last


def _cut_off_per_m(smoke: Series, first: int, last: int) -> float:
    """How far above a flat top its flanks would meet. It is 0 where the flat is only one stair among others."""
    times, values = smoke.times, smoke.values
    if last - first < 2 or first == 0 or last + 1 == len(values):
        return 0.0
    earlier = max(0, smoke.indices(-math.inf, times[first - 1] - _FLANK_S).stop - 1)
    later = min(len(values) - 1, smoke.indices(times[last + 1] + _FLANK_S, math.inf).start)
    if values[earlier] >= values[first - 1] or values[later] >= values[last + 1]:
        return _cut_off_in_stairs_per_m(smoke, first, last)
    rising = (values[first - 1] - values[earlier]) / (times[first - 1] - times[earlier])
    falling = (values[last + 1] - values[later]) / (times[later] - times[last + 1])
    apart_s = times[last + 1] - times[first - 1]
    meeting = (values[first - 1] * falling + values[last + 1] * rising + rising * falling * apart_s) / (
        rising + falling
    )
    return max(0.0, meeting - max(values[first : last + 1]) - _rounding_per_m(smoke, earlier, first, last))


def _rounding_per_m(smoke: Series, earlier: int, first: int, last: int) -> float:
    """How far above a round top its flanks meet, if it is the parabola that sags as the flat's own ends do."""
    times, values = smoke.times, smoke.values
    sag = max(values[first : last + 1]) - (values[first] + values[last]) / 2
    middle_s = (times[first] + times[last]) / 2
    half_s = max(middle_s - times[first], 1e-3)
    return sag * (middle_s - times[first - 1]) * (middle_s - times[earlier]) / half_s**2


def _cut_off_in_stairs_per_m(smoke: Series, first: int, last: int) -> float:
    """The same, where each value is logged several times. A flat of one or two stairs is natural."""
    times, values = smoke.times, smoke.values
    after = [index for index in range(last + 1, len(values)) if values[index] != values[index - 1]][:3]
    if len(after) < 3:
        return 0.0
    stair_s = min(times[later] - times[earlier] for earlier, later in pairwise(after))
    falling = (values[after[0]] - values[after[1]]) / (times[after[1]] - times[after[0]])
    return max(0.0, falling) * max(0.0, times[last] - times[first] - 2 * stair_s) / 2


def _leapt(smoke: Series, top: int, baseline: float) -> bool:
    times, values = smoke.times, smoke.values
    puff = values[top] - baseline
    first, last = _run_above(smoke, top, values[top] - puff / 10, 0)
    if puff < _LEAP_PER_M or first == 0 or last + 1 == len(values) or times[last] - times[first] > _LONGEST_LEAP_S:
        return False
    return values[last] - values[last + 1] > _LEAP_PART * puff and times[last + 1] - times[last] <= _LEAP_WITHIN_S


def _stray_per_m(values: list[float]) -> float:
    """The highest value that the smoke rose to. The tail of the previous puff only falls."""
    lowest, stray = math.inf, 0.0
    for value in values:
        if value < lowest:
            lowest = value
        elif value > stray and value - lowest > _STRAY_OVER_PER_M:
            stray = value
    return stray


def _wander_per_m(values: list[float]) -> float:
    """The rise above their lowest so far that a tenth of the readings exceed. A tail, which only falls, has none."""
    rises = sorted(value - lowest for value, lowest in zip(values, accumulate(values, min), strict=True))
    return rises[len(rises) * 9 // 10] if rises else 0.0
