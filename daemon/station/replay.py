"""Replay: a recording's events go through the same protocols and state machine as they did live."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...config import messages
from ...config.documents import Document
from ...config.notices import InputError, Notice
from ...drivers.events import Event, Kind
from ...drivers.readings import Reading
from ..metrology.decisions import Verdict
from ..procedures.options import Options
from ..records.recording import Recording
from .config import Station
from .plan import Plan
from .profiles import load_profile
from .result import FORMAT
from .session import Session

_NOT_COMPARED = {"recording", "message"}  # a file may move, and a sentence may be reworded


@dataclass(frozen=True)
class Replay:
    plan: Plan | None  # None if the file was cut inside its header
    result: dict[str, Any]
    stored: dict[str, Any] | None  # None if the file was cut before it
    rejudged: bool = False  # under another profile, station or options

    @property
    def differences(self) -> list[str]:
        """Where the replay departs from the stored result."""
        return [] if self.stored is None else list(_differences(self.stored, self.result, ""))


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
        return Replay(None, _headless(path), None)
    recorded = Plan.from_header(recording.header, str(path))
    plan = replace(
        recorded,
        profile=load_profile(profile, recorded.profile.procedure) if profile else recorded.profile,
        options=Document({**recording.header["options"], **(options or {})}).validate(Options),
        station=_with_certificates(recorded.station, station) if station else recorded.station,
    )
    session = Session(plan, on_reading)
    for event in recording.events():
        try:
            session.apply(event)
        except (KeyError, TypeError, ValueError, AttributeError):
            raise InputError(f"{path}: the event at {event.time_s} s is damaged. Restore it from a backup.") from None
    if recording.result is not None and recording.result.get("verdict") != Verdict.ABORTED:
        session.apply(Event(session.time_s, Kind.END))  # a stricter profile may want more than was recorded
    rejudged = (plan.profile, plan.options) != (recorded.profile, recorded.options) or station is not None
    return Replay(plan, session.result() | {"recording": str(path.absolute())}, recording.result, rejudged)


def _with_certificates(recorded: Station, other: Station) -> Station:
    """The recorded drivers must read the recorded bytes, so another station lends only its facts."""
    lent = {
        name: replace(recorded.instruments[name], facts=each.facts)
        if name in recorded.instruments
        else replace(each, settings=None)
        for name, each in other.instruments.items()
    }
    return replace(recorded, instruments={**recorded.instruments, **lent}, budget_rows=other.budget_rows)


def _headless(path: Path) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "id": path.stem,
        "procedure": None,
        "profile": None,
        "verdict": Verdict.ABORTED.value,
        "reasons": [messages.as_json(Notice("recording_cut"))],
        "warnings": [],
        "result": None,
        "limit": None,
        "cycles": [],
        "budgets": {},
        "recording": str(path.absolute()),
    }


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
