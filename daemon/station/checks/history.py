"""Finds a meter's checks in the archive.

A check speaks for one meter. It must have been made on the same lane, of the same serial number (or, where there is
none, through the same driver), and on simulators only if the lane is simulated. Only a pass or a fail counts: a check
that was aborted or invalid found nothing out, so it neither clears a failed check nor renews an old one. An annulled
pass does not count either. An annulled fail does, since only a new check can show that the meter is in order. Nor does
a pass count that was too easy: under a wider tolerance than the station's, or with a reference near zero.
"""

from collections.abc import Iterator
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ....config.notices import InputError
from ...documents import CheckJson, number_at, value_at
from ...procedures import catalog
from ...procedures.definition import Check
from ...records.archive import Archive
from ...records.chain import follow_chain
from ...records.listing import Entry, Query, utc_text
from ...records.recording import Recording
from ...records.seals import Seal, series_of
from ..config import Station
from .plans import looser_tolerances

_PAGE = 20


class _Found(NamedTuple):
    check: CheckJson
    meter: tuple[object, ...]
    seal: Seal
    settings: object  # its profile, as it was recorded


def past_checks(station: Station, procedure: str, archive: Archive) -> Iterator[CheckJson]:
    """Yield the checks of this station's meter that count, newest first."""
    return (found.check for found in _of_meter(station, procedure, archive) if found)


def latest_check(station: Station, procedure: str, archive: Archive) -> CheckJson | None:
    """Return the check that was made last, or None if a newer one was altered or lost: it may have been a fail."""
    now = utc_text(datetime.now(UTC))
    candidates = []
    for found in _of_meter(station, procedure, archive):
        if found is None:
            break
        candidates.append(found)
        if found.check["started"] <= now:
            break
    # Only a clock that was set back leaves checks with a later date than now. The seals still tell their true order.
    latest = max(candidates, key=lambda each: each.seal.number, default=None)
    if latest is None:
        return None
    if latest.check["verdict"] == "pass" and _later_one_may_be_lost(latest.seal, procedure, station.name, archive):
        return None
    return latest.check


def _later_one_may_be_lost(seal: Seal, procedure: str, lane: str, archive: Archive) -> bool:
    """Ask the ledger, since a check that was deleted, cut or relabelled is not found by a search."""
    sequel = archive.sealed_after(seal)
    return bool(sequel.lost) or not all(_is_whole(each, archive) for each in sequel.of(series_of(procedure, lane)))


def _is_whole(seal: Seal, archive: Archive) -> bool:
    try:
        entry = archive.find(seal.id)
        chain = follow_chain(entry.recording) if entry else None
    except OSError:
        return False
    return chain is not None and chain.seal == seal and chain.as_written


def _of_meter(station: Station, procedure: str, archive: Archive) -> Iterator[_Found | None]:
    """Yield the meter's checks, and None in the place of a record that is not as it was sealed."""
    check = catalog.definition(procedure).check
    assert check is not None
    meter = _meter(station.copy, check)
    own = station.profile(None, procedure)
    for entry in _entries(archive, Query(lane=station.name, procedure=procedure)):
        try:
            status = entry.recording.stat()
            found = _read(entry.recording, (status.st_size, status.st_mtime_ns), check)
        except (OSError, InputError):
            yield None
        else:
            if not entry.sealed and archive.ledger.find(entry.id):  # its seal was cut off
                yield None
            elif found and found.meter == meter:
                too_easy = found.check["reference"] < check.least or looser_tolerances(own, found.settings)
                if found.check["verdict"] != "pass" or not (entry.annulled or too_easy):
                    yield found


def _entries(archive: Archive, query: Query) -> Iterator[Entry]:
    offset = 0
    while archive.folder.is_dir() and (page := archive.search(query, limit=_PAGE, offset=offset).tests):
        yield from page
        offset += _PAGE


def _meter(station: object, check: Check) -> tuple[object, ...]:
    """Tell one meter from another, by a recording's copy of the station file."""
    instrument = value_at(station, "instruments", check.role)
    serial_number = value_at(instrument, "serial_number")
    identity = ("serial", str(serial_number)) if serial_number else ("driver", value_at(instrument, "driver"))
    return (bool(value_at(station, "simulated")), *identity)


@lru_cache(maxsize=1024)
def _read(path: Path, _stamp: tuple[int, int], check: Check) -> _Found | None:
    """Read a check from its recording, and not from the index. Raises `InputError` if the file was altered."""
    if not follow_chain(path).as_written:
        raise InputError(f"{path}: is not as it was sealed.")
    recording = Recording(path)
    result = recording.outcome()
    reference, deviation, within = (
        number_at(result, check.name, key) for key in (check.quantity, "deviation", "within")
    )
    if recording.seal is None or result["result"] is None or reference is None or deviation is None or within is None:
        return None
    summary: CheckJson = {
        "id": result["id"],
        "check": check.name,
        "instrument": check.role,
        "started": str(result["started"]),
        "verdict": result["verdict"],
        "origin": str(result["origin"]),
        "reference": reference,
        "deviation": deviation,
        "within": within,
        "unit": result["result"]["unit"],
    }
    meter = _meter(value_at(recording.header, "station"), check)
    return _Found(summary, meter, recording.seal, value_at(recording.header, "profile"))
