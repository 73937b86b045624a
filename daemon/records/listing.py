"""What can be asked of the archive, and what it answers."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import NamedTuple, cast

from typing_extensions import TypedDict

from ...config.notices import InputError
from ..documents import OriginName, VerdictName

# A Ukrainian plate has only letters that both alphabets share, and people type it in either.
_PLATE_LETTERS = str.maketrans("авеікмнорстх", "abeikmhopctx", "-‐–—.,·•/:")
_UNSEEN = ("Cc", "Cf")  # Unicode's categories of controls, and of such marks as the zero-width space
PLC_TICKET = "PLC ticket"  # with its number, the name of a vehicle that a PLC started
_TICKET = re.compile(rf"{PLC_TICKET} [0-9]+")


@dataclass(frozen=True)
class Query:
    vehicle: str | None = None  # any part of it
    lane: str | None = None  # the station's name
    verdict: str | None = None
    procedure: str | None = None
    since: date | None = None  # a date or a datetime; in local time unless it has a zone
    until: date | None = None  # inclusive: a date means to the end of that day
    vin: str | None = None  # any part of it, as of `operator` and `customer`
    operator: str | None = None
    customer: str | None = None
    annulled: bool | None = None  # None: either, but a search by verdict finds no annulled test


class EntryJson(TypedDict):
    """One finished test in a list."""

    id: str
    started: str
    lane: str | None
    procedure: str | None
    profile: str | None
    vehicle: str | None
    verdict: VerdictName
    text: str | None
    """The result as people read it. Several results are joined by semicolons."""
    value: float | None
    expanded_uncertainty: float | None
    unit: str | None
    limit: float | None
    simulated: bool
    sealed: bool
    recording: str
    origin: OriginName | None
    """Where the values came from. `entered` means that a person typed them in."""
    vin: str | None
    operator: str | None
    customer: str | None
    annulled: bool
    """Whether the test was withdrawn. Its `verdict` then says only what had been issued."""
    amended: bool
    approved_by: str | None
    retest: bool
    """Whether its result lists earlier attempts."""


class Entry(NamedTuple):
    """One test in a list. `EntryJson` describes the fields."""

    id: str
    started: str  # UTC, ISO 8601
    lane: str | None
    procedure: str | None
    profile: str | None
    vehicle: str | None
    verdict: str
    text: str | None
    value: float | None
    expanded_uncertainty: float | None
    unit: str | None
    limit: float | None
    simulated: bool
    sealed: bool
    recording: Path
    origin: str | None = None
    vin: str | None = None
    operator: str | None = None
    customer: str | None = None
    annulled: bool = False
    amended: bool = False
    approved_by: str | None = None
    retest: bool = False

    def as_json(self) -> EntryJson:
        return cast(EntryJson, self._asdict() | {"recording": str(self.recording)})


class Page(NamedTuple):
    tests: list[Entry]  # newest first
    total: int  # on all pages


def parse_moment(text: str, place: str) -> date:
    """Read a bound of a query, as a person or a program writes it. `place` names the option."""
    iso = text.strip()
    if iso.count(".") == 2:
        day, month, year = iso.split(".")
        iso = f"{year}-{month:0>2}-{day:0>2}"
    try:
        return date.fromisoformat(iso) if len(iso) <= len("2026-03-01") else datetime.fromisoformat(iso)
    except ValueError:
        raise InputError(f"{place}: `{text}` is not a date. Write 2026-03-01, or 2026-03-01T14:30.") from None


def utc_text(moment: date, time_of_day: time = time.min) -> str:
    """Write a moment in UTC, in the one spelling that sorts by time."""
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time_of_day)
    try:
        moment = moment.astimezone(UTC)
    except (OverflowError, ValueError, OSError):  # at the calendar's ends, where hours no longer matter
        moment = moment.replace(tzinfo=UTC)
    return moment.isoformat(timespec="milliseconds")


def search_key(vehicle: str) -> str:
    """Spell a plate, a VIN or a name so that its spaces, dashes, dots, letter case and alphabet do not count."""
    key = "".join(unicodedata.normalize("NFKC", vehicle).casefold().split()).translate(_PLATE_LETTERS)
    return key if key.isprintable() else "".join(each for each in key if unicodedata.category(each) not in _UNSEEN)


def identity_key(name: str | None) -> str | None:
    """Return the key by which a plate or a VIN tells a vehicle. A PLC uses its tickets again, so one tells none."""
    key = search_key(name or "")
    return key if any(each.isalnum() for each in key) and not _TICKET.fullmatch(name or "") else None
