"""Finds cycles in the engine's speed.

A cycle counts once speed is well above idle, since operators blip the pedal between cycles. Its press is where
speed passes 5 % of the rise, and its release is where speed last falls through 90 %. Both depend on the top speed,
so they are read from the history when the cycle ends.
"""

import math
from collections import deque

from ..idle import IdleLearner
from ..series import Despiker, Series
from .cycles import Span
from .profile import SmokeProfile

PRESS, TOP, RELEASE = 0.05, 0.95, 0.90  # parts of the rise from idle to the top speed
_STOPPED_S = 2.0  # a shorter spell below idle is more likely the tachometer's fault than the engine's


class Accelerations:
    def __init__(self, profile: SmokeProfile) -> None:
        self._profile, self._detection = profile, profile.detection
        self._despiker = Despiker()
        self.history = Series()
        self.idle = IdleLearner(*profile.detection.idle_rpm)
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open cycle, provisional; None if none is open
        self.release_s: float | None = None  # of the open cycle, or else of the last one
        self._base_rpm = self._top_rpm = 0.0
        self._opened_s = 0.0
        self._trough_rpm = 0.0  # the lowest speed since the release
        self._earliest_s = -math.inf  # no press lies before the previous release
        self._running_s = -math.inf
        self._was_stopped = False

    def add(self, time_s: float, rpm: float) -> None:
        if (sample := self._despiker.add(time_s, rpm)) is None:
            return
        time_s, rpm = sample
        self.history.add(time_s, rpm)
        if rpm >= self._detection.idle_rpm[0] / 2:
            self._running_s = time_s
        elif self.press_s is None and time_s - self._running_s >= _STOPPED_S:
            self.idle.forget()
            self._was_stopped = True
        believed = self.idle.rpm
        if self.press_s is None or self.release_s is not None:
            self.idle.add(time_s, rpm)
        if self.idle.rpm is None:
            return
        if believed is None or (self.release_s is None and believed > self._threshold(self.idle.rpm)):
            self._look_back(self.idle.rpm)
        else:
            self._follow(len(self.history.times) - 1, self.idle.rpm)

    def tick(self, time_s: float) -> None:
        if self.press_s is not None and self.release_s is not None:
            end_s = self.release_s + self._profile.timing.peak_after_release_s
            if time_s >= end_s:
                self._close(end_s)

    def _look_back(self, idle_rpm: float) -> None:
        """Idle has just become known: find what happened before, unless that was only the engine starting."""
        self._trough_rpm = idle_rpm
        since_s = self.idle.since_s if self._was_stopped else self._earliest_s
        for index in self.history.indices(since_s, math.inf):
            self._follow(index, idle_rpm)
            self.tick(self.history.times[index])

    def _threshold(self, idle_rpm: float) -> float:
        return max(idle_rpm * self._detection.over_idle_ratio, idle_rpm + self._detection.over_idle_rpm)

    def _level(self, part: float) -> float:
        return self._base_rpm + part * (self._top_rpm - self._base_rpm)

    def _follow(self, index: int, idle_rpm: float) -> None:
        rpm = self.history.values[index]
        climbing = rpm > self._trough_rpm + self._detection.over_idle_rpm and rpm > self._threshold(idle_rpm)
        if self.press_s is None:
            if climbing:
                self._open(index, idle_rpm)
        elif self.release_s is not None and climbing and self._trough_rpm < self._level(0.5):
            next_press_s, _ = self._press(self.history.times[index], self.release_s)
            self._close(next_press_s, speed_lost=self._trough_rpm < self._detection.idle_rpm[0] / 2)
            self._open(index, idle_rpm)
        elif rpm >= self._level(RELEASE):
            self._top_rpm, self.release_s = max(self._top_rpm, rpm), None
        elif self.release_s is None:
            self.release_s, self._trough_rpm = self.history.crossing_s(index - 1, self._level(RELEASE)), rpm
        if rpm < self._trough_rpm:
            self._trough_rpm = rpm

    def _open(self, index: int, idle_rpm: float) -> None:
        self._base_rpm, self._top_rpm = idle_rpm, self.history.values[index]
        self._opened_s, self.release_s = self.history.times[index], None
        self.press_s, _ = self._press(self._opened_s, self._earliest_s)

    def _press(self, before_s: float, earliest_s: float) -> tuple[float, bool]:
        """When speed last left idle, and whether that was seen. If it never got down to idle, its lowest point."""
        history, level = self.history, self._level(PRESS)
        span = history.indices(earliest_s, before_s)
        index = next((index for index in reversed(span) if history.values[index] <= level), None)
        if index is None or index + 1 == len(history.times):
            return history.times[min(span, key=history.values.__getitem__)], False
        gap_s = round(history.times[index + 1] - history.times[index], 6)
        seen = gap_s <= self._profile.void.gap_over_s and history.values[index] >= self._detection.idle_rpm[0] / 2
        return history.crossing_s(index, level), seen

    def _close(self, end_s: float, *, speed_lost: bool = False) -> None:
        assert self.release_s is not None
        history = self.history
        # At a slow press the cycle may open below 5 % of its final rise, so look back from the top.
        top = next(i for i in history.indices(self._opened_s, math.inf) if history.values[i] >= self._level(TOP))
        press_s, seen = self._press(history.times[top], self._earliest_s)
        rise_s = max(0.0, history.crossing_s(max(0, top - 1), self._level(TOP)) - press_s)
        seen &= not speed_lost
        self.ended.append(Span(press_s, self.release_s, end_s, seen, self._base_rpm, self._top_rpm, rise_s))
        self.press_s, self._earliest_s = None, self.release_s
