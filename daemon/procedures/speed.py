"""The engine's speed, cleaned of what no engine can do.

A clip-on tachometer drops to zero, halves, doubles or bursts for a moment, and then reads true again. Such a glitch
has two edges, a leap and a leap back, and one of the two is always a fall. An engine can gain speed almost as fast as
a glitch does, but its inertia keeps it from losing speed so fast. So the search starts from each fall that is too
steep, and looks just before it and just after it for the rise that best matches it. The samples between the two edges
are left out; none is ever changed or made up. A fall that no rise matches is passed on, such as that of an injector
clamp, which is silent while the fuel is cut.

Samples are passed on at once while the speed changes smoothly. After a leap they wait until it is known for what it is.
"""

import math
from itertools import pairwise

Sample = tuple[float, float]  # the time in seconds, and the speed in rpm

_LEAST_LEAP_RPM = 150.0
_LEAP_RATIO = 1.22  # of the higher speed to the lower
_STOPPED_RPM = 30.0  # it stands in for zero in a ratio
_STRAY_S = 0.25

# The part of its speed that an engine can seem to lose from one sample to the next.
_FALL_AT_ONCE = 0.15
_FALL_PER_S = 1.0
_MOST_FALL = 0.42  # under a half, so that a halving shows however slowly the speed is sampled


class SpeedCleaner:
    def __init__(self, longest_glitch_s: float) -> None:
        self._longest_s = longest_glitch_s
        self._passed: Sample | None = None  # the last sample that was passed on
        self._held: list[Sample] = []  # from the oldest leap that is still in question
        self._fell_s = -math.inf  # when the speed last fell too steeply

    def add(self, time_s: float, rpm: float) -> list[Sample]:
        """The samples that can now be believed, in order of time."""
        sample = (time_s, rpm)
        held = self._held
        previous = held[-1] if held else self._passed
        if previous is not None and abs(rpm - previous[1]) > _LEAST_LEAP_RPM:
            if _falls_too_steeply(previous, sample):
                self._fell_s = time_s
            if not held and _is_leap(previous, sample):
                held.append(sample)
                return []
        if not held:
            self._passed = sample
            return [sample]
        held.append(sample)
        waited_s = time_s - held[0][0]
        fall_in_question = time_s - self._fell_s <= self._longest_s
        if waited_s <= self._longest_s * (2 if fall_in_question else 1):
            return []
        return self._release(time_s - self._longest_s)

    def flush(self) -> list[Sample]:
        """No more samples will come, so all that wait are decided now."""
        return self._release(math.inf) if self._held else []

    def _release(self, until_s: float) -> list[Sample]:
        """Leave out the glitches, and pass on the samples up to the first leap after `until_s`."""
        assert self._passed is not None
        samples = [self._passed, *self._held]
        if self._fell_s >= samples[1][0]:
            after_glitch_s = set()
            while glitch := _clearest_glitch(samples, self._longest_s):
                after_glitch_s.add(samples[glitch.stop][0])
                del samples[glitch]
            _drop_strays(samples, after_glitch_s)
        leaps = (i for i in range(1, len(samples)) if samples[i][0] >= until_s and _is_leap(samples[i - 1], samples[i]))
        first_held = next(leaps, len(samples))
        self._passed = samples[first_held - 1]
        self._held = samples[first_held:]
        return samples[1:first_held]


def _clearest_glitch(samples: list[Sample], longest_s: float) -> slice | None:
    """The run of samples that a steep fall and a rise enclose most clearly."""
    edges = range(1, len(samples))
    falls = [i for i in edges if _falls_too_steeply(samples[i - 1], samples[i])]
    rises = [i for i in edges if samples[i][1] > samples[i - 1][1] and _is_leap(samples[i - 1], samples[i])]
    runs = [
        slice(min(fall, rise), max(fall, rise))
        for fall in falls
        for rise in rises
        if abs(samples[fall][0] - samples[rise][0]) <= longest_s
    ]

    def clarity(run: slice) -> tuple[float, float]:
        steps = [_log_ratio(samples[edge - 1], samples[edge]) for edge in (run.start, run.stop)]
        return min(steps), max(steps)

    # A real rise that ends in a silent sensor is no glitch: without it, the speed would still fall too steeply.
    mending = [run for run in runs if not _stops_dead(samples[run.start - 1], samples[run.stop])]
    return max(mending, key=clarity, default=None)


def _drop_strays(samples: list[Sample], after_glitch_s: set[float]) -> None:
    """A burst of nonsense may pass near the true speed. A moment between two glitches must fit those around it."""
    starts = [index for index, (time_s, _) in enumerate(samples) if time_s in after_glitch_s]
    for start, stop in reversed(list(pairwise(starts))):
        around_rpm = (samples[start - 1][1], samples[stop][1])
        lowest_rpm = min(around_rpm) - _LEAST_LEAP_RPM / 2
        highest_rpm = max(around_rpm) + _LEAST_LEAP_RPM / 2
        is_brief = samples[stop - 1][0] - samples[start][0] <= _STRAY_S
        if is_brief and not all(lowest_rpm <= rpm <= highest_rpm for _, rpm in samples[start:stop]):
            del samples[start:stop]


def _is_leap(earlier: Sample, later: Sample) -> bool:
    low_rpm, high_rpm = sorted((earlier[1], later[1]))
    return high_rpm - low_rpm > _LEAST_LEAP_RPM and high_rpm > _LEAP_RATIO * low_rpm


def _falls_too_steeply(earlier: Sample, later: Sample) -> bool:
    most = min(_MOST_FALL, _FALL_AT_ONCE + _FALL_PER_S * (later[0] - earlier[0]))
    return earlier[1] - later[1] > most * earlier[1] and _is_leap(earlier, later)


def _stops_dead(earlier: Sample, later: Sample) -> bool:
    return later[1] < _STOPPED_RPM <= earlier[1]


def _log_ratio(one: Sample, other: Sample) -> float:
    return abs(math.log(max(one[1], _STOPPED_RPM) / max(other[1], _STOPPED_RPM)))
