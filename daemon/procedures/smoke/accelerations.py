"""Finds cycles in the engine's speed.

The speed is first cleaned of a tachometer's glitches. A reading near zero is not a speed at all: the engine has
stopped, or the sensor is silent, as an injector clamp is while the fuel is cut.

A cycle opens once speed is well above idle, since operators blip the pedal between cycles. It is released once speed
has fallen well down again, or the sensor has gone silent, and it closes a few seconds later. If speed climbs again
meanwhile, that is a new cycle where it had come back near idle, and otherwise more of the same one.

A governor overshoots, so a cycle's top speed is that of its plateau. The press is where speed passes 5 % of the rise
to the plateau, and the release is where it last falls through 90 %. These are read from the history afterwards.
"""

import math
from collections import deque
from itertools import pairwise
from statistics import median

from ..idle import IdleLearner
from ..series import Despiker, Series
from ..speed import SpeedCleaner
from .cycles import Pedal, Span
from .profile import SmokeProfile
from .shapes import noise_of

# Parts of the rise from idle to the plateau.
PRESS, TOP, RELEASE = 0.05, 0.95, 0.90
_SHELF, _SHELF_UNDER = 0.06, 0.8  # a shelf gains less than the first, and lies under the second
_CLIMB_FROM = 0.15  # clear of a hunting idle

# Parts of the rise from idle to the highest speed, which may be an overshoot.
_NEAR_IDLE = 0.25
_FALLEN = 0.6
_NEAR_TOP = 0.7

_STILL_CLIMBING = 1.03  # times the speed at the last gain; more than a governor hunts
_STOPPED_S = 2.0  # a shorter spell at zero is more likely the tachometer's fault than the engine's
_RUN_DOWN_S = 6.0  # the longest that a sensor may be silent after a release, with the engine still running
_IDLE_SHOWN_S = 2.0  # an idle that lasted this long is one that the engine has shown it can hold
_LEAST_DIP_RPM = 70.0
_SURE_DIP_RPM = 200.0  # no sensor's noise is as large
_TIMES_NOISE = 12.0  # of the despiked speed, which is far smoother than the sensor's
_LOST_OVER_INTERVALS = 1.8
_LONGEST_REFRESH = 3.0  # times the usual one: OBD replies come unevenly
_LONGEST_PLATEAU_S = 30.0
_SLOWEST_START = 0.35  # the time from 5 % to 15 % of the rise, as a part of the time from there to the top


class Accelerations:
    def __init__(self, profile: SmokeProfile) -> None:
        self._profile = profile
        self._detection = profile.detection
        self._silent_under_rpm = profile.detection.idle_rpm[0] / 2
        self._cleaner = SpeedCleaner(profile.detection.speed_glitch_s)
        self._despiker = Despiker()
        self.history = Series()  # the believable speeds of a running engine
        self.idle = IdleLearner(*profile.detection.idle_rpm)
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open cycle, provisional; None if none is open
        self.release_s: float | None = None  # of the open cycle, or else of the last one
        self.climbed_s = 0.0  # when the open cycle last gained speed, so that its governor has held it since
        self._climbed_rpm = 0.0
        self._lowest_idle_rpm = math.inf
        self._base_rpm = 0.0
        self._highest_rpm = 0.0  # of the open cycle
        self._plateau_rpm = 0.0  # of the open cycle, once it is released
        self._opened_s = 0.0
        self._trough_rpm = 0.0  # the lowest speed since the release
        self._earliest_s = -math.inf  # no press lies before the previous release
        self._was_stopped = False

    def add(self, time_s: float, rpm: float) -> None:
        for sample in self._cleaner.add(time_s, rpm):
            if steadied := self._despiker.add(*sample):
                self._take(*steadied)

    def tick(self, time_s: float) -> None:
        if self.press_s is not None and self.release_s is not None:
            end_s = self.release_s + self._profile.timing.peak_after_release_s
            if time_s >= end_s:
                self._close(end_s)

    def end(self) -> None:
        """No more speeds will come."""
        for sample in self._cleaner.flush():
            if steadied := self._despiker.add(*sample):
                self._take(*steadied)

    def _take(self, time_s: float, rpm: float) -> None:
        if rpm < self._silent_under_rpm:
            self._note_silence(time_s)
            return
        self.history.add(time_s, rpm)
        idle = self.idle
        believed_rpm = idle.rpm
        if self.press_s is None or self.release_s is not None:
            idle.add(time_s, rpm)
        if (idle_rpm := idle.rpm) is None:
            return
        if idle_rpm < self._lowest_idle_rpm and time_s - idle.since_s >= _IDLE_SHOWN_S:
            self._lowest_idle_rpm = idle_rpm
        if believed_rpm is None or (
            believed_rpm > idle_rpm and self.release_s is None and believed_rpm > self._threshold(idle_rpm)
        ):
            self._look_back(idle_rpm)
        else:
            self._follow(time_s, rpm, idle_rpm)

    def _note_silence(self, time_s: float) -> None:
        last_heard_s = self.history.times[-1] if self.history else -math.inf
        if self.press_s is not None:
            if self.release_s is None:
                self._release(last_heard_s)
                self._trough_rpm = math.inf
        elif time_s - last_heard_s >= _STOPPED_S and time_s - self._earliest_s >= _RUN_DOWN_S:
            self.idle.forget()
            self._was_stopped = True

    def _look_back(self, idle_rpm: float) -> None:
        """Idle has just become known: find what happened before, unless that was only the engine starting."""
        history = self.history
        self._trough_rpm = idle_rpm
        since_s = self.idle.since_s if self._was_stopped else self._earliest_s
        for index in history.indices(since_s, math.inf):
            self._follow(history.times[index], history.values[index], idle_rpm)
            self.tick(history.times[index])

    def _threshold(self, idle_rpm: float) -> float:
        return max(idle_rpm * self._detection.over_idle_ratio, idle_rpm + self._detection.over_idle_rpm)

    def _level(self, part: float, top_rpm: float) -> float:
        return self._base_rpm + part * (top_rpm - self._base_rpm)

    def _follow(self, time_s: float, rpm: float, idle_rpm: float) -> None:
        if self.press_s is not None and self.release_s is None:
            if rpm > self._highest_rpm:
                self._highest_rpm = rpm
                if rpm > _STILL_CLIMBING * self._climbed_rpm:
                    self.climbed_s, self._climbed_rpm = time_s, rpm
            elif rpm < self._level(_FALLEN, self._highest_rpm):
                self._release(time_s)
                self._trough_rpm = rpm
            return
        climbing = rpm > self._trough_rpm + self._detection.over_idle_rpm and rpm > self._threshold(idle_rpm)
        if self.press_s is None or self.release_s is None:
            if climbing:
                self._open(time_s, rpm, idle_rpm)
        elif climbing and self._trough_rpm < self._level(_NEAR_IDLE, self._highest_rpm):
            self._close(self._leaving_idle(self._plateau_rpm, time_s, self.release_s)[0])
            self._open(time_s, rpm, idle_rpm)
        elif rpm >= self._level(_NEAR_TOP, self._highest_rpm):
            self._highest_rpm = max(self._highest_rpm, rpm)
            self.release_s = None
        if rpm < self._trough_rpm:
            self._trough_rpm = rpm

    def _open(self, time_s: float, rpm: float, idle_rpm: float) -> None:
        self._base_rpm = idle_rpm
        self._highest_rpm = rpm
        self._opened_s = time_s
        self.climbed_s, self._climbed_rpm = time_s, rpm
        self.release_s = None
        self.press_s, _ = self._leaving_idle(rpm, time_s, self._earliest_s)

    def _release(self, time_s: float) -> None:
        """Speed has come down, or its sensor is silent: find the plateau, and when speed left it."""
        history = self.history
        span = history.indices(max(self._opened_s, time_s - _LONGEST_PLATEAU_S), time_s)
        speeds = history.values[span.start : span.stop]
        near_top_rpm = self._level(_NEAR_TOP, max(speeds))
        about_rpm = median([rpm for rpm in speeds if rpm >= near_top_rpm] or speeds)
        without_flanks_rpm = self._level(TOP, about_rpm)
        self._plateau_rpm = median([rpm for rpm in speeds if rpm >= without_flanks_rpm] or speeds)
        level_rpm = min(self._plateau_rpm, self._level(RELEASE, self._plateau_rpm))
        last = next(index for index in reversed(span) if history.values[index] >= level_rpm)
        self.release_s = history.crossing_s(last, level_rpm) if last < span[-1] else history.times[last]

    def _leaving_idle(self, top_rpm: float, before_s: float, earliest_s: float) -> tuple[float, bool]:
        """When speed last left idle, and whether that was seen. If it never got down to idle, its lowest point."""
        history, level_rpm = self.history, self._level(PRESS, top_rpm)
        span = history.indices(earliest_s, before_s)
        index = next((index for index in reversed(span) if history.values[index] <= level_rpm), None)
        if index is None or index + 1 == len(history.times):
            return history.times[min(span, key=history.values.__getitem__)], False
        gap_s = history.times[index + 1] - history.times[index]
        return history.crossing_s(index, level_rpm), gap_s <= self._profile.void.speed_gap_over_s

    def _close(self, end_s: float) -> None:
        assert self.release_s is not None
        history, plateau_rpm = self.history, self._plateau_rpm
        # At a slow press the cycle may open below 5 % of its final rise, so look back from the top.
        top_rpm = min(plateau_rpm, self._level(TOP, plateau_rpm))
        top = next(index for index in history.indices(self._opened_s, math.inf) if history.values[index] >= top_rpm)
        top_s = history.crossing_s(max(0, top - 1), top_rpm)
        press_s, seen = self._leaving_idle(plateau_rpm, history.times[top], self._earliest_s)
        climb_from_s = self._passing_s(_CLIMB_FROM, press_s, top)
        if seen:  # an idle that hunts passes 5 % by itself, some time before the press
            press_s = max(press_s, climb_from_s - _SLOWEST_START * (top_s - climb_from_s) - 0.1)
        climb_to_s = self._passing_s(RELEASE, press_s, top)
        rising_dip, held_dip = self._dips(history.between(press_s, self.release_s))
        pedal = Pedal(
            from_rpm=min(history.between(press_s - 1.0, press_s) or [self._base_rpm]),
            lowest_idle_rpm=min(self._lowest_idle_rpm, self._base_rpm),
            climb_s=climb_to_s - climb_from_s,
            climb_within_s=self._climb_within_s(climb_from_s, climb_to_s, end_s),
            rising_dip=rising_dip,
            held_dip=held_dip,
            shelf_s=self._shelf_s(climb_from_s, climb_to_s, end_s),
            blind_s=history.longest_gap_s(press_s, max(press_s, self.release_s)),
        )
        rise_s = max(0.0, top_s - press_s)
        speeds = self._base_rpm, plateau_rpm
        self.ended.append(Span(press_s, self.release_s, end_s, seen, *speeds, rise_s, pedal, self._highest_rpm))
        self.press_s = None
        self._earliest_s = self.release_s

    def _passing_s(self, part: float, press_s: float, top: int) -> float:
        """When speed last rose through a part of the rise, on its way to sample `top`."""
        history, level_rpm = self.history, self._level(part, self._plateau_rpm)
        first = max(0, history.indices(press_s, math.inf).start - 1)
        under = next((index for index in range(top, first - 1, -1) if history.values[index] < level_rpm), None)
        return press_s if under is None else max(press_s, history.crossing_s(under, level_rpm))

    def _climb_within_s(self, from_s: float, to_s: float, end_s: float) -> float:
        """How far the climb's time may be out. Samples that come evenly can be joined by lines with little error, but
        not a value that a log repeats until it is refreshed, nor the two ends of a gap."""
        history = self.history
        times = history.times
        changes = self._changes_s(from_s, end_s)
        waits = [later - earlier for earlier, later in pairwise(changes)]
        climbing = [wait_s for changed_s, wait_s in zip(changes, waits, strict=False) if changed_s < to_s]
        first = min(history.indices(from_s, math.inf).start, len(times) - 1)
        unrefreshed_s = max(median(waits or [0.0]), *climbing, times[first] - times[max(0, first - 1)])
        usual_s = history.part(from_s, end_s).interval_s()
        return usual_s / 6 + max(0.0, unrefreshed_s - usual_s) / 2

    def _shelf_s(self, from_s: float, to_s: float, end_s: float) -> float:
        """The longest time of the climb in which speed gained next to nothing, less what a slow refresh explains."""
        climb = self.history.part(from_s, to_s)
        gain_rpm = _SHELF * (self._plateau_rpm - self._base_rpm)
        under_rpm = self._level(_SHELF_UNDER, self._plateau_rpm)
        longest_s, first = 0.0, 0
        usual_s = self.history.part(from_s, end_s).interval_s()
        for index, (time_s, rpm) in enumerate(zip(climb.times, climb.values, strict=True)):
            if time_s - climb.times[index - 1] > _LOST_OVER_INTERVALS * usual_s:  # a glitch was left out here
                first = index
            while abs(rpm - climb.values[first]) > gain_rpm:
                first += 1
            if rpm < under_rpm:
                longest_s = max(longest_s, time_s - climb.times[first])
        waits = [later - earlier for earlier, later in pairwise(self._changes_s(from_s, end_s))]
        repeated_s = max(0.0, median(waits or [0.0]) - usual_s)
        return longest_s - _LONGEST_REFRESH * repeated_s

    def _changes_s(self, from_s: float, to_s: float) -> list[float]:
        """When the speed was refreshed with another value."""
        times, values = self.history.times, self.history.values
        return [times[i] for i in self.history.indices(from_s, to_s) if i and values[i] != values[i - 1]]

    def _dips(self, speeds: list[float]) -> tuple[float, float]:
        """The deepest fall that speed made up again, as a part of the rise: before it reached the top, and after."""
        reached_rpm = self._level(RELEASE, self._plateau_rpm)
        highest_rpm = lowest_rpm = 0.0
        deepest_rpm = {False: 0.0, True: 0.0}
        for rpm in speeds:
            if rpm < lowest_rpm:
                lowest_rpm = rpm
                continue
            reached = highest_rpm >= reached_rpm
            deepest_rpm[reached] = max(deepest_rpm[reached], min(rpm, highest_rpm) - lowest_rpm)
            if rpm >= highest_rpm:
                highest_rpm = lowest_rpm = rpm
        rise_rpm = max(self._plateau_rpm - self._base_rpm, self._detection.over_idle_rpm)
        noise_rpm = min(_SURE_DIP_RPM, max(_LEAST_DIP_RPM, _TIMES_NOISE * noise_of(speeds)))
        rising_rpm = deepest_rpm[False] if deepest_rpm[False] > noise_rpm else 0.0
        return rising_rpm / rise_rpm, deepest_rpm[True] / rise_rpm
