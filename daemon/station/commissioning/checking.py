"""Whether a station is fit to test: each instrument's line, and its certificate."""

from datetime import date
from typing import Any

from ....config.documents import Document
from ...procedures.base import Origin
from ...procedures.options import read_options
from ..checks.plans import check_procedure, with_reference
from ..config import Instrument, Station
from ..plan import Plan
from ..profiles import load_profile
from .hearing import hear
from .instruments import check_role

EXPIRES_SOON_DAYS = 30


def check_station(station: Station, seconds: float, today: date) -> dict[str, Any]:
    for path in station.profiles:
        load_profile(str(path), None)
    for each in station.instruments.values():
        check_role(each)
    heard = hear([each for each in station.instruments.values() if each.port], seconds)
    instruments = {
        name: (heard.get(name) or _without_port(each)) | _certificate(each, today)
        for name, each in station.instruments.items()
    }
    ready = all(
        each["health"] in ("ok", "warming", None) and each["calibration"] != "expired" for each in instruments.values()
    )
    return {"format": 1, "station": station.name, "ready": ready, "instruments": instruments, "filter": None}


def filter_plan(
    station: Station,
    filter_per_m: float,
    *,
    unattended: bool,
    origin: Origin = Origin.LIVE,
    operator: str | None = None,
) -> Plan:
    profile = with_reference(station.profile(None, check_procedure("filter")), filter_per_m, "--filter")
    options = read_options(Document({"unattended": unattended, "operator": operator}, {(): "--operator"}))
    plan = Plan(station, profile, options, origin)
    plan.instruments()  # a station with no smoke meter is refused before anything is tried
    return plan


def _without_port(instrument: Instrument) -> dict[str, Any]:
    settings = instrument.settings
    return {
        "driver": instrument.driver,
        "title": settings and settings.title,
        "evidence": settings and settings.evidence.value,
        "port": None,
        "health": None,
    }


def _certificate(instrument: Instrument, today: date) -> dict[str, Any]:
    calibration = instrument.facts.calibration
    until = calibration.valid_until
    days = None if until is None else (until - today).days
    state = (
        "undated" if days is None else "expired" if days < 0 else "expiring" if days <= EXPIRES_SOON_DAYS else "valid"
    )
    return {
        "serial_number": instrument.facts.serial_number,
        "certificate": calibration.certificate,
        "valid_until": until and until.isoformat(),
        "days_left": days,
        "calibration": state,
        "calibrated": sorted(calibration.quantities),
    }
