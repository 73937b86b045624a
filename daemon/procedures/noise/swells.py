"""Finds runs in the level alone, where there is no speed signal.

A run is a rise of the level, a stay near its top, and a fall. A running median hides bangs from the search, but
nothing here can tell the engine from any other lasting sound, nor check its speed.
"""

import math
from collections import deque
from statistics import median

from ..series import Series
from .profile import NoiseProfile
from .runs import Span

_SMOOTHED_S = 1.0
_EVERY_S = 0.1
_RUN_DOWN_S = 1.0  # after the level has fallen


class Swells:
    def __init__(self, profile: NoiseProfile, levels: Series) -> None:
        self._rise_db, self._least_s = profile.detection.level_rise_db, profile.hold.least_s
        self._levels = levels
        self.history = Series()  # smoothed
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open run
        self.hold_since_s: float | None = None  # while the level stays near its top
        self._top_db, self._trough_db = -math.inf, math.inf
        self._falling: Span | None = None

    def add(self, time_s: float) -> None:
        """A level has just joined `levels`."""
        middle_s = time_s - _SMOOTHED_S / 2
        if self.history and middle_s - self.history.times[-1] < _EVERY_S:
            return
        level_db = median(self._levels.between(time_s - _SMOOTHED_S, time_s))
        self.history.add(middle_s, level_db)
        if self._falling:
            if time_s >= self._falling.end_s:
                self.end()
        elif self.press_s is None:
            self._trough_db = min(self._trough_db, level_db)
            if level_db >= self._trough_db + self._rise_db:
                self.press_s = self.hold_since_s = middle_s
                self._top_db = level_db
        elif level_db <= self._top_db - self._rise_db:
            self._fall(middle_s, level_db)
        else:
            self._top_db = max(self._top_db, level_db)

    def end(self) -> None:
        if self._falling:
            self.ended.append(self._falling)
        self.press_s = self._falling = None

    def _fall(self, time_s: float, level_db: float) -> None:
        """The window opens where the level last rose to near its top: the engine may have started long before."""
        history = self.history
        low = (i for i in range(len(history.times) - 2, -1, -1) if history.values[i] <= self._top_db - self._rise_db)
        start_s = history.times[next(low, 0)]
        self._trough_db, self.hold_since_s = level_db, None
        if time_s - start_s >= self._least_s:
            self._falling = Span(start_s, start_s, time_s + _RUN_DOWN_S)
        else:
            self.press_s = None
