"""Finds cycles in the smoke alone, for a station with no speed signal. It cannot tell how the pedal was pressed.

Between cycles, the finder follows the floor of the smoke and how far the smoke wanders above it. A cycle opens when the
smoke stands well clear of both, and closes once no valid cycle could still be going on and the smoke is half gone.
A puff that is much smaller than the ones before it is a blip of the pedal. One that is smaller, and too soon for a new
cycle, is the puff that some engines give as the pedal comes up. Neither opens a cycle.
"""

import math
from collections import deque

from ..series import Despiker
from .cycles import Span
from .profile import SmokeProfile

_FLOOR_RISES_IN_S = 5.0  # the floor follows K down at once, and up this slowly
_WANDER_LEARNED_IN_S = 5.0
_TIMES_WANDER = 5.0  # a puff stands this many times as far above the floor as the idle smoke does on average
_MOST_OVER_FLOOR_PER_M = 0.4  # a puff doubles the idle smoke, or adds this much to it
_BLIP = 0.15  # of the lesser of the last two puffs: the first press can blow out many times the smoke of the rest
_LATEST_RELEASE_S = 2.25
_TOLD_APART_S = 6.5  # where a method asks for no rest, the smoke alone cannot tell quicker cycles from noise
_LONGEST_S = 30.0  # smoke that stays up this long is a new floor


class Puffs:
    def __init__(self, profile: SmokeProfile) -> None:
        self._detection = profile.detection
        timing, void = profile.timing, profile.void
        # The pedal is taken to come up some time after the prompt to release it.
        self._pressed_s = min(timing.pressed_s[1], timing.release_prompt_after_s + _LATEST_RELEASE_S)
        # A second hump within this time belongs to the same cycle: no valid cycle can start so soon.
        least_cycle_s = void.pressed_under_s + void.rest_under_s if void.rest_under_s else _TOLD_APART_S
        self._shortest_s = min(self._pressed_s + timing.peak_after_release_s, least_cycle_s)
        self._despiker = Despiker()
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open cycle; None if none is open
        self.release_s: float | None = None  # assumed, not seen
        self._k = 0.0
        self._floor = 0.0
        self._top = 0.0
        self._wander = 0.0
        self._rises = deque([0.0, 0.0], maxlen=2)  # of the last two puffs
        self._release_puff_until_s = -math.inf
        self._in_release_puff = False
        self._first_s = self._time_s = self._quiet_s = math.nan

    def add(self, time_s: float, k: float) -> None:
        if (sample := self._despiker.add(time_s, k)) is None:
            return
        time_s, k = sample
        if math.isnan(self._first_s):
            self._first_s = self._time_s = self._quiet_s = time_s
            self._floor = k
        if self.press_s is None:
            self._watch_floor(time_s, k)
        self._top = max(self._top, k)
        self._k = k
        self._time_s = time_s

    def tick(self, time_s: float) -> None:
        if self.press_s is None:
            return
        age_s = time_s - self.press_s
        if age_s >= self._pressed_s:
            self.release_s = self.press_s + self._pressed_s
        if age_s >= self._shortest_s and self._k <= (self._floor + self._top) / 2:
            self.ended.append(Span(self.press_s, self.release_s or time_s, time_s, self.press_s > self._first_s))
            self._rises.append(self._top - self._floor)
            self._release_puff_until_s = self.press_s + self._detection.release_puff_within_s
            self._in_release_puff = True  # one may be rising just now
        elif age_s >= _LONGEST_S:
            self._floor = self._k
        else:
            return
        self.press_s = None
        self._quiet_s = self._time_s

    def end(self) -> None:
        """No more smoke will come. Nothing is held back here."""

    def _watch_floor(self, time_s: float, k: float) -> None:
        step_s, over = time_s - self._time_s, k - self._floor
        clear = max(
            self._detection.smoke_rise_per_m, _TIMES_WANDER * self._wander, min(self._floor, _MOST_OVER_FLOOR_PER_M)
        )
        least = max(clear, _BLIP * min(self._rises))
        # A hump that began in the time for a release puff is held to that measure until it is gone.
        self._in_release_puff = time_s < self._release_puff_until_s or (self._in_release_puff and over > least)
        if self._in_release_puff:
            least = max(least, self._detection.release_puff_under * self._rises[-1])
        if over > least:
            self.press_s = self._quiet_s
            self.release_s = None
            self._top = k
            return
        if over <= clear / 2 or k < self._k:
            self._quiet_s = time_s
        if not self._in_release_puff:
            learned_in_s = max(1.0, min(_WANDER_LEARNED_IN_S, time_s - self._first_s))
            self._wander += (min(max(0.0, over), clear / 2) - self._wander) * min(1.0, step_s / learned_in_s)
        self._floor = min(k, self._floor + over * min(1.0, step_s / _FLOOR_RISES_IN_S))
