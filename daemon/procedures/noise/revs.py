"""Finds runs in the engine's speed.

A run opens when speed is well above idle, and closes when it is back there. Its hold is the last stretch within the
target band, since the run-down must start from the target. A stretch that is too short drops the run, whatever
came before it.
"""

import math
from collections import deque
from collections.abc import Iterator
from itertools import accumulate
from statistics import median
from typing import NamedTuple

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..idle import IdleLearner
from ..series import Despiker, Series
from .profile import NoiseProfile
from .runs import Span

_BACK_AT_IDLE = 0.03  # of the rise from idle to the target
_SETTLED_S = 0.5  # speed that has not fallen for this long has found a new idle

# Parts of the target speed.
_OPENS_BY = 0.75  # however high idle is, or if it is not yet known
_FALLING = 0.01
_LEVEL = 0.0025
_PEDAL = 0.1  # a change that only the pedal can cause


class Band(NamedTuple):
    target_rpm: float
    low_rpm: float
    high_rpm: float

    @classmethod
    def around(cls, target_rpm: float, within: float) -> "Band":
        return cls(*(round(target_rpm * part, 6) for part in (1, 1 - within, 1 + within)))

    def holds(self, rpm: float) -> bool:
        return self.low_rpm <= rpm <= self.high_rpm

    def nearest(self, rpm: float) -> float:
        return min(max(rpm, self.low_rpm), self.high_rpm)


class Revs:
    def __init__(self, profile: NoiseProfile, band: Band) -> None:
        self._profile, self._band = profile, band
        self._despiker = Despiker()
        self.history = Series()
        detection = profile.detection
        self.idle = IdleLearner(detection.lowest_idle_rpm, min(detection.highest_idle_rpm, 0.8 * band.target_rpm))
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open run
        self.hold_since_s: float | None = None  # while speed is in the band
        self._stretch: tuple[float, float] | None = None  # when it last entered the band and left it
        self._entries = 0  # into the band, in the open run
        self._low = (0.0, math.inf)  # the time and speed of the last real fall, once under the threshold

    def add(self, time_s: float, rpm: float) -> None:
        if (sample := self._despiker.add(time_s, rpm)) is None:
            return
        time_s, rpm = sample
        self.history.add(time_s, rpm)
        self.idle.add(time_s, rpm)
        pressed_again = rpm > max(self._threshold_rpm(), self._low[1] + _PEDAL * self._band.target_rpm)
        if self.press_s is not None and pressed_again:
            self._close(self._low[0])
        self._follow_hold(time_s, rpm)
        if rpm > self._threshold_rpm():
            if self.press_s is None:
                self.press_s, self._low = time_s, (time_s, math.inf)
        elif self.press_s is not None:
            self._run_down(time_s, rpm)

    def end(self) -> None:
        """The data ran out. A run-down that was all but over is whole."""
        if self.press_s is not None:
            self._close(self.history.times[-1], cut=self.history.values[-1] > self._idle_plus(0.1))

    def _follow_hold(self, time_s: float, rpm: float) -> None:
        """A tachometer flickers across the band's edge as speed passes it. That does not start a new hold."""
        history, band, detection = self.history, self._band, self._profile.detection
        before = max(0, len(history.times) - 2)
        if band.holds(rpm):
            if self.hold_since_s is None:
                self._entries += 1
                self.hold_since_s = history.crossing_s(before, band.nearest(history.values[before]))
            self._stretch = (self.hold_since_s, time_s)
        elif self.hold_since_s is not None and self._stretch:
            if band.holds(history.values[before]):
                self._stretch = (self.hold_since_s, history.crossing_s(before, band.nearest(rpm)))
            far = abs(rpm - band.nearest(rpm)) > detection.flicker * band.target_rpm
            if far or time_s - self._stretch[1] > detection.flicker_s:
                self.hold_since_s = None
        if rpm > band.high_rpm and self.hold_since_s is None:
            self._stretch = None

    def _threshold_rpm(self) -> float:
        idle_rpm, detection = self.idle.rpm, self._profile.detection
        if idle_rpm is None:
            return _OPENS_BY * self._band.target_rpm
        return min(self._idle_plus(0.5), max(idle_rpm * detection.over_idle_ratio, idle_rpm + detection.over_idle_rpm))

    def _idle_plus(self, part: float) -> float:
        idle_rpm = self.idle.rpm or 0.0
        return idle_rpm + part * (self._band.target_rpm - idle_rpm)

    def _run_down(self, time_s: float, rpm: float) -> None:
        if rpm <= self._idle_plus(_BACK_AT_IDLE):
            self._close(time_s)
        elif rpm < self._low[1] - _FALLING * self._band.target_rpm:
            self._low = (time_s, rpm)
        elif time_s - self._low[0] >= _SETTLED_S:
            self._close(self._low[0])

    def _close(self, end_s: float, *, cut: bool = False) -> None:
        assert self.press_s is not None
        press_s, self.press_s, stretch = self.press_s, None, self._stretch
        wavered, self._stretch, self._entries = self._entries > 2, None, 0  # twice is through the band and back
        history, band, rule = self.history, self._band, self._profile.hold
        span = history.indices(press_s, end_s)
        speeds = history.values[span.start : span.stop]
        entered_s, left_s = stretch or (end_s, end_s)
        hold_s = left_s - entered_s
        top_rpm = max(speeds)
        start_s, hold_rpm = press_s, median(rpm for rpm in speeds if rpm >= (1 - _PEDAL) * top_rpm)
        if stretch is None and top_rpm < self._threshold_rpm() + _PEDAL * band.target_rpm and not cut:
            return  # a blip, or a speed that wavered about the threshold
        if cut:
            faults = [Notice("run_cut")]
        elif speeds[-1] < self._profile.detection.lowest_idle_rpm / 2:
            faults = [Notice("run_speed_vanished")]
        elif at_most(rule.least_s, hold_s):
            hold_rpm = median(history.between(entered_s, left_s) or [hold_rpm])
            start_s = max(entered_s, self._release_s(entered_s, left_s) - (rule.counts_last_s or math.inf))
            faults = list(self._run_down_faults(left_s, end_s))
            if start_s <= history.times[0]:
                faults.append(Notice("run_start_unseen"))
        elif not (wavered or band.holds(hold_rpm)):
            faults = [Notice("run_off_speed", rpm=round(hold_rpm), **self._limits())]
        else:
            faults = [
                Notice("run_not_held", hold_s=math.floor(hold_s * 100) / 100, least_s=rule.least_s, **self._limits())
            ]
        self.ended.append(Span(press_s, start_s, end_s, hold_s, hold_rpm, faults))

    def _limits(self) -> dict[str, int]:
        return {"low_rpm": round(self._band.low_rpm), "high_rpm": round(self._band.high_rpm)}

    def _release_s(self, entered_s: float, left_s: float) -> float:
        """The pedal came up before speed left the band: when speed was last as high as over the hold's last second."""
        history = self.history
        span = history.indices(max(entered_s, left_s - 1.0), left_s)
        if not span:
            return left_s
        level_rpm = median(history.values[span.start : span.stop]) - _LEVEL * self._band.target_rpm
        return next(history.times[i] for i in reversed(span) if history.values[i] >= level_rpm)

    def _run_down_faults(self, left_s: float, end_s: float) -> Iterator[Notice]:
        history, pedal_rpm = self.history, _PEDAL * self._band.target_rpm
        span = history.indices(left_s, end_s)
        speeds = history.values[span.start : span.stop]
        fallen = next((i for i in span if history.values[i] < self._band.target_rpm - pedal_rpm), None)
        lingered_s = 0.0 if fallen is None else history.times[fallen - 1] - left_s
        revived = any(rpm > lowest + pedal_rpm for rpm, lowest in zip(speeds, accumulate(speeds, min), strict=True))
        if revived or lingered_s > self._profile.void.release_over_s:
            yield Notice("run_not_released")
