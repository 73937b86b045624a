"""Made-up noise traces whose maxima and timings are known by construction."""

import math
from dataclasses import dataclass
from random import Random

from sootline.config.documents import Document
from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.options import Options
from sootline.daemon.station.config import build_station
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.session import Session
from sootline.drivers.events import Event, Kind

from support.traces import change

IDLE_DB = 66.0


@dataclass
class Rev:
    """Speed rises, holds and falls in half cosines. The level follows it, and peaks 0.3 s before the release."""

    level_db: float
    part: float = 1.0  # of the target speed
    rise_s: float = 2.0
    hold_s: float = 4.0
    fall_s: float = 2.0
    rest_s: float = 4.0
    press_s: float = 0.0  # set by `rows_of`

    @property
    def release_s(self):
        return self.press_s + self.rise_s + self.hold_s

    def at(self, time_s):
        """How far up the speed is, and the level."""
        ramp = min((time_s - self.press_s) / self.rise_s, 1, 1 - (time_s - self.release_s) / self.fall_s)
        up = (1 - math.cos(math.pi * max(0, ramp))) / 2
        peaking = abs(time_s - self.release_s + 0.3) <= 0.11
        return up, self.level_db if peaking else IDLE_DB + up * (self.level_db - 1.5 - IDLE_DB)


def rows_of(revs, *, target_rpm=3000, idle_rpm=800, stopped_s=3.0, idle_s=4.0, rate_hz=40, noise_rpm=5, seed=0):
    """Rows of a trace, and its runs with their times."""
    revs = [each if isinstance(each, Rev) else Rev(each) for each in revs]
    random, end_s = Random(seed), stopped_s + idle_s
    for rev in revs:
        rev.press_s = end_s
        end_s = rev.release_s + rev.fall_s + rev.rest_s
    rows, later = [], revs[1:]
    rev = revs[0]
    for step in range(round(end_s * rate_hz)):
        time_s = step / rate_hz
        if later and time_s >= later[0].press_s:
            rev = later.pop(0)
        up, level_db = rev.at(time_s)
        rpm = idle_rpm + up * (rev.part * target_rpm - idle_rpm) + random.gauss(0, noise_rpm)
        stopped = time_s < stopped_s
        rows.append(
            {"time_s": time_s, "rpm": 0 if stopped else rpm, "level_db": 48.0 if stopped else round(level_db, 2)}
        )
    return rows, revs


def judged(rows, *, profile=None, sound=None, station=None, **options):
    """The result of a trace. `sound` is the meter's entry in the station file."""
    content = {"instruments": {"sound": sound or {}}} | (station or {})
    options = Options(**{"rated_rpm": 4000} | options)
    session = Session(Plan(build_station(Document(content)), load_profile(profile, "noise"), options, Origin.TRACE))
    for row in rows:
        cells = {name: row[name] for name in ("rpm", "level_db") if row.get(name) is not None}
        session.apply(Event(row["time_s"], Kind.ROW, data=cells))
    session.apply(Event(session.time_s, Kind.END))
    return session.result()


def heard(rows, start_s, end_s, alter):
    for row in rows:
        if start_s <= row["time_s"] < end_s:
            row["level_db"] = round(alter(row["level_db"]), 2)
    return rows


def beside(source_db):
    return lambda level_db: 10 * math.log10(10 ** (level_db / 10) + 10 ** (source_db / 10))


def without_speed(rows):
    return change(rows, 0, math.inf, rpm=None)
