"""A sound level meter's recent readings, and the highest level within a window.

A held maximum counts only where it can be placed in time. One flagged `since_last` is the highest level since the
one before it, unless `after_loss` says that some of that time went unread. Any other runs on until it is cleared:
when it changes, the new value arose since the previous reading, and while it stands still it is only an upper bound.
So a door that slammed before the window never counts, even on a meter that ignores the command to clear.

A level's other flags are its frequency weighting (`A`, `B`, `C`, `Z`), its time weighting (`F`, `S`, `I`), `frozen`
if the display holds an extreme, and `range_checked` if the meter would have reported an overload.
"""

import math
from collections import deque
from collections.abc import Callable
from itertools import pairwise, takewhile
from typing import NamedTuple

from ...drivers.protocol import Job
from ...drivers.readings import Reading, Status
from .meters import Meter
from .series import Series

FAST_S = 0.125  # the time constant of the Fast weighting
_FASTEST_FALL_DB_PER_S = 10 * math.log10(math.e) / FAST_S
_OTHER_SETTINGS = frozenset({"B", "C", "Z", "S", "I", "frozen"})
_STALE_DB = 3.0  # a running maximum this far above the level would hide the next run's
_CLEAR_EVERY_S = 2.0
_READ_EVERY_S = 0.25


class Loudest(NamedTuple):
    level_db: float
    time_s: float
    at_most_db: float  # by the meter's held maximum, what may have passed between readings; infinite without one
    gap_s: float  # the longest stretch of the window with no reading
    overload: bool
    under_range: bool
    wild: tuple[tuple[float, float], ...] = ()  # the time and level of each louder reading that was left out


class _Held(NamedTuple):
    from_s: float
    to_s: float
    level_db: float
    reached: bool  # False: the level stayed at or under it


def is_a_fast(reading: Reading) -> bool:
    """Unless the meter says otherwise."""
    return not reading.flags & _OTHER_SETTINGS


class Levels:
    def __init__(self, meter: Meter, ask: Callable[[Job], None]) -> None:
        self._ask = ask
        self._holds = meter.facts.held_peak
        self._jobs = meter.jobs
        self._top_db = meter.facts.range.get("level_db", math.inf)
        self.polled = Series()
        self._held: deque[_Held] = deque()
        self._last_held: Reading | None = None
        self._overloads, self._under_range = Series(), Series()
        self._cleared_s = self._read_s = -math.inf

    def add(self, reading: Reading) -> bool:
        """Whether it is a good A-weighted, Fast level. Any other reading is ignored."""
        quantity, level_db, time_s, status = reading[:4]
        if quantity not in ("level_db", "level_db_peak"):
            return False
        if status not in (Status.OK, Status.OVERLOAD, Status.UNDER_RANGE) or not is_a_fast(reading):
            return False
        if quantity == "level_db":
            self.polled.add(time_s, level_db)
        elif not self._note_held(reading):
            return False
        if status is Status.OVERLOAD or level_db >= self._top_db:
            self._overloads.add(time_s, level_db)
        elif status is Status.UNDER_RANGE:
            self._under_range.add(time_s, level_db)
        return quantity == "level_db"

    def tick(self, time_s: float, *, in_window: bool) -> None:
        """Reads a maximum that polls do not bring, and clears a stale one while no window is open."""
        if not (times := self.polled.times) or times[-1] <= max(self._read_s, self._cleared_s):
            return  # jobs go before polls, so a queue of them would keep a silent meter from reconnecting
        if Job.READ_PEAK in self._jobs and time_s - self._read_s >= _READ_EVERY_S:
            self._read_s = time_s
            self._ask(Job.READ_PEAK)
        if in_window or Job.CLEAR_PEAK not in self._jobs or time_s - self._cleared_s < _CLEAR_EVERY_S:
            return
        held = self._last_held  # its overload flag may run on too
        if held and (held.value > self.polled.values[-1] + _STALE_DB or held.status is not Status.OK):
            self._cleared_s = time_s
            self._ask(Job.CLEAR_PEAK)

    def loudest(self, start_s: float, end_s: float, *, wild_over_db: float = math.inf) -> Loudest | None:
        """A lone reading is left out if it stands further over both its neighbours than Fast can fall, by this much."""
        times, values = self.polled.times, self.polled.values
        by_level = sorted(self.polled.indices(start_s, end_s), key=values.__getitem__, reverse=True)
        wild = list(takewhile(lambda index: self._unexplained_db(index) > wild_over_db, by_level))
        if len(wild) == len(by_level):
            return None
        time_s, level_db = times[by_level[len(wild)]], values[by_level[len(wild)]]
        inside = [each for each in self._held if start_s <= each.from_s and each.to_s <= end_s]
        for each in inside:
            if each.reached and each.level_db > level_db:
                time_s, level_db = each.to_s, each.level_db
        at_most_db, gap_s = math.inf, self.polled.longest_gap_s(start_s, end_s)
        # The held maxima must reach both ends of the window, but for the interval that straddles each end.
        if inside and max(inside[0].from_s - start_s, end_s - inside[-1].to_s) <= 2 * max(gap_s, _READ_EVERY_S):
            at_most_db = max(level_db, *(each.level_db for each in inside))
        overload = bool(self._overloads.between(start_s, end_s))
        under_range = level_db in self._under_range.between(start_s, end_s)
        left_out = tuple((times[index], values[index]) for index in wild if values[index] > level_db)
        return Loudest(level_db, time_s, at_most_db, gap_s, overload, under_range, left_out)

    def forget_before(self, time_s: float) -> None:
        for series in (self.polled, self._overloads, self._under_range):
            series.forget_before(time_s)
        while self._held and self._held[0].to_s < time_s:
            self._held.popleft()

    def _unexplained_db(self, index: int) -> float:
        """Readings can arrive in a bunch, so the longest interval around this one is allowed for its fall."""
        times, values = self.polled.times, self.polled.values
        if not 0 < index < len(times) - 1:
            return 0.0
        interval_s = max(later - earlier for earlier, later in pairwise(times[max(0, index - 2) : index + 3]))
        return values[index] - max(values[index - 1], values[index + 1]) - _FASTEST_FALL_DB_PER_S * interval_s

    def _note_held(self, reading: Reading) -> bool:
        """Whether its value counts, having arisen since the previous one."""
        last, self._last_held = self._last_held, reading
        if last is None or not self._holds:
            return False
        since_last = "since_last" in reading.flags
        reached = since_last or reading.value != last.value
        self._held.append(_Held(last.time_s, reading.time_s, reading.value, reached))
        if "after_loss" in reading.flags or (reading.value < last.value and not since_last):  # it was cleared
            self._held.append(_Held(last.time_s, reading.time_s, math.inf, reached=False))
        return reached
