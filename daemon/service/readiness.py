"""Why a lane is not ready: for any of its tests, or for one of them."""

from collections.abc import Iterable
from datetime import UTC, datetime

from ...config.notices import Notice
from ..procedures import catalog
from ..procedures.conformity import expired_certificates
from ..procedures.meters import Meter
from ..station.checks.standing import bears_on, obstacles
from .lanes import ServedLane
from .site import Site


def reasons_not_ready(site: Site, lane: ServedLane) -> list[Notice]:
    """List all that is amiss on a lane, whichever of its tests it bears on."""
    return [*out_of_order(site, lane), *obstacles(lane.checks), *_expired(lane, lane.station.instruments)]


def out_of_order(site: Site, lane: ServedLane) -> list[Notice]:
    """List what is wrong with the disk and with the instruments' lines."""
    full = [Notice("disk_full", folder=str(site.archive.folder))] if site.disk_full else []
    return full + [why for _, why in lane.health().values() if why]


def checks_needed(lane: ServedLane, procedure: str) -> list[Notice]:
    """List the checks that the policy wants passed before this test."""
    definition = catalog.definition(procedure)
    return obstacles(each for each in lane.checks if bears_on(each.check, definition, lane.station))


def certificates_expired(lane: ServedLane, procedure: str) -> list[Notice]:
    """List the expired certificates of the instruments on which this test rests."""
    definition = catalog.definition(procedure)
    roles = lane.station.instruments if definition.needs is None else [*definition.needs, *definition.uses]
    return _expired(lane, roles)


def _expired(lane: ServedLane, roles: Iterable[str]) -> list[Notice]:
    instruments = lane.station.instruments
    meters = [Meter(role, instruments[role].facts) for role in roles if role in instruments]
    return expired_certificates(meters, datetime.now(UTC).date())
