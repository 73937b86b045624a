"""Places a run's window on the meter's own clock.

The speed signal says that the engine was held in the band, but a slow or late one says poorly when. The level follows
the engine at once, so it gives the times:

- The signal is late by as much as its fall comes after the level's. Other sounds can only delay the level's fall, so
  they never make the signal seem later than it is.
- An overshoot ends when the level has come down to what the top of the band would give.
"""

import math
from dataclasses import replace
from itertools import groupby
from statistics import median

from ..levels import FAST_S
from ..series import Series
from .profile import NoiseProfile
from .revs import Band
from .runs import Hold, Idle, Span

_USUAL_DB_PER_DECADE = 30.0  # of engine speed
_MOST_DB_PER_DECADE = 50.0
_FALLEN = 0.12  # of the way from the hold down to idle
_LEAST_FALL_DB = 1.0
_FALLEN_FOR_S = 0.2
_ON_TIME_S = 0.1
_FINE_STEP_S = 0.15
_COARSE_STEP_S = 0.4  # an overshoot can hide between speeds that come this far apart
_BAND_DB = 0.5  # what the band's width adds to the level
_OVERSHOOT_DB = (0.8, 3.0)  # what an overshoot of 6 to 25 % adds
_OVERSHOOT_S = (0.3, 2.0)
_DETECTOR_LAG_DB = 0.5  # the most by which the Fast level trails a sound that is settling


def sustained_db(levels: Series, start_s: float, end_s: float, for_s: float) -> float | None:
    """The level that was reached or passed for `for_s` in all."""
    values = sorted(levels.between(start_s, end_s), reverse=True)
    if not values:
        return None
    count = int(len(values) * for_s / (end_s - start_s)) if end_s > start_s else 1
    return values[min(max(count, 1), len(values)) - 1]


def db_per_decade(hold_db: float, hold_rpm: float, idle: Idle | None) -> float:
    """How fast this engine's level grows with its speed."""
    if idle is None or not idle.rpm or hold_rpm <= idle.rpm:
        return _USUAL_DB_PER_DECADE
    return min(_MOST_DB_PER_DECADE, max(0.0, (hold_db - idle.level_db) / math.log10(hold_rpm / idle.rpm)))


def without_overshoot(levels: Series, span: Span, hold_db: float, profile: NoiseProfile) -> Span:
    """With no speed signal, an overshoot is a low, brief hump at the start of a run, which a steady hold follows."""
    indices = levels.indices(span.start_s, span.end_s)
    times = levels.times
    smoothed = {i: median(levels.between(times[i] - FAST_S, times[i] + FAST_S)) for i in indices}
    up = [i for i in indices if smoothed[i] >= hold_db - _OVERSHOOT_DB[1]]
    settled_db = median([smoothed[i] for i in up[len(up) // 2 :]] or [hold_db])
    humps = (list(same) for is_over, same in groupby(up, lambda i: smoothed[i] > settled_db + _BAND_DB) if is_over)
    if (hump := next(humps, None)) is None:
        return span
    reached_s = next(times[i] for i in up if smoothed[i] >= settled_db - _BAND_DB)
    hold = [i for i in up if i > hump[-1] and abs(smoothed[i] - settled_db) <= _BAND_DB]
    is_first = times[hump[0]] - reached_s <= _OVERSHOOT_S[1] / 2
    is_brief = _OVERSHOOT_S[0] <= times[hump[-1]] - times[hump[0]] <= _OVERSHOOT_S[1]
    is_low = _OVERSHOOT_DB[0] <= max(smoothed[i] for i in hump) - settled_db <= _OVERSHOOT_DB[1]
    if not (is_first and is_brief and is_low and hold and times[hold[-1]] - times[hold[0]] >= profile.hold.least_s):
        return span
    last_part_s = times[hold[-1]] - (profile.hold.counts_last_s or math.inf)
    return replace(span, start_s=max(times[hold[0]], min(last_part_s, times[hold[0]] + _OVERSHOOT_S[1] / 2)))


class Window:
    """One run's window. `hold_db` is the level that its hold sustained, and `idle` the level before it."""

    def __init__(self, levels: Series, span: Span, hold_db: float, idle: Idle | None, profile: NoiseProfile) -> None:
        assert span.hold is not None and span.hold_rpm is not None
        self._levels = levels
        self._span = span
        self._hold: Hold = span.hold
        self._hold_rpm = span.hold_rpm
        self._hold_db = hold_db
        self._idle = idle
        self._latest_s = profile.doubts.speed_late_s
        self._counts_last_s = profile.hold.counts_last_s or math.inf
        self.heard_fall_s = self._heard_fall_s()

    def placed(self, speeds: Series, band: Band) -> Span:
        late_s = self._late_s(speeds)
        shift_s = late_s if late_s > _ON_TIME_S else 0.0
        last_part_s = self._hold.release_s - shift_s - self._counts_last_s
        start_s = max(self._hold_start_s(band, late_s, shift_s), last_part_s)
        return replace(self._span, start_s=start_s, end_s=max(start_s, self._span.end_s - shift_s))

    def _heard_fall_s(self) -> float | None:
        """When the level, having been at the hold's, first fell well under it and stayed there."""
        levels, hold = self._levels, self._hold
        swing_db = self._hold_db - self._idle.level_db if self._idle else 0.0
        fallen_db = self._hold_db - max(_LEAST_FALL_DB, _FALLEN * swing_db)
        was_up = False
        for index in levels.indices(hold.left_s - self._latest_s - hold.step_s, math.inf):
            time_s = levels.times[index]
            if levels.values[index] > fallen_db:
                was_up = True
            elif was_up and max(levels.between(time_s, time_s + _FALLEN_FOR_S)) <= fallen_db:
                return time_s
        return None

    def _late_s(self, speeds: Series) -> float:
        """By how much the speed's fall came after the level's. It is negative where the level is the later one."""
        if self.heard_fall_s is None:
            return 0.0
        idle_rpm = self._idle.rpm if self._idle and self._idle.rpm else self._hold_rpm / 2
        fallen_rpm = self._hold_rpm - _FALLEN * (self._hold_rpm - idle_rpm)
        run_down = speeds.indices(self._hold.left_s, self._span.end_s)
        fallen = next((index for index in run_down if speeds.values[index] <= fallen_rpm), None)
        if self._hold.silent_s is not None or fallen is None:
            fallen_s = self._hold.left_s
        else:
            fallen_s = speeds.crossing_s(fallen - 1, fallen_rpm)
        return max(-self._latest_s, min(self._latest_s, fallen_s - self.heard_fall_s))

    def _hold_start_s(self, band: Band, late_s: float, shift_s: float) -> float:
        """When the speed came into the band for the last time."""
        levels, hold = self._levels, self._hold
        is_sharp = abs(late_s) <= 2 * _ON_TIME_S and not shift_s and hold.step_s <= _FINE_STEP_S
        earliest_s = hold.outside_s - (self._latest_s if shift_s else 0.0)
        latest_s = hold.entered_s
        if hold.overshot:
            latest_s += max(0.0, -late_s) + hold.step_s
        elif hold.step_s > _COARSE_STEP_S:
            latest_s += 2 * hold.step_s
        latest_s = min(latest_s, hold.release_s - shift_s)
        settled = levels.between((hold.entered_s + hold.release_s) / 2 - shift_s, hold.release_s - shift_s)
        hump = levels.peak(earliest_s, latest_s)
        if is_sharp or hump is None:
            return hold.entered_s - shift_s
        settled_db = median(settled or [self._hold_db])
        slope = db_per_decade(settled_db, self._hold_rpm, self._idle)
        edge_db = settled_db + slope * math.log10(band.high_rpm / self._hold_rpm)
        if hump[1] <= edge_db:
            return hold.entered_s - shift_s
        down_s = next((levels.times[i] for i in levels.indices(hump[0], latest_s) if levels.values[i] <= edge_db), None)
        if down_s is None:
            return latest_s
        trailing = levels.indices(max(hump[0], down_s - FAST_S), down_s)
        return next(levels.times[i] for i in trailing if levels.values[i] <= edge_db + _DETECTOR_LAG_DB)
