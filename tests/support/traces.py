"""Made-up smoke traces whose peaks and timings are known by construction."""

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


@dataclass
class Press:
    """Speed ramps up in `rise_s`, stays for `hold_s` and ramps down in 1.5 s. Smoke peaks `delay_s` + 1 s in."""

    k: float
    rise_s: float = 1.5
    hold_s: float = 2.0
    rest_s: float = 7.5
    top_rpm: float = 3000
    delay_s: float = 0.3


def rows_of(presses, *, idle_rpm=750, lead_s=6.0, rate_hz=20, noise_rpm=10, seed=0):
    """Rows of a trace, and when each press begins."""
    presses = [each if isinstance(each, Press) else Press(each) for each in presses]
    random, starts, end_s = Random(seed), [], lead_s
    for press in presses:
        starts.append(end_s)
        end_s += press.rise_s + press.hold_s + 1.5 + press.rest_s
    rows = []
    for step in range(round(end_s * rate_hz)):
        time_s, rpm, k = step / rate_hz, idle_rpm, 0.0
        for start_s, press in zip(starts, presses, strict=True):
            age_s = time_s - start_s
            part = min(age_s / press.rise_s, 1, (press.rise_s + press.hold_s + 1.5 - age_s) / 1.5)
            rpm = max(rpm, idle_rpm + part * (press.top_rpm - idle_rpm))
            k = max(k, press.k * min((age_s - press.delay_s) / 0.7, 1, (3.3 - age_s + press.delay_s) / 2))
        k = round(k, 6)
        n = round(100 * (1 - math.exp(-0.43 * k)), 6)
        rows.append({"time_s": time_s, "k": k, "n": n, "rpm": rpm + random.gauss(0, noise_rpm), "oil_c": 85.0})
    return rows, starts


def change(rows, start_s, end_s, **values):
    """Set, or with None blank, some cells of the rows in a stretch of time."""
    for row in rows:
        if start_s <= row["time_s"] < end_s:
            row.update(values)
    return rows


def judged(rows, *, columns=("k", "n", "rpm", "oil_c"), profile=None, smoke=None, station=None, **options):
    """The result of a trace. `smoke` is the meter's entry in the station file."""
    content = {"instruments": {"smoke": smoke or {}}} | (station or {})
    plan = Plan(build_station(Document(content)), load_profile(profile, "smoke"), Options(**options), Origin.TRACE)
    session = Session(plan)
    for row in rows:
        session.apply(
            Event(row["time_s"], Kind.ROW, data={name: row[name] for name in columns if row.get(name) is not None})
        )
    session.apply(Event(session.time_s, Kind.END))
    return session.result()


def entered(values, smoke=None, profile=None, station=None, **options):
    content = Document({"instruments": {"smoke": smoke or {}}} | (station or {}))
    session = Session(Plan(build_station(content), load_profile(profile, "smoke"), Options(**options), Origin.ENTERED))
    for text in values.split() if isinstance(values, str) else values:
        session.apply(Event(0.0, Kind.ENTRY, data=text))
    session.apply(Event(0.0, Kind.END))
    return session.result()


def used(result):
    return [cycle["peak"] for cycle in result["cycles"] if cycle["used"]]


def voids(result):
    return {
        each["number"]: [fault["code"] for fault in each["faults"]] for each in result["cycles"] if not each["valid"]
    }
