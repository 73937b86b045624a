"""Finds cycles in the smoke alone, for a station with no speed signal. It cannot tell how the pedal was pressed."""

import math
from collections import deque

from ..series import Despiker
from .cycles import Span
from .profile import SmokeProfile

_FLOOR_RISES_IN_S = 5.0  # the floor follows K down at once, and up this slowly
_NOISE_FACTOR = 6.0  # a puff stands this many mean steps of the idle signal above the floor
_PART_OF_LAST_PUFF = 0.15  # anything smaller is a blip of the pedal
_LONGEST_S = 30.0  # smoke that stays up this long is a new floor


class Puffs:
    def __init__(self, profile: SmokeProfile) -> None:
        self._least_rise = profile.detection.smoke_rise_per_m
        self._pressed_s = profile.timing.pressed_s[1]  # so that the prompt to release comes first
        # A second hump within this time belongs to the same cycle: no valid cycle can start so soon.
        self._shortest_s = min(
            self._pressed_s + profile.timing.peak_after_release_s,
            profile.void.pressed_under_s + profile.void.rest_under_s,
        )
        self._despiker = Despiker()
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open cycle; None if none is open
        self.release_s: float | None = None  # assumed, not seen
        self._floor = self._top = self._k = 0.0
        self._last_rise = 0.0
        self._cycle_s = profile.timing.pressed_s[0] + profile.timing.rest_s[0]
        self._last_rise_until_s = math.inf
        self._noise, self._steps = 0.0, 0
        self._first_s = self._time_s = self._quiet_s = math.nan

    def add(self, time_s: float, k: float) -> None:
        if (sample := self._despiker.add(time_s, k)) is None:
            return
        time_s, k = sample
        if math.isnan(self._first_s):
            self._first_s = self._time_s = self._quiet_s = time_s
            self._floor = self._k = k
        if self.press_s is None:
            self._watch_floor(time_s, k)
        self._top, self._k, self._time_s = max(self._top, k), k, time_s

    def tick(self, time_s: float) -> None:
        if self.press_s is None:
            return
        age_s = time_s - self.press_s
        if age_s >= self._pressed_s:
            self.release_s = self.press_s + self._pressed_s
        if age_s >= self._shortest_s and self._k <= (self._floor + self._top) / 2:
            self.ended.append(Span(self.press_s, self.release_s or time_s, time_s, self.press_s > self._first_s))
            # The first press can blow out many times the smoke of the rest, so it is no measure of the next cycle.
            self._last_rise_until_s = math.inf if self._last_rise else self.press_s + self._cycle_s
            self._last_rise = self._top - self._floor
        elif age_s < _LONGEST_S:
            return
        self.press_s, self._floor, self._quiet_s = None, self._k, self._time_s

    def _watch_floor(self, time_s: float, k: float) -> None:
        blip = _PART_OF_LAST_PUFF * self._last_rise if time_s < self._last_rise_until_s else 0.0
        threshold = max(self._least_rise, _NOISE_FACTOR * self._noise, blip)
        if k > self._floor + threshold:
            self.press_s, self.release_s, self._top = self._quiet_s, None, k
            return
        if k <= self._floor + threshold / 2:
            self._quiet_s = time_s
            self._steps = min(self._steps + 1, 50)
            self._noise += (2 * max(0.0, k - self._k) - self._noise) / self._steps  # a decay is not noise
        self._floor = min(k, self._floor + (k - self._floor) * min(1.0, (time_s - self._time_s) / _FLOOR_RISES_IN_S))
