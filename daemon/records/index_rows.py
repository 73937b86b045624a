"""What the index holds of one test, and how that is read from the test's files."""

import os
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from ...config.notices import InputError
from ..documents import ResultJson, value_at, vin_of
from . import disk
from .corrections import SUFFIX, Kind, with_corrections
from .listing import Entry, search_key, utc_text
from .recording import Recording

LARGEST_INTEGER = 2**63 - 1
COARSE_TICK_NS = 2_500_000_000  # FAT keeps a file's time to 2 s


class Row(NamedTuple):
    """Each field is a column. `verdict` is None for a file that is not listed: it is running, or is no recording."""

    folder: str
    file: str
    stamp: str | None = None  # a row with none is read again at each question
    corrections_stamp: str = ""
    id: str | None = None
    started: str | None = None
    lane: str | None = None
    procedure: str | None = None
    profile: str | None = None
    vehicle: str | None = None
    verdict: str | None = None
    text: str | None = None
    value: float | None = None
    expanded_uncertainty: float | None = None
    unit: str | None = None
    limit_value: float | None = None
    simulated: bool = False
    sealed: bool = False
    origin: str | None = None
    vin: str | None = None
    operator: str | None = None
    customer: str | None = None
    annulled: bool = False
    amended: bool = False
    approved_by: str | None = None
    retest: bool = False
    vehicle_key: str | None = None
    vin_key: str | None = None
    operator_key: str | None = None
    customer_key: str | None = None
    overridden: bool = False
    cycles: int = 0
    void_causes: str | None = None  # the first fault's code of each void cycle, with spaces between

    def entry(self, recordings: Path) -> Entry:
        fields: dict[str, Any] = {name: getattr(self, name, None) for name in Entry._fields}
        fields |= {name: bool(fields[name]) for name in ("simulated", "sealed", "annulled", "amended", "retest")}
        fields |= {"limit": self.limit_value, "recording": recordings.joinpath(self.folder, self.file)}
        return Entry(**fields)


def read_row(recordings: Path, folder: str, file: str) -> Row | None:
    """Read a test's row from its files, or give None if its recording is gone."""
    path = recordings / folder / file
    try:
        running = disk.is_locked(path)
        stamps = stamps_of(str(path))  # before the content, so that a later change shows
        status = path.stat()
        just_made = not status.st_size and time.time_ns() - status.st_mtime_ns < COARSE_TICK_NS  # and not yet locked
        if running or just_made:
            return Row(folder, file)
        recording = Recording(path)
        # It may have been edited into any shape, and must not stop the listing.
        document = with_corrections(recording.outcome(), path) if stamps[1] else recording.outcome()
    except FileNotFoundError:
        return None
    except OSError:
        return Row(folder, file)
    except InputError:
        return Row(folder, file, *stamps)
    try:
        started = datetime.fromisoformat(document["started"] or "")
    except (KeyError, TypeError, ValueError):
        started = datetime.fromtimestamp(status.st_mtime, UTC)
    several = document.get("results")
    texts = [value_at(each, "text") for each in several.values()] if isinstance(several, dict) else []
    names: dict[str, Any] = {key: as_text(value_at(document, "options", key)) for key in ("operator", "customer")}
    names |= {"vehicle": as_text(document.get("vehicle")), "vin": as_text(vin_of(document))}
    names |= {f"{key}_key": search_key(name or "") or None for key, name in names.items()}
    return Row(
        folder,
        file,
        *stamps,
        id=as_text(document.get("id")) or path.stem,
        started=utc_text(started),
        lane=as_text(document.get("station")),
        procedure=as_text(document.get("procedure")),
        profile=as_text(document.get("profile")),
        verdict=as_text(document.get("verdict")) or "aborted",
        text=as_text(value_at(document, "result", "text") or "; ".join(map(str, texts)) or None),
        value=_number(value_at(document, "result", "value")),
        expanded_uncertainty=_number(value_at(document, "result", "expanded_uncertainty")),
        unit=as_text(value_at(document, "result", "unit")),
        limit_value=_number(value_at(document, "limit", "value")),
        simulated=bool(document.get("simulated")),
        sealed=recording.seal is not None,
        origin=as_text(document.get("origin")),
        annulled=bool(document.get("annulled")),
        amended=any(value_at(each, "kind") == Kind.AMENDMENT for each in _list(document, "corrections")),
        approved_by=as_text(document.get("approved_by")),
        retest=bool(document.get("earlier_attempts")),
        overridden=any(str(value_at(each, "code")).endswith("_overridden") for each in _list(document, "warnings")),
        cycles=len(_list(document, "cycles")),
        void_causes=as_text(" ".join(_void_causes(document))) or None,
        **names,
    )


def stamps_of(recording: str) -> tuple[str, str]:
    """Return what changes whenever a recording does, and the same for its corrections."""
    return stamp_of(recording), stamp_of(recording.removesuffix(".jsonl") + SUFFIX)


def stamp_of(path: str) -> str:
    try:
        status = os.stat(path)  # noqa: PTH116 (making a Path costs more than the call)
    except OSError:
        return ""
    return f"{status.st_size} {status.st_mtime_ns}"


def as_text(value: object) -> str | None:
    return None if value is None else str(value).encode(errors="replace").decode()


def _void_causes(document: ResultJson) -> Iterator[str]:
    for cycle in _list(document, "cycles"):
        if faults := _list(cycle, "faults"):
            yield str(value_at(faults[0], "code"))


def _list(document: object, key: str) -> list[object]:
    found = value_at(document, key)
    return found if isinstance(found, list) else []


def _number(value: object) -> float | None:
    return value if isinstance(value, int | float) and abs(value) < LARGEST_INTEGER else None
