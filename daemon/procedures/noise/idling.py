"""The level at idle, which tells whether the microphone and the background stayed as they were."""

import math
from collections import deque
from itertools import groupby, pairwise
from statistics import median, median_high

from ..series import Series
from .profile import NoiseProfile
from .revs import Revs
from .runs import Idle

_BLOCK_S = 0.3
_STEADY_DB = 0.8  # between one block and the next; the Slow weighting falls faster than this
_DB_PER_DECADE = 40.0  # of idle speed: generous, so that a cold fast idle is never taken for a moved microphone
_STEP_DB = 2.0  # between one block and the next
_STAYS_FOR_BLOCKS = 3
_LISTEN_S = 1.0
_SAME_SPEED_RATIO = 1.25
_FIRST_S = 2.0


def change_db(earlier: Idle, later: Idle) -> float:
    """How much louder the later idle is, less whatever a change of idle speed explains."""
    by_db = later.level_db - earlier.level_db
    explained_db = _DB_PER_DECADE * math.log10(later.rpm / earlier.rpm) if earlier.rpm and later.rpm else 0.0
    return max(0.0, by_db - max(0.0, explained_db)) if by_db > 0 else min(0.0, by_db - min(0.0, explained_db))


def lowest_idle(levels: Series, start_s: float, end_s: float, rpm: float | None) -> Idle | None:
    """The lowest level that lasted a moment. It is steady if the moment before it or after it was as low."""
    blocks_db = _blocks(levels, start_s, end_s).values
    if not blocks_db:
        return None
    lowest_db = min(blocks_db)
    return Idle(lowest_db, rpm, any(max(pair) - lowest_db <= _STEADY_DB for pair in pairwise(blocks_db)))


def started_s(levels: Series, start_s: float, end_s: float) -> float:
    """When the level last stepped up and stayed there, as it does when the engine starts; or else `start_s`."""
    blocks = _blocks(levels, start_s, end_s)
    for index in reversed(range(1, len(blocks.values) - _STAYS_FOR_BLOCKS)):
        later_db = blocks.values[index + 1 : index + 1 + _STAYS_FOR_BLOCKS]
        if blocks.values[index] - blocks.values[index - 1] > _STEP_DB and max(later_db) - min(later_db) <= _STEADY_DB:
            return blocks.times[index + 1]
    return start_s


def _blocks(levels: Series, start_s: float, end_s: float) -> Series:
    """The upper median of each moment's levels, at the time of its first."""
    blocks = Series()
    for _, same in groupby(levels.indices(start_s, end_s), lambda index: int((end_s - levels.times[index]) / _BLOCK_S)):
        indices = list(same)
        blocks.add(levels.times[indices[0]], median_high(levels.values[index] for index in indices))
    return blocks


def _idle_rpm(revs: Revs, since_s: float) -> float | None:
    """The speed, if the engine has idled ever since then."""
    speeds = revs.history.between(since_s, math.inf)
    if len(speeds) < 2 or revs.idle.rpm is None or max(speeds) > _SAME_SPEED_RATIO * min(revs.idle.rpm, *speeds):
        return None
    return median(speeds) if min(speeds) > 0 else None


class LeadIn:
    """Listens to the engine as it idles before its first run, which may be long after the levels are forgotten."""

    def __init__(self, profile: NoiseProfile, from_s: float = -math.inf) -> None:
        self._profile = profile
        self.first: Idle | None = None  # as soon as it was steady
        self.first_s = math.inf
        self.quietest: Idle | None = None
        # When it wants to listen again. Once a run has been made, that is never.
        self.next_s = from_s + profile.doubts.speed_late_s + _LISTEN_S
        self._recent: deque[tuple[float, Idle]] = deque()
        self._silence_db = math.inf

    def listen(self, levels: Series, revs: Revs | None, time_s: float) -> None:
        """It listens to a moment that is some way back, because a late speed signal may not yet show a press."""
        self.next_s = time_s + _LISTEN_S / 2
        now_s = revs.history.times[-1] if revs and revs.history else time_s
        end_s = now_s - self._profile.doubts.speed_late_s
        values = sorted(levels.between(end_s - _LISTEN_S, end_s))
        if not values:
            return
        level_db = values[len(values) * 3 // 4]
        rpm = None if revs is None else _idle_rpm(revs, end_s - _LISTEN_S)
        idles = self._sounds_like_an_engine(values) if revs is None else rpm is not None
        if idles and not self._profile.calibrator.may_read(level_db):
            self._note(levels, end_s, Idle(level_db, rpm))
        else:
            self._recent.clear()

    def _sounds_like_an_engine(self, values: list[float]) -> bool:
        """With no speed signal: a steady sound that is loud enough, and stands well over a silence that came before."""
        self._silence_db = min(self._silence_db, median(values))
        least_db = max(self._profile.doubts.quietest_run_db, self._silence_db + self._profile.background.below_db)
        return values[0] >= least_db and values[-1] - values[0] <= self._profile.doubts.idle_drift_db

    def _note(self, levels: Series, time_s: float, idle: Idle) -> None:
        recent = self._recent
        if recent:
            lasting = max(idle, recent[-1][1], key=lambda each: each.level_db)
            if self.quietest is None or lasting.level_db < self.quietest.level_db:
                self.quietest = lasting
        recent.append((time_s, idle))
        if time_s - recent[0][0] >= _FIRST_S - _LISTEN_S:
            heard_db = [each.level_db for _, each in recent]
            if self.first is None and max(heard_db) - min(heard_db) <= self._profile.doubts.idle_drift_db:
                # It is measured as the idles around a run are, so that a rough one does not seem to have fallen.
                self.first = lowest_idle(levels, time_s - _LISTEN_S, time_s, idle.rpm)
                self.first_s = time_s
            recent.popleft()
