"""What is checked around the runs: the calibrator, the background, and the meter's own word on its settings."""

import math
from collections import Counter, deque
from collections.abc import Iterator
from statistics import fmean, median

from ....config.notices import Notice
from ....drivers.readings import Reading, Status
from ...metrology.decisions import at_most
from ..levels import Levels, is_a_fast
from ..series import Series
from .documents import NoiseChecksJson
from .profile import Calibrator, NoiseProfile

_STOPPED_UNDER_RPM = 30.0
_DYING_AWAY_S = 1.5  # after the engine stops; a tachometer that drops out is back sooner
_AUDIBLE_DB = 1.0
_STARTED_S = 0.5  # after the first speed, the level is the running engine's
_AS_LOUD_DB = 3.0
_LEAST_BACKGROUND_S = 0.5  # a shorter spell is more likely a tachometer that is starting up
_WRONG_FOR_S = 0.5
_STALE_S = 2.5  # an older speed says nothing of the engine now


def calibrator_db(levels: Levels, since_s: float, time_s: float, rule: Calibrator) -> float | None:
    """The mean of the last moments, if they are steady at a calibrator's level."""
    values = levels.polled.between(time_s - rule.steady_s, time_s)
    if time_s - since_s < rule.steady_s or len(values) < 2:
        return None
    mean_db = round(fmean(values), 2)
    if not (rule.may_read(mean_db) and at_most(max(values) - min(values), rule.steady_within_db)):
        return None
    loudest = levels.loudest(time_s - rule.steady_s, time_s)
    return None if loudest is None or loudest.overload else mean_db


class BackgroundLevel:
    """The median of the levels with the engine stopped, so that a door or the starter does not set it.

    A calibrator's tone is left out. So is a later stop that made the level no lower, which is a failed tachometer,
    and the end of a stop in which the engine already ran, though a late speed signal did not yet say so.
    """

    def __init__(self, profile: NoiseProfile) -> None:
        self._highest_idle_rpm = profile.detection.highest_idle_rpm
        self._calibrator = profile.calibrator
        self._running_db = math.inf  # the last level with the engine running, once a background has been heard
        self._late_s = profile.doubts.speed_late_s
        self._last_heard: deque[tuple[float, float]] = deque()  # the times and levels at the end of the latest stop
        self._counts: Counter[float] = Counter()
        self._rpm, self._rpm_s = 0.0, -math.inf
        self._quiet_from_s = -math.inf
        self._last_s: float | None = None
        self.at_start_db: float | None = None  # of a sound that lasted through the end of the first stop
        self._lasting = Series()  # the last levels of that stop
        self.heard_s = 0.0  # how long it was listened to

    def speed(self, time_s: float, rpm: float, *, in_run: bool = False) -> None:
        if rpm >= _STOPPED_UNDER_RPM:
            # No engine stops dead from above idle: a zero that follows is the tachometer's fault.
            self._quiet_from_s = time_s + _DYING_AWAY_S if rpm <= self._highest_idle_rpm else math.inf
        elif in_run:
            self._quiet_from_s = math.inf
        self._rpm, self._rpm_s = rpm, time_s

    def engine_stopped(self, time_s: float) -> bool:
        return self._rpm < _STOPPED_UNDER_RPM and time_s - self._rpm_s <= _STALE_S

    def level(self, time_s: float, level_db: float, *, on_trust: bool = False) -> None:
        """With `on_trust`, the operator has said that the engine is stopped, and nothing measures it."""
        if not (on_trust or (self.engine_stopped(time_s) and time_s >= self._quiet_from_s)):
            self._last_s = None
            if self._rpm >= _STOPPED_UNDER_RPM and self.heard_s >= _LEAST_BACKGROUND_S:
                self._running_db = level_db
                self._take_back_running(time_s)
                self._note_start()
            return
        if self._running_db == math.inf and not on_trust:
            self._lasting.add(time_s, level_db)
            self._lasting.forget_before(time_s - self._late_s)
        if abs(level_db - self._running_db) >= _AUDIBLE_DB:
            self._counts[round(level_db, 2)] += 1
            if not on_trust:
                self._last_heard.append((time_s, round(level_db, 2)))
            while self._last_heard and self._last_heard[0][0] < time_s - self._late_s:
                self._last_heard.popleft()
        self.heard_s += 0.0 if self._last_s is None else min(_STALE_S, time_s - self._last_s)
        self._last_s = time_s

    @property
    def level_db(self) -> float | None:
        levels_db = sorted(+self._counts)
        if self.heard_s < _LEAST_BACKGROUND_S or not levels_db:
            return None
        heard = [level for level in levels_db if not self._calibrator.may_read(level)] or levels_db
        remaining = sum(self._counts[level] for level in heard) / 2
        return next(level for level in heard if (remaining := remaining - self._counts[level]) < 0)

    def _note_start(self) -> None:
        """A sound that began earlier than a speed signal can be late was not the engine's."""
        lasting = self._lasting
        if not lasting:
            return
        self._lasting = Series()
        level_db = median(lasting.values)
        lasted = lasting.times[-1] - lasting.times[0] >= self._late_s and min(lasting.values) > level_db - _AS_LOUD_DB
        if lasted and level_db - self._running_db < _AS_LOUD_DB:  # a calibrator's tone has ended by now
            self.at_start_db = level_db

    def _take_back_running(self, time_s: float) -> None:
        """Once the engine can be heard, the stop's last levels are taken back if they were nearly as loud."""
        if self._last_heard and time_s - self._last_heard[-1][0] >= _STARTED_S:
            self._counts.subtract(each for _, each in self._last_heard if each > self._running_db - _AS_LOUD_DB)
            self._last_heard.clear()


class Checks:
    def __init__(self, profile: NoiseProfile) -> None:
        self._profile = profile
        self.background = BackgroundLevel(profile)
        self.calibrator_before_db: float | None = None
        self.calibrator_after_db: float | None = None
        self.latest: Reading | None = None  # the last level
        self._wrong_since_s = math.inf

    def add(self, reading: Reading) -> bool:
        """Whether it is a level that can be trusted."""
        if reading.quantity == "level_db" and reading.status in (Status.OK, Status.OVERLOAD, Status.UNDER_RANGE):
            self.latest = reading
            self._wrong_since_s = math.inf if is_a_fast(reading) else min(self._wrong_since_s, reading.time_s)
            return is_a_fast(reading)
        return False

    @property
    def wrong_setting(self) -> Notice | None:
        """What the operator must change on the meter, once it is more than one corrupt byte."""
        if self.latest is None or self.latest.time_s - self._wrong_since_s < _WRONG_FOR_S:
            return None
        if self.latest.flags & {"B", "C", "Z"}:
            return Notice("meter_not_on_a")
        return Notice("meter_frozen" if "frozen" in self.latest.flags else "meter_not_on_fast")

    def unstated(self) -> Iterator[Notice]:
        """Warnings of what the meter does not say about its levels."""
        flags = self.latest.flags if self.latest else frozenset()
        if not {"A", "F"} <= flags:
            yield Notice("weighting_not_checked")
        if "range_checked" not in flags:
            yield Notice("overload_not_checked")

    @property
    def drift_db(self) -> float | None:
        before, after = self.calibrator_before_db, self.calibrator_after_db
        return None if before is None or after is None else round(after - before, 2)

    def objection(self, quietest_db: float) -> Notice | None:
        """Why runs as quiet as this one give no result, if they do not."""
        least_db = self._profile.background.below_db
        # This is asked at every tick, and the background's median is slow to find, so it waits for a run.
        background_db = self.background.level_db if math.isfinite(quietest_db) else None
        if background_db is not None and not at_most(least_db, quietest_db - background_db):
            return Notice("background_too_loud", background_db=background_db, level_db=quietest_db, least_db=least_db)
        rule = self._profile.calibrator
        for read_db in filter(None, (self.calibrator_before_db, self.calibrator_after_db)):
            nominal_db = rule.nearest_db(read_db)
            if rule.error_within_db is not None and not at_most(abs(read_db - nominal_db), rule.error_within_db):
                return Notice(
                    "calibrator_misread", read_db=read_db, nominal_db=nominal_db, most_db=rule.error_within_db
                )
        drift_db, most_db = self.drift_db, rule.drift_within_db
        if drift_db is not None and not at_most(abs(drift_db), most_db):
            before, after = self.calibrator_before_db, self.calibrator_after_db
            return Notice("calibrator_drifted", before_db=before, after_db=after, most_db=most_db)
        return None

    def as_json(self) -> NoiseChecksJson:
        return {
            "background_db": self.background.level_db,
            "calibrator_before_db": self.calibrator_before_db,
            "calibrator_after_db": self.calibrator_after_db,
        }
