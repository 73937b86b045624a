"""Zeroing the smoke meter before the cycles, and reading it in clean air before and after them.

A meter that is zeroed in smoke reads low for the whole test, so the step that the zero takes off is noted. With
nobody to say that the probe is in clean air, the zero waits for a moment that shows no sign of a puff, and is made
again if the engine was accelerated before it ended.
"""

import math
from collections.abc import Callable
from statistics import fmean, median

from ....config.notices import Notice
from ....drivers.protocol import Job
from ..base import Setup
from ..series import Series
from .profile import SmokeProfile
from .signals import Signals

_TRIES = 3
_RETRY_AFTER_S = 3.0  # so that a link that dropped has time to come back
_AVERAGED_S = 1.0
_STEADY_PER_M = 0.1
_TREND_PER_M = 0.02  # from the first quarter of that second to the last
_CLEARING_OVER_S = 2.0
_CLEARED_PER_M = 0.01
_LONGEST_HOLD_S = 5.0  # a high speed that lasts longer is no acceleration


class Zeroing:
    def __init__(self, setup: Setup[SmokeProfile], ask: Callable[[str, Job], None]) -> None:
        self._profile, self._ask = setup.profile, ask
        self.by_hand = Job.ZERO not in setup.meter("smoke").jobs
        self._needs_rest = setup.options.unattended
        self._failures = 0
        self._begun_s = 0.0
        self.step_per_m = 0.0  # the most that a zero has taken off the reading
        self._retry_at_s = math.inf
        self._ended_s: float | None = None  # while the speed at that time is awaited
        self._spoiled_s = -math.inf
        self.done = False

    @property
    def refused(self) -> bool:
        return self._failures >= _TRIES

    @property
    def spoiled(self) -> bool:
        """The engine was accelerated during the latest zero."""
        return self._spoiled_s >= self._begun_s

    def looks_safe(self, signals: Signals, time_s: float) -> bool:
        """For a second, K has been low and steady, and the engine has not been accelerated."""
        smoke, speeds = signals.smoke, signals.series["rpm"]
        ks = [signals.as_k(value) for value in smoke.between(time_s - _AVERAGED_S, time_s)]
        if not ks or time_s - max(smoke.times[0], self._spoiled_s) < _AVERAGED_S:
            return False
        if max(ks) > min(self._profile.checks.zero_unattended_under_per_m, min(ks) + _STEADY_PER_M):
            return False
        quarter = math.ceil(len(ks) / 4)
        if abs(fmean(ks[-quarter:]) - fmean(ks[:quarter])) > _TREND_PER_M:
            return False
        if speeds and speeds.values[-1] > self._profile.detection.idle_rpm[1]:
            since_s = time_s - _LONGEST_HOLD_S
            return speeds.longest_gap_s(since_s, time_s) < _AVERAGED_S and not self._accelerated(speeds, since_s)
        return not self._accelerated(speeds, time_s - _AVERAGED_S)

    def begin(self, signals: Signals, time_s: float) -> None:
        self._begun_s = time_s
        self.done = self.by_hand
        if not self.by_hand:
            latest = signals.smoke.between(time_s - _AVERAGED_S, time_s) or signals.smoke.values[-1:]
            self.step_per_m = max(self.step_per_m, signals.as_k(median(latest or [0.0])))
            self._ask("smoke", Job.ZERO)

    def ended(self, time_s: float, *, done: bool) -> None:
        if done and self._needs_rest:
            self._ended_s = time_s
        else:
            self.done = done
        self._failures += not done
        self._retry_at_s = math.inf if done or self.refused else time_s + _RETRY_AFTER_S

    def tick(self, signals: Signals, time_s: float) -> None:
        if time_s >= self._retry_at_s:
            self._retry_at_s = math.inf
            self.begin(signals, time_s)
        ended_s, speeds = self._ended_s, signals.series["rpm"]
        if ended_s is not None and (not speeds or speeds.times[-1] > ended_s or time_s - ended_s > _AVERAGED_S):
            self._ended_s, self.done = None, not self._accelerated(speeds, self._begun_s - _AVERAGED_S)
            if not self.done:
                self._failures, self._spoiled_s = self._failures + 1, time_s

    def warnings(self) -> list[Notice]:
        """For programs written for 0.1.1. A test now raises this as a doubt, in `baselines.zeroed_in_smoke`."""
        large = self.step_per_m > self._profile.checks.zero_drift_within_per_m
        return [Notice("zero_moved_far", k=round(self.step_per_m, 2))] if large and self._needs_rest else []

    def _accelerated(self, speeds: Series, since_s: float) -> bool:
        """Its speed has moved as only the pedal moves it. Starting the engine does not count."""
        detection, rpms = self._profile.detection, speeds.between(since_s, math.inf) or [0.0]
        lowest_idle_rpm, highest_idle_rpm = detection.idle_rpm
        return max(rpms) > (highest_idle_rpm if min(rpms) < lowest_idle_rpm else min(rpms) + detection.over_idle_rpm)


def clean_air_k(signals: Signals, since_s: float, time_s: float) -> float | None:
    """The mean K of the last second, once a second has passed since `since_s`."""
    values = signals.smoke.between(time_s - _AVERAGED_S, time_s)
    return signals.as_k(fmean(values)) if len(values) > 1 and time_s - since_s >= _AVERAGED_S else None


def has_cleared(signals: Signals, time_s: float) -> bool:
    """Whether the reading has stopped falling: the last second's mean is no lower than that of two seconds before."""
    earlier = clean_air_k(signals, -math.inf, time_s - _CLEARING_OVER_S)
    latest = clean_air_k(signals, -math.inf, time_s)
    if earlier is None and latest is not None:  # the readings began just now
        earlier = signals.as_k(signals.smoke.values[0])
    return earlier is not None and latest is not None and earlier - latest <= _CLEARED_PER_M
