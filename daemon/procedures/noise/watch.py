"""Turns the stream of readings into runs: finds each, and measures it within its window."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from itertools import pairwise
from statistics import median_low

from ....config.notices import Notice
from ....drivers.protocol import Job
from ....drivers.readings import CONDITION, Reading
from ...metrology.decisions import at_most
from ..base import Setup
from ..levels import Levels, is_a_fast
from ..meters import TROUBLE
from ..series import Series
from .profile import NoiseProfile
from .revs import Band, Revs
from .runs import Run, Span, noted
from .swells import Swells

_HISTORY_S = 10.0  # before the open run; it keeps memory flat
_SLOW_GAP = 2.5  # of its usual spacing: the gap that a slow instrument is allowed
_SLOWEST_S = 1.0  # at a wider spacing, a whole hold could pass unseen
_WATCHED = ("level_db", "level_db_peak", "rpm", CONDITION)


class Watch:
    def __init__(self, setup: Setup[NoiseProfile], ask: Callable[[Job], None]) -> None:
        self._profile = setup.profile
        self.levels = Levels(setup.meter("sound"), ask)
        self.finder: Revs | Swells = Swells(setup.profile, self.levels.polled)
        self.runs: deque[Run] = deque()  # measured, for the machine to take
        self._troubles: defaultdict[str, Series] = defaultdict(Series)
        self._forgotten_s = -math.inf

    def restart(self, band: Band | None) -> None:
        """Look for runs afresh: in the engine's speed, or without a band in the level."""
        self.finder = Revs(self._profile, band) if band else Swells(self._profile, self.levels.polled)

    def add(self, reading: Reading) -> None:
        quantity, time_s = reading.quantity, reading.time_s
        if quantity not in _WATCHED:
            return
        if reading.status in TROUBLE:
            self._troubles[TROUBLE[reading.status]].add(time_s, 1.0)
        elif quantity == "rpm":
            if isinstance(self.finder, Revs):
                self.finder.add(time_s, reading.value)
        elif not is_a_fast(reading):
            self._troubles["wrong_weighting"].add(time_s, 1.0)
        elif self.levels.add(reading) and isinstance(self.finder, Swells):
            self.finder.add(time_s)

    def tick(self, time_s: float) -> None:
        finder = self.finder
        while finder.ended:
            self.runs.append(self._measure(finder.ended.popleft()))
        self.levels.tick(time_s, in_window=finder.press_s is not None)
        if time_s - self._forgotten_s > 2 * _HISTORY_S and finder.press_s is None:
            self._forgotten_s = time_s - _HISTORY_S
            self.levels.forget_before(self._forgotten_s)
            for series in (finder.history, *self._troubles.values()):
                series.forget_before(self._forgotten_s)

    def end(self, time_s: float) -> None:
        self.finder.end()
        self.tick(time_s)

    def too_slow(self) -> Notice | None:
        """Why runs could not be found or measured, if that is the rate of the readings."""
        speeds = self.finder.history if isinstance(self.finder, Revs) else Series()
        for code, series in (("level_sampled_too_slowly", self.levels.polled), ("speed_sampled_too_slowly", speeds)):
            if not at_most(interval_s := series.interval_s(), _SLOWEST_S):
                return Notice(code, interval_s=round(interval_s, 2), most_s=_SLOWEST_S)
        return None

    def _measure(self, span: Span) -> Run:
        profile, loudest = self._profile, self.levels.loudest(span.start_s, span.end_s)
        held = loudest is not None and at_most(loudest.at_most_db - loudest.level_db, profile.instrument.held_within_db)
        faults = list(self._signal_faults(span, held=held))
        if loudest is None:
            return Run(None, span, [*faults, *span.faults])
        if loudest.overload:
            faults.append(Notice("run_overload"))
        if loudest.under_range:
            faults.append(Notice("run_under_range"))
        return Run(
            noted(loudest.level_db, profile.round_to_db),
            span,
            [*faults, *span.faults],
            loudest.time_s,
            held,
            loudest.gap_s,
        )

    def _signal_faults(self, span: Span, *, held: bool) -> Iterator[Notice]:
        void = self._profile.void
        watched = {"level_gap": (self.levels.polled, void.held_gap_over_s if held else void.level_gap_over_s)}
        if isinstance(self.finder, Revs):
            watched["speed_gap"] = (self.finder.history, void.speed_gap_over_s)
        for code, (series, most_s) in watched.items():
            most_s = round(max(most_s, _SLOW_GAP * _usual_spacing_s(series)), 2)
            gap_s = series.longest_gap_s(span.start_s, span.end_s)
            if not at_most(gap_s, most_s) or not series.between(span.start_s, span.end_s):
                yield Notice(code, gap_s=round(gap_s, 2), most_s=most_s)
        for code, series in self._troubles.items():
            if series.between(span.start_s, span.end_s):
                yield Notice(code)


def _usual_spacing_s(series: Series) -> float:
    spacings = [later - earlier for earlier, later in pairwise(series.times)]
    return min(_SLOWEST_S, median_low(spacings)) if spacings else 0.0
