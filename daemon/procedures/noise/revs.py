"""Finds runs in the engine's speed.

Each speed goes through three stages, and each may hold it back for a moment:

1. `SpeedCleaner` leaves out a tachometer's glitches.
2. A median of three removes the noise of a fast signal. A slow signal skips this, as it would lose its overshoot.
3. `_follow` learns the idle speed, and follows the run that is open.

A run opens when the speed passes a threshold well above idle. It closes when the speed is back at idle, has stopped
falling under the threshold, or rises again for the next press. `_close` then puts a `Span` in `ended`, with the faults
of the driving. A blip that came nowhere near the target leaves no span.

The run's hold is its last stretch within the target band, because the run-down must start from the target. A speed over
the band cancels the stretch before it, so an overshoot is never part of a hold. If the last stretch is too short, the
run is dropped, whatever came before.

A zero within a run is taken for a silent sensor, such as an injector clamp while the fuel is cut. The run stays open
until the sensor speaks again.

All times here are those of the speed signal, which may be late. `window.py` moves them onto the sound meter's clock.
"""

import math
from collections import deque
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise
from statistics import median, median_low
from typing import NamedTuple

from ....config.notices import Notice
from ...documents import GaugeJson
from ...metrology.decisions import at_most
from ..idle import IdleLearner
from ..series import Despiker, Series
from ..speed import SpeedCleaner
from .profile import NoiseProfile
from .runs import Hold, Span

SLOWEST_S = 1.0  # between readings; at a wider spacing, a whole hold could pass unseen
_FEW_SPEEDS = 4
_BACK_AT_IDLE = 0.03  # of the rise from idle to the target
_NOISY_UNDER_S = 0.15  # a median of three smooths speeds that come faster; of slower ones it would cut the overshoot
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

    def as_json(self) -> GaugeJson:
        return {"target_rpm": self.target_rpm, "low_rpm": self.low_rpm, "high_rpm": self.high_rpm}

    def holds(self, rpm: float) -> bool:
        return self.low_rpm <= rpm <= self.high_rpm

    def nearest(self, rpm: float) -> float:
        return min(max(rpm, self.low_rpm), self.high_rpm)


class Revs:
    def __init__(self, profile: NoiseProfile, band: Band) -> None:
        self._profile = profile
        self.band = band
        self._cleaner = SpeedCleaner(profile.doubts.speed_glitch_s)
        self._despiker = Despiker()
        self._unsmoothed = 0.0  # the sample that the despiker holds back
        self.arrivals = Series()  # as they came
        self.history = Series()  # as they are believed
        self.stopped_s = -math.inf  # when the engine was last seen not to run
        self._silent_s: float | None = None  # since when the sensor is silent
        self._fell_silent_s: float | None = None  # the last time that it did, in the open run
        detection = profile.detection
        self.idle = IdleLearner(detection.lowest_idle_rpm, min(detection.highest_idle_rpm, 0.8 * band.target_rpm))
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open run
        self.hold_since_s: float | None = None  # while speed is in the band
        self._stretch: tuple[float, float] | None = None  # when it last entered the band and left it
        self._entries = 0  # into the band, in the open run
        self._low = (0.0, math.inf)  # the time and speed of the last real fall, once under the threshold

    def add(self, time_s: float, rpm: float) -> None:
        self.arrivals.add(time_s, rpm)
        for sample in self._cleaner.add(time_s, rpm):
            self._smooth(*sample)

    def end(self) -> None:
        """The data ran out. A run-down that was all but over is whole."""
        for sample in self._cleaner.flush():
            self._smooth(*sample)
        if self.press_s is None:
            return
        if self._silent_s is not None:
            self._close(self.history.times[-1], vanished=True)
        else:
            self._close(self.history.times[-1], cut=self.history.values[-1] > self._idle_plus(0.1))

    def forget_before(self, time_s: float) -> None:
        self.arrivals.forget_before(time_s)
        self.history.forget_before(time_s)

    def stay_above_s(self, rpm: float, span: Span) -> float:
        """The longest that the engine can have stayed above this speed, around the hold."""
        assert span.hold is not None
        history, hold = self.history, span.hold
        rise = reversed(history.indices(-math.inf, hold.entered_s))
        fall = history.indices(hold.left_s, math.inf)
        from_s = next((history.times[i] for i in rise if history.values[i] < rpm), -math.inf)
        to_s = hold.silent_s or next((history.times[i] for i in fall if history.values[i] < rpm), math.inf)
        # A log that shows next to nothing of the rise and the fall may repeat each speed for longer than it seems to.
        on_the_way = {each for each in history.between(span.press_s, span.end_s) if each < rpm}
        step_s = max(hold.step_s, SLOWEST_S) if len(on_the_way) < _FEW_SPEEDS else hold.step_s
        return to_s - from_s + step_s + (0.0 if hold.silent_s is None else _SETTLED_S)

    def _smooth(self, time_s: float, rpm: float) -> None:
        sample = self._despiker.add(time_s, rpm)
        unsmoothed, self._unsmoothed = self._unsmoothed, rpm
        if sample is not None:
            self._follow(sample[0], sample[1] if time_s - sample[0] < _NOISY_UNDER_S else unsmoothed)

    def _follow(self, time_s: float, rpm: float) -> None:
        if rpm < self._profile.detection.lowest_idle_rpm / 2:
            if self.press_s is not None:
                self._hear_silence(time_s)
                return
            self.stopped_s = time_s
        elif self._silent_s is not None:
            self._silent_s = None
            if self.band.holds(rpm):  # it was no run-down, and nobody knows what the engine did meanwhile
                self.hold_since_s = time_s
                self._fell_silent_s = None
        self.history.add(time_s, rpm)
        self.idle.add(time_s, rpm)
        pressed_again = rpm > max(self._threshold_rpm(), self._low[1] + _PEDAL * self.band.target_rpm)
        if self.press_s is not None and pressed_again:
            self._close(self._low[0])
        self._follow_hold(time_s, rpm)
        if rpm > self._threshold_rpm():
            if self.press_s is None:
                self.press_s, self._low = time_s, (time_s, math.inf)
        elif self.press_s is not None:
            self._run_down(time_s, rpm)

    def _hear_silence(self, time_s: float) -> None:
        if self._silent_s is None:
            self._silent_s = self._fell_silent_s = time_s
            self.hold_since_s = None
        elif time_s - self._silent_s > self._profile.doubts.speed_silent_s:
            self._close(self.history.times[-1], vanished=True)

    def _follow_hold(self, time_s: float, rpm: float) -> None:
        """A tachometer flickers across the band's edge as speed passes it. That does not start a new hold."""
        history, band, detection = self.history, self.band, self._profile.detection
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
            return _OPENS_BY * self.band.target_rpm
        return min(self._idle_plus(0.5), max(idle_rpm * detection.over_idle_ratio, idle_rpm + detection.over_idle_rpm))

    def _idle_plus(self, part: float) -> float:
        idle_rpm = self.idle.rpm or 0.0
        return idle_rpm + part * (self.band.target_rpm - idle_rpm)

    def _run_down(self, time_s: float, rpm: float) -> None:
        if rpm <= self._idle_plus(_BACK_AT_IDLE):
            self._close(time_s)
        elif rpm < self._low[1] - _FALLING * self.band.target_rpm:
            self._low = (time_s, rpm)
        elif time_s - self._low[0] >= _SETTLED_S:
            self._close(self._low[0])

    def _close(self, end_s: float, *, cut: bool = False, vanished: bool = False) -> None:
        assert self.press_s is not None
        press_s, self.press_s, stretch = self.press_s, None, self._stretch
        wavered, self._stretch, self._entries = self._entries > 2, None, 0  # twice is through the band and back
        silent_s = self._fell_silent_s
        self._silent_s = self._fell_silent_s = None
        history, band, rule = self.history, self.band, self._profile.hold
        span = history.indices(press_s, end_s)
        speeds = history.values[span.start : span.stop]
        entered_s, left_s = stretch or (end_s, end_s)
        stair_s = self._stair_s(span)
        hold_s = max(0.0, left_s - entered_s - stair_s)
        hold = None
        top_rpm = max(speeds)
        start_s, hold_rpm = press_s, median(rpm for rpm in speeds if rpm >= (1 - _PEDAL) * top_rpm)
        if stretch is None and top_rpm < self._threshold_rpm() + _PEDAL * band.target_rpm and not cut:
            return  # a blip, or a speed that wavered about the threshold
        if cut:
            faults = [Notice("run_cut")]
        elif vanished:
            faults = [Notice("run_speed_vanished")]
        elif at_most(rule.least_s, hold_s):
            hold_rpm = median(history.between(entered_s, left_s) or [hold_rpm])
            hold = self._hold(span, entered_s, left_s, stair_s, silent_s)
            start_s = max(entered_s, hold.release_s - (rule.counts_last_s or math.inf))
            faults = list(self._run_down_faults(left_s, end_s))
            if start_s <= history.times[0]:
                faults.append(Notice("run_start_unseen"))
        elif not (wavered or band.holds(hold_rpm)):
            faults = [Notice("run_off_speed", rpm=round(hold_rpm), **self._limits())]
        else:
            faults = [
                Notice("run_not_held", hold_s=math.floor(hold_s * 100) / 100, least_s=rule.least_s, **self._limits())
            ]
        self.ended.append(Span(press_s, start_s, end_s, hold_s, hold_rpm, faults, hold))

    def _stair_s(self, span: range) -> float:
        """For how long a log repeats each speed. The repeats prove nothing, so a hold is shorter by as much."""
        history = self.history
        stairs = [list(same) for rpm, same in groupby(span, history.values.__getitem__) if not self.band.holds(rpm)]
        return median_low([history.times[stair[-1]] - history.times[stair[0]] for stair in stairs] or [0.0])

    def _hold(self, span: range, entered_s: float, left_s: float, stair_s: float, silent_s: float | None) -> Hold:
        history = self.history
        spacings_s = [later - earlier for earlier, later in pairwise(history.times[span.start : span.stop])]
        outside = max(0, history.indices(entered_s, left_s).start - 1)
        overshot = history.values[outside] > self.band.high_rpm
        if silent_s is not None and not 0 <= silent_s - left_s <= self._profile.void.release_over_s:
            silent_s = None
        step_s = stair_s + median_low(spacings_s or [0.0])
        release_s = self._release_s(entered_s, left_s) - stair_s
        return Hold(history.times[outside] - stair_s, entered_s, release_s, left_s, step_s, overshot, silent_s)

    def _limits(self) -> dict[str, int]:
        return {"low_rpm": round(self.band.low_rpm), "high_rpm": round(self.band.high_rpm)}

    def _release_s(self, entered_s: float, left_s: float) -> float:
        """The pedal came up before speed left the band: when speed was last as high as over the hold's last second."""
        history = self.history
        span = history.indices(max(entered_s, left_s - 1.0), left_s)
        if not span:
            return left_s
        level_rpm = median(history.values[span.start : span.stop]) - _LEVEL * self.band.target_rpm
        return next(history.times[i] for i in reversed(span) if history.values[i] >= level_rpm)

    def _run_down_faults(self, left_s: float, end_s: float) -> Iterator[Notice]:
        history, pedal_rpm = self.history, _PEDAL * self.band.target_rpm
        span = history.indices(left_s, end_s)
        speeds = history.values[span.start : span.stop]
        fallen = next((i for i in span if history.values[i] < self.band.target_rpm - pedal_rpm), None)
        lingered_s = 0.0 if fallen is None else history.times[fallen - 1] - left_s
        revived = any(rpm > lowest + pedal_rpm for rpm, lowest in zip(speeds, accumulate(speeds, min), strict=True))
        if revived or lingered_s > self._profile.void.release_over_s:
            yield Notice("run_not_released")
