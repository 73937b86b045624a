"""Finds runs in the level alone, where there is no speed signal.

The search looks at the median of the last second, which hides bangs. It is always in one of three phases:

1. It waits, and remembers the lowest level. A rise of `level_rise_db` over that opens a swell, and sets `press_s`.
2. It follows the swell's top. A fall of as much from the top ends the hold, and the swell becomes `_falling`.
3. It follows the run-down, until the level is back where it began or falls no further.

The swell is then put in `ended` as a run, unless it is too quiet for an exhaust, is a bang, is the engine's start, or
is a calibrator's tone. Nothing here can tell the engine from any other lasting sound, nor check its speed.
"""

import math
from collections import deque
from statistics import median

from ..series import Series
from .profile import NoiseProfile
from .runs import Span

_SMOOTHED_S = 1.0
_EVERY_S = 0.1
_RUN_DOWN_S = 1.0  # at least, after the level has fallen
_FALLING_DB = 0.5
_BACK_DB = 1.0  # over the level before the swell
_STALLED_S = 1.5
_BEFORE_S = 3.0
_FLARE_S = 2.5
_SWITCHED_ON_S = 0.15  # the Fast level comes within 3 dB of a tone in 0.09 s, and no engine is as quick
_BRIEF_TONE_S = 0.4  # what is dead steady of the shortest tone that could be taken for a run
_HALF_POWER_DB = 3.0
_OVER_ANY_IDLE_DB = 30.0  # an engine at its target speed is less far over its own idle


class Swells:
    def __init__(self, profile: NoiseProfile, levels: Series) -> None:
        self._profile = profile
        self._rise_db = profile.detection.level_rise_db
        self._levels = levels
        self.history = Series()  # smoothed
        self.ended: deque[Span] = deque()
        self.press_s: float | None = None  # of the open run
        self.hold_since_s: float | None = None  # while the level stays near its top
        self._top_db = -math.inf
        self._last_top_db = -math.inf  # of the last run
        self._trough_db = math.inf
        self._falling: Span | None = None
        self._floor_db = math.inf  # before the swell that is falling
        self._fell_s = 0.0  # when the level last went lower

    def add(self, time_s: float) -> None:
        """A level has just joined `levels`."""
        middle_s = time_s - _SMOOTHED_S / 2
        if self.history and middle_s - self.history.times[-1] < _EVERY_S:
            return
        level_db = median(self._levels.between(time_s - _SMOOTHED_S, time_s))
        self.history.add(middle_s, level_db)
        if self._falling:
            self._run_down(self._falling, time_s, level_db)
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
            self._close(self._falling, self._falling.end_s)
        self.press_s = None

    def forget_before(self, time_s: float) -> None:
        self.history.forget_before(time_s)

    def _fall(self, time_s: float, level_db: float) -> None:
        """The window opens where the level last rose to near its top: the engine may have started long before."""
        history = self.history
        low = (i for i in range(len(history.times) - 2, -1, -1) if history.values[i] <= self._top_db - self._rise_db)
        start_s = history.times[next(low, 0)]
        self._trough_db = level_db
        self._fell_s = time_s
        self.hold_since_s = None
        if time_s - start_s >= self._profile.hold.least_s:
            self._falling = Span(start_s, start_s, time_s + _RUN_DOWN_S)
            self._floor_db = min(history.between(start_s - _BEFORE_S, start_s))
        else:
            self.press_s = None

    def _run_down(self, span: Span, time_s: float, level_db: float) -> None:
        """The run lasts until the level is back where it began, or falls no further."""
        if level_db <= self._trough_db - _FALLING_DB:
            self._trough_db = level_db
            self._fell_s = time_s - _SMOOTHED_S / 2
        if time_s < span.end_s:
            return
        if self._levels.values[-1] <= self._floor_db + _BACK_DB:
            self._close(span, time_s)
        elif time_s - self._fell_s > self._patience_s(time_s):
            self._close(span, self._fell_s, is_start=self._is_start(span))

    def _is_start(self, span: Span) -> bool:
        """An engine that has just started idles far over the silence before it.

        Its flare is not far over that idle, or else it is brief and no such idle came before it.
        """
        if abs(self._top_db - self._last_top_db) <= _HALF_POWER_DB:
            return False  # the engine stopped itself at rest, and started again for this run
        risen_db = self._trough_db - self._floor_db
        before = self.history.between(span.start_s - _BEFORE_S, span.start_s)
        idled_s = _EVERY_S * sum(abs(level_db - self._trough_db) <= _HALF_POWER_DB for level_db in before)
        is_flare = span.end_s - _RUN_DOWN_S - span.start_s <= _FLARE_S and idled_s < _SMOOTHED_S / 2
        return risen_db >= self._rise_db and (is_flare or risen_db >= self._top_db - self._trough_db)

    def _patience_s(self, time_s: float) -> float:
        """For how long the level may fall no further. A bang holds it up while the engine still runs down."""
        banged = max(self._levels.between(time_s - _STALLED_S, time_s)) >= self._trough_db + self._rise_db
        return 2 * _STALLED_S if banged else _STALLED_S

    def _close(self, span: Span, end_s: float, *, is_start: bool = False) -> None:
        is_loud = self._top_db >= self._profile.doubts.quietest_run_db
        is_bang = self._at_top_s(span, _HALF_POWER_DB) < self._profile.hold.least_s / 2
        if is_loud and not (is_start or is_bang or self._is_calibrator(span)):
            self.ended.append(Span(span.press_s, span.start_s, max(span.end_s, end_s)))
            self._last_top_db = self._top_db
        self.press_s = self._falling = None

    def _at_top_s(self, span: Span, within_db: float) -> float:
        """For how long in all the level was this near to the top of the swell."""
        values = self._levels.between(span.start_s, span.end_s)
        near = sum(abs(level_db - self._top_db) <= within_db for level_db in values)
        return (span.end_s - span.start_s) * near / max(1, len(values))

    def _is_calibrator(self, span: Span) -> bool:
        """A dead steady tone at a calibrator's level, which came out of silence or came on at once."""
        rule, levels = self._profile.calibrator, self._levels
        if not rule.may_read(self._top_db):
            return False
        steady_s = self._at_top_s(span, rule.steady_within_db)
        is_exact = any(abs(self._top_db - level_db) <= rule.drift_within_db for level_db in rule.levels_db)
        if self._top_db - self._floor_db > _OVER_ANY_IDLE_DB:
            return steady_s >= (_BRIEF_TONE_S if is_exact else rule.steady_s)
        if steady_s < rule.steady_s:
            return False
        rise = levels.indices(span.start_s - _SMOOTHED_S, span.start_s + _SMOOTHED_S)
        low = [levels.times[i] for i in rise if levels.values[i] <= self._floor_db + _HALF_POWER_DB]
        high = [levels.times[i] for i in rise if levels.values[i] >= self._top_db - _HALF_POWER_DB]
        return is_exact and min(high, default=math.inf) - max(low, default=-math.inf) <= _SWITCHED_ON_S
