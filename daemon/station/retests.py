"""A vehicle's earlier attempts, so that a pass at the fifth try does not look like a pass at the first."""

from dataclasses import replace
from datetime import datetime, timedelta

from ..documents import AttemptJson, ResultJson, vin_of
from ..records.archive import Archive
from ..records.listing import Entry, Query
from .plan import Plan

LOOK_BACK = timedelta(days=30)
MOST_ATTEMPTS = 100  # a test rig may bear one name all month, and each result would list all before it


def earlier_attempts(
    archive: Archive, procedure: str, vehicle: str | None, vin: str | None, before: datetime, but: str | None = None
) -> list[AttemptJson]:
    """List the tests of this plate or this VIN in the 30 days before a moment, oldest first. `but` is left out."""
    if not (vehicle or vin):
        return []
    query = Query(procedure=procedure, since=before - LOOK_BACK, until=before)
    found = [each for each in archive.index.of_vehicle(vehicle, vin, query, MOST_ATTEMPTS + 1) if each.id != but]
    return [_attempt(each) for each in reversed(found[:MOST_ATTEMPTS])]


def with_earlier_attempts(plan: Plan, archive: Archive) -> Plan:
    found = earlier_attempts(archive, plan.profile.procedure, plan.options.vehicle, plan.options.vin, plan.started)
    return replace(plan, earlier_attempts=tuple(found)) if found else plan


def with_attempts_found_since(result: ResultJson, archive: Archive) -> ResultJson:
    """Add the attempts that the sealed list lacks, as when an earlier test's plate was corrected after this one."""
    sealed = result.get("earlier_attempts", [])
    known = {each["id"] for each in sealed}
    started = datetime.fromisoformat(str(result["started"]))
    found = earlier_attempts(
        archive, str(result["procedure"]), result["vehicle"], vin_of(result), started, result["id"]
    )
    if not (more := [each for each in found if each["id"] not in known]):
        return result
    return result | {"earlier_attempts": sorted([*sealed, *more], key=lambda each: each["started"])}


def _attempt(test: Entry) -> AttemptJson:
    attempt: AttemptJson = {"id": test.id, "verdict": test.verdict, "started": test.started}
    if test.annulled:
        attempt["annulled"] = True
    if test.simulated:
        attempt["simulated"] = True
    return attempt
