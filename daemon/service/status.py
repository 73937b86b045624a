"""A lane as JSON."""

from datetime import UTC, datetime

from ...config.notices import Notice
from ..documents import ResultJson
from ..procedures import catalog
from ..records.listing import EntryJson
from ..station.config import Instrument
from ..station.result import spell_out
from ..station.vitals import Health
from .lanes import ServedLane
from .readiness import certificates_expired, checks_needed
from .readiness import reasons_not_ready as reasons_not_ready  # its home in the first release
from .replies import LaneInstrumentJson, LaneJson, LastTestJson
from .site import Site


def live_values(lane: ServedLane) -> dict[str, float]:
    """Return the latest reading of each quantity. As in a test, a tachometer comes before any other speed."""
    now_s, vitals = lane.lane.clock.now(), dict(lane.lane.vitals)
    in_order = sorted(vitals, key=lambda name: name == "tachometer")
    return {quantity: value for name in in_order for quantity, value in vitals[name].values(now_s).items()}


def lane_status(site: Site, lane: ServedLane, language: str) -> LaneJson:
    running, reasons, health = lane.running, reasons_not_ready(site, lane), lane.health()
    instruments = {
        name: _instrument(lane, each, language, *health.get(name, (None, None)))
        for name, each in lane.station.instruments.items()
    }
    return {
        "name": lane.name,
        "state": "busy" if running else "not_ready" if reasons else "ready",
        "ready": not reasons,
        "busy": running is not None,
        "reasons": spell_out(reasons, language),
        "reasons_by_procedure": {
            name: spell_out(own, language)
            for name in catalog.names()
            if (own := [*checks_needed(lane, name), *certificates_expired(lane, name)])
        },
        "checks": [each.as_json(datetime.now(UTC), language) for each in lane.checks],
        "policy": {
            "profiles": list(lane.station.policy.profiles),
            "require": [each.value for each in lane.station.policy.require],
            "forbid": [each.value for each in lane.station.policy.forbid],
        },
        "simulated": lane.station.simulated,
        "procedures": lane.procedures,
        "profiles": {name: _profile_names(lane, name) for name in catalog.names()},
        "instruments": instruments,
        "live": live_values(lane),
        "vin": next((each["identity"]["vin"] for each in instruments.values() if "vin" in each["identity"]), None),
        "test": running.plan.id if running else None,
        "last_test": _in_brief(lane.last) if lane.last else None,
    }


def _in_brief(test: ResultJson | EntryJson) -> LastTestJson:
    return {
        "id": test["id"],
        "procedure": test["procedure"],
        "vehicle": test["vehicle"],
        "started": test["started"],
        "verdict": test["verdict"],
        "annulled": test.get("annulled", False),
    }


def _profile_names(lane: ServedLane, procedure: str) -> list[str]:
    """List the profiles of a procedure, with the default first."""
    names = [name for name, profile in lane.profiles.items() if profile.procedure == procedure]
    return sorted(names, key=lambda name: name != lane.station.default_profile_name(procedure))


def _instrument(
    lane: ServedLane, instrument: Instrument, language: str, state: Health | None, why: Notice | None
) -> LaneInstrumentJson:
    settings, calibration = instrument.settings, instrument.facts.calibration
    vitals = lane.lane.vitals.get(instrument.name)
    until = calibration.valid_until
    return {
        "state": state.value if state else "no_port",
        "problem": spell_out(why, language) if why else None,
        "driver": instrument.driver,
        "title": settings.title if settings else None,
        "evidence": settings.evidence.value if settings else None,
        "port": instrument.port,
        "certificate": calibration.certificate,
        "valid_until": until.isoformat() if until else None,
        "days_left": (until - datetime.now(UTC).date()).days if until else None,
        "live": vitals.values(lane.lane.clock.now()) if vitals else {},
        # What an instrument said before it fell silent may be of the last vehicle.
        "identity": dict(vitals.protocol.identity) if vitals and state is Health.OK else {},
    }
