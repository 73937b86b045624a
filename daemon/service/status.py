"""A lane as JSON."""

from datetime import UTC, datetime
from typing import Any

from ...config.notices import Notice
from ..procedures import catalog
from ..station.config import Instrument
from ..station.result import spell_out
from ..station.vitals import Health
from .lanes import ServedLane
from .site import Site

_IN_BRIEF = ("id", "procedure", "vehicle", "started", "verdict")


def reasons_not_ready(site: Site, lane: ServedLane) -> list[Notice]:
    full = [Notice("disk_full", folder=str(site.archive.folder))] if site.disk_full else []
    return full + [why for _, why in lane.health().values() if why]


def live_values(lane: ServedLane) -> dict[str, float]:
    """By quantity. As in a test, a tachometer comes before the smoke meter's own speed."""
    now_s, vitals = lane.lane.clock.now(), dict(lane.lane.vitals)
    in_order = sorted(vitals, key=lambda name: name == "tachometer")
    return {quantity: value for name in in_order for quantity, value in vitals[name].values(now_s).items()}


def lane_status(site: Site, lane: ServedLane, language: str) -> dict[str, Any]:
    running, reasons, health = lane.running, reasons_not_ready(site, lane), lane.health()
    instruments = {
        name: _instrument(lane, each, *health.get(name, (None, None)))
        for name, each in lane.station.instruments.items()
    }
    status: dict[str, Any] = spell_out(
        {
            "name": lane.name,
            "state": "busy" if running else "not_ready" if reasons else "ready",
            "ready": not reasons,
            "busy": running is not None,
            "reasons": reasons,
            "simulated": lane.station.simulated,
            "procedures": lane.procedures,
            "profiles": {name: _profile_names(lane, name) for name in catalog.names()},
            "instruments": instruments,
            "live": live_values(lane),
            "vin": next((each["identity"]["vin"] for each in instruments.values() if "vin" in each["identity"]), None),
            "test": running and running.plan.id,
            "last_test": lane.last and {key: lane.last.get(key) for key in _IN_BRIEF},
        },
        language,
    )
    return status


def _profile_names(lane: ServedLane, procedure: str) -> list[str]:
    """The default comes first."""
    names = [name for name, profile in lane.profiles.items() if profile.procedure == procedure]
    return sorted(names, key=lambda name: name != catalog.definition(procedure).default_profile)


def _instrument(lane: ServedLane, instrument: Instrument, state: Health | None, why: Notice | None) -> dict[str, Any]:
    settings, calibration = instrument.settings, instrument.facts.calibration
    vitals = lane.lane.vitals.get(instrument.name)
    until = calibration.valid_until
    return {
        "state": state.value if state else "no_port",
        "problem": why,
        "driver": instrument.driver,
        "title": settings and settings.title,
        "evidence": settings and settings.evidence.value,
        "port": instrument.port,
        "certificate": calibration.certificate,
        "valid_until": until and until.isoformat(),
        "days_left": until and (until - datetime.now(UTC).date()).days,
        "live": vitals.values(lane.lane.clock.now()) if vitals else {},
        # What an instrument said before it fell silent may be of the last vehicle.
        "identity": dict(vitals.protocol.identity) if vitals and state is Health.OK else {},
    }
