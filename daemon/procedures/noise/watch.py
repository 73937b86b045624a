"""Turns the stream of readings into measured runs. `Revs` or `Swells` finds each run, and `measure` measures it."""

import math
from collections import defaultdict, deque
from collections.abc import Callable

from ....config.notices import Notice
from ....drivers.protocol import Job
from ....drivers.readings import CONDITION, POSSIBLE, Reading, Status
from ...metrology.decisions import at_most
from ..base import Setup
from ..levels import Levels, is_a_fast
from ..meters import TROUBLE
from ..series import Series
from .idling import LeadIn
from .measure import AFTER_S, measure
from .profile import NoiseProfile
from .revs import SLOWEST_S, Band, Revs
from .runs import Sound, Span
from .swells import Swells

_HISTORY_S = 10.0  # before the open run; it keeps memory flat
_WATCHED = ("level_db", "level_db_peak", "rpm", CONDITION)
_LOWEST_RPM, _HIGHEST_RPM = POSSIBLE["rpm"]


class Watch:
    def __init__(self, setup: Setup[NoiseProfile], ask: Callable[[Job], None]) -> None:
        self._profile = setup.profile
        self.levels = Levels(setup.meter("sound"), ask)
        self.finder: Revs | Swells = Swells(setup.profile, self.levels.polled)
        self.revs: Revs | None = None  # the finder, if there is a speed signal
        self.lead_in = LeadIn(setup.profile)
        self.sounds: deque[Sound] = deque()  # measured, for the machine to take
        self._troubles: defaultdict[str, Series] = defaultdict(Series)
        self._forgotten_s = -math.inf
        self._rested_from_s = -math.inf  # when the last run ended
        self._awaited_s = -math.inf  # the oldest run that has ended is measured then

    def restart(self, band: Band | None) -> None:
        """Look for runs afresh: in the engine's speed, or without a band in the level."""
        self.revs = Revs(self._profile, band) if band else None
        self.finder = self.revs or Swells(self._profile, self.levels.polled)
        self.forget_lead_in(-math.inf)

    def forget_lead_in(self, until_s: float) -> None:
        """The microphone has been put in a new place, so the idle that is heard until then says nothing."""
        self.lead_in = LeadIn(self._profile, until_s)

    def add(self, reading: Reading) -> None:
        quantity, time_s = reading.quantity, reading.time_s
        if quantity not in _WATCHED:
            return
        if quantity == "level_db" and reading.status is Status.OUT_OF_RANGE and reading.value == 0:
            return  # a logger writes 0 for a reading that it missed, and too many of those leave a gap
        if quantity == "rpm" and (reading.status not in TROUBLE or reading.status is Status.OUT_OF_RANGE):
            if self.revs:  # an impossible speed is one more glitch for the cleaner
                self.revs.add(time_s, min(_HIGHEST_RPM, max(_LOWEST_RPM, reading.value)))
        elif reading.status in TROUBLE:
            self._troubles[TROUBLE[reading.status]].add(time_s, 1.0)
        elif not is_a_fast(reading):
            self._troubles["wrong_weighting"].add(time_s, 1.0)
        elif self.levels.add(reading) and isinstance(self.finder, Swells):
            self.finder.add(time_s)

    def tick(self, time_s: float) -> None:
        finder = self.finder
        while finder.ended and time_s >= self._awaited_s:
            self._measure(finder.ended[0], time_s)
        if time_s >= self.lead_in.next_s:
            self.lead_in.listen(self.levels.polled, self.revs, time_s)
        self.levels.tick(time_s, in_window=finder.press_s is not None)
        if time_s - self._forgotten_s > 2 * _HISTORY_S and finder.press_s is None and not finder.ended:
            self._forgotten_s = time_s - _HISTORY_S
            for past in (self.levels, finder, *self._troubles.values()):
                past.forget_before(self._forgotten_s)

    def end(self, time_s: float = math.inf) -> None:
        self.finder.end()
        while self.finder.ended:
            self._measure(self.finder.ended[0], time_s)

    def too_slow(self) -> Notice | None:
        """Why runs could not be found or measured, if that is the rate of the readings."""
        speeds = self.revs.arrivals if self.revs else Series()
        for code, series in (("level_sampled_too_slowly", self.levels.polled), ("speed_sampled_too_slowly", speeds)):
            if not at_most(interval_s := series.interval_s(), SLOWEST_S):
                return Notice(code, interval_s=round(interval_s, 2), most_s=SLOWEST_S)
        return None

    def _measure(self, span: Span, time_s: float) -> None:
        """A run whose level has not yet come back down waits a moment, to hear whether it will."""
        sound = measure(span, self._rested_from_s, self.levels, self.revs, self._troubles, self._profile)
        if time_s < span.end_s + AFTER_S and self._is_still_loud(sound):
            self._awaited_s = span.end_s + AFTER_S
            return
        self.finder.ended.popleft()
        self.sounds.append(sound)
        self._rested_from_s = span.end_s
        if not span.faults:
            self.lead_in.next_s = math.inf

    def _is_still_loud(self, sound: Sound) -> bool:
        if sound.hold_db is None or sound.after is None:
            return False
        back_db = sound.before.level_db + self._profile.doubts.idle_drift_db if sound.before else -math.inf
        return sound.after.level_db > max(back_db, sound.hold_db - self._profile.background.below_db)
