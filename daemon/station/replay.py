"""Replay: a recording's events go through the same protocols and state machine as they did live."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import count
from pathlib import Path
from typing import Any

from ...config.documents import Document
from ...config.notices import InputError
from ...drivers.events import Event, Kind
from ...drivers.readings import CONDITION, MEASURED, Reading
from ..metrology.decisions import Verdict
from ..procedures.options import Options
from ..records.recording import Recording
from .config import Station
from .plan import Plan, software_version
from .profiles import load_profile
from .session import Session

# A driver holds back a reading that leaps until the next bears it out, and a silent meter may keep that waiting.
_LATEST_READING_S = 120.0
_ALWAYS_COMPARED = ("verdict", "result")
_NOT_COMPARED = {"recording", "message"}  # a file may move, and a sentence may be reworded


@dataclass(frozen=True)
class Replay:
    plan: Plan | None  # None if the file was cut inside its header
    result: dict[str, Any]
    stored: dict[str, Any] | None  # None if the test was cut short, and gave no result of its own
    rejudged: bool = False  # under another profile, station or options
    software: str | None = None  # the release that recorded it

    @property
    def differences(self) -> list[str]:
        """Where the replay departs from the stored result."""
        if self.stored is None:
            return []
        stored = dict.fromkeys(_ALWAYS_COMPARED) | self.stored
        if self.software != software_version() and stored["verdict"] == Verdict.INVALID:
            stored.pop("reasons", None)  # a later release may know better why there was no result
        return list(_differences(stored, self.result, ""))


def replay(
    path: Path,
    *,
    profile: str | None = None,
    options: Mapping[str, Any] | None = None,
    station: Station | None = None,
    on_reading: Callable[[Reading], None] | None = None,
) -> Replay:
    """Judge a recording again, as it was or with changes. The file is only read."""
    recording = Recording(path)
    if recording.header is None:
        return Replay(None, recording.cut_short(), None)
    with _blamed_on(path):
        recorded = Plan.from_header(recording.header, str(path))
        flags = {(key,): f"--{key.replace('_', '-')}" for key in options or ()}
        given = Document(recording.header["options"] | dict(options or {}), dict(flags.items()))
        plan = replace(
            recorded,
            profile=load_profile(profile, recorded.profile.procedure) if profile else recorded.profile,
            options=given.validate(Options),
            station=_with_certificates(recorded.station, station) if station else recorded.station,
        )
        session = Session(plan, on_reading)
        apply = session.apply
        for event in recording.events():
            apply(event)
        stored = None if recording.seal and recording.seal.recovered else recording.result
        if stored is not None and stored.get("verdict") != Verdict.ABORTED:
            apply(Event(session.time_s, Kind.END))  # a stricter profile may want more than was recorded
        result = session.result() | {"recording": str(path.absolute())}
    rejudged = (plan.profile, plan.options) != (recorded.profile, recorded.options) or station is not None
    return Replay(plan, result, stored, rejudged, recording.header.get("software"))


def readings(path: Path) -> Iterator[Reading]:
    """What the instruments measured during a test, in order of time, and in constant memory."""
    recording = Recording(path)
    if recording.header is None:
        return
    waiting: list[tuple[float, int, Reading]] = []
    arrivals, given_s = count(), -math.inf

    def note(reading: Reading) -> None:
        if reading.quantity != CONDITION and reading.time_s >= given_s:
            heappush(waiting, (reading.time_s, next(arrivals), reading))

    with _blamed_on(path):
        session = Session(Plan.from_header(recording.header, str(path)), note)
        for event in recording.events():
            session.apply(event)
            while waiting and waiting[0][0] < event.time_s - _LATEST_READING_S:
                given_s, _, reading = heappop(waiting)
                yield reading
    yield from (reading for _, _, reading in sorted(waiting))


def trace(path: Path) -> dict[str, list[tuple[float, float | None]]]:
    """Each quantity's times and values, ready to plot. A reading that is no measurement is None: a gap."""
    series: dict[str, list[tuple[float, float | None]]] = {}
    for reading in readings(path):
        series.setdefault(reading.quantity, []).append((reading.time_s, measured(reading)))
    return series


def measured(reading: Reading) -> float | None:
    return reading.value if reading.status in MEASURED else None


@contextmanager
def _blamed_on(path: Path) -> Iterator[None]:
    """Protocols and procedures trust their events, as they may in a live test. An edited file can hold anything."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, AssertionError, RuntimeError) as error:
        raise InputError(
            f"{path}: holds something that no test can have recorded ({type(error).__name__}: {error!s:.80})."
            " Check it with `sootline verify`, and restore it from a backup."
        ) from error


def _with_certificates(recorded: Station, other: Station) -> Station:
    """The recorded drivers must read the recorded bytes, so another station lends only its facts."""
    lent = {
        name: replace(recorded.instruments[name], facts=each.facts)
        if name in recorded.instruments
        else replace(each, settings=None)
        for name, each in other.instruments.items()
    }
    return replace(recorded, instruments={**recorded.instruments, **lent}, budget_rows=other.budget_rows)


def _differences(stored: Any, replayed: Any, place: str) -> Iterator[str]:
    """A key that only the replay has is a later version's addition, and no difference."""
    if isinstance(stored, dict) and isinstance(replayed, dict):
        for key in stored:
            if key not in _NOT_COMPARED:
                yield from _differences(stored[key], replayed.get(key), f"{place}.{key}".lstrip("."))
    elif isinstance(stored, list) and isinstance(replayed, list):
        if len(stored) != len(replayed):
            yield f"{place}: stored {len(stored)} items, replayed {len(replayed)}"
        for index, pair in enumerate(zip(stored, replayed, strict=False)):
            yield from _differences(*pair, f"{place}[{index}]")
    elif stored != replayed and not _close(stored, replayed):
        yield f"{place}: stored {stored!r:.80}, replayed {replayed!r:.80}"


def _close(a: Any, b: Any) -> bool:
    """Another machine's mathematics library may differ in the last bits."""
    return isinstance(a, float) and isinstance(b, float) and math.isclose(a, b, rel_tol=1e-11, abs_tol=1e-15)
