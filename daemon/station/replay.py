"""Replay: a recording's events go through the same protocols and state machine as they did live.

The code is always today's. Where other rules judged the recording, the replay may end sooner, want more events, or
refuse what was accepted then. None of that is a fault of the file, so each gives a result that merely differs.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from pathlib import Path
from typing import Any

from ...config.documents import Document
from ...config.notices import InputError, Notice
from ...drivers.events import Event, Kind
from ...drivers.readings import MEASURED, Reading
from ..documents import HeaderJson, ResultJson, value_at
from ..metrology.decisions import Verdict
from ..metrology.errors import MetrologyError
from ..procedures.base import Origin
from ..procedures.option_groups import flag
from ..procedures.options import read_options
from ..records.chain import follow_chain
from ..records.recording import Recording
from .config import Station
from .decoding import Decoder
from .differences import differences
from .plan import Plan
from .profiles import load_profile
from .result import spell_out, unjudged_document
from .rules import RULES_VERSION
from .session import Session

# A driver holds back a reading that leaps until the next bears it out, and a silent meter may keep that waiting.
_LATEST_READING_S = 120.0


@dataclass(frozen=True)
class Replay:
    plan: Plan | None  # None if the file was cut inside its header, or today's rules refuse it
    result: ResultJson
    stored: ResultJson | None  # None if the test was cut short, and gave no result of its own
    rejudged: bool = False  # under another profile, station or options
    software: str | None = None  # the release that recorded it
    rules: int = RULES_VERSION  # the version that judged it then
    refusal: str | None = None  # why today's rules would not run this test at all; the result is then `invalid`

    @cached_property
    def differences(self) -> list[str]:
        """List where the replay departs from the stored result."""
        if self.stored is None:
            return []
        if self.refusal:
            return [*differences({"verdict": self.stored.get("verdict")}, self.result), f"refused: {self.refusal}"]
        stored = dict(self.stored)
        if self.rules != RULES_VERSION:
            stored.pop("method", None)  # it lists the guards that a profile has gained since, which is no judgement
        return differences(stored, self.result)


def replay(
    path: Path,
    *,
    profile: str | None = None,
    options: Mapping[str, object] | None = None,
    station: Station | None = None,
    on_reading: Callable[[Reading], None] | None = None,
) -> Replay:
    """Judge a recording again, as it was or with changes. The file is only read."""
    recording = Recording(path)
    if (header := recording.header) is None:
        return Replay(None, recording.cut_short(), None)
    stored = None if recording.seal and recording.seal.recovered else recording.result
    software = header.get("software")
    try:
        with _blaming_edits(path):
            plan, rejudged = _plan(header, str(path), profile, options or {}, station, _unused_flags(stored))
            result = _judge(recording, Session(plan, on_reading), stored)
    except (InputError, MetrologyError) as error:
        if profile or options or station or recording.rules == RULES_VERSION or not follow_chain(path).as_written:
            raise
        refusal = str(error).removeprefix(f"{path}, line 1: ")
        return Replay(None, _refused(recording, refusal), stored, False, software, recording.rules, refusal)
    return Replay(plan, result, stored, rejudged, software, recording.rules)


def judged_with(path: Path, added: Mapping[str, object]) -> ResultJson:
    """Judge a finished test as if it had had these options from its start. Raises `InputError` if it refuses them."""
    recording = Recording(path)
    assert recording.header is not None
    plan, _ = _plan(recording.header, str(path), None, added, None, _unused_flags(recording.result))
    session = Session(plan)
    for event in recording.events():
        session.apply(event)
    # A live test that knew its limit might have gone on. Ending it here could settle it on cycles that were too few.
    session.procedure.stop(Verdict.INVALID, Notice("amended_needs_more"))
    return session.result() | {"recording": None}


def readings(path: Path) -> Iterator[Reading]:
    """Yield all that the instruments measured, also after the verdict, in order of time and in constant memory."""
    recording = Recording(path)
    if recording.header is None:
        return
    waiting: list[tuple[float, int, Reading]] = []
    arrivals = count()
    given_s = -math.inf
    with _blaming_edits(path):
        decoder = Decoder(recording.header, str(path))
        for event in recording.events():
            try:
                decoded = decoder.readings(event)
            except Exception:
                if recording.outcome()["verdict"] == Verdict.ABORTED and follow_chain(path).as_written:
                    break  # these are the bytes that crashed a driver, and so ended the test
                raise
            for reading in decoded:
                if reading.time_s >= given_s:
                    heappush(waiting, (reading.time_s, next(arrivals), reading))
            while waiting and waiting[0][0] < event.time_s - _LATEST_READING_S:
                given_s, _, reading = heappop(waiting)
                yield reading
    yield from (reading for _, _, reading in sorted(waiting))


def trace(path: Path) -> dict[str, list[tuple[float, float | None]]]:
    """Return each quantity's times and values, ready to plot. A reading that is no measurement is None: a gap."""
    series: dict[str, list[tuple[float, float | None]]] = {}
    for reading in readings(path):
        series.setdefault(reading.quantity, []).append((reading.time_s, measured(reading)))
    return series


def measured(reading: Reading) -> float | None:
    return reading.value if reading.status in MEASURED else None


def _plan(
    header: HeaderJson,
    place: str,
    profile: str | None,
    options: Mapping[str, object],
    station: Station | None,
    unused_flags: Collection[str],
) -> tuple[Plan, bool]:
    """Return the plan to judge by, and whether it departs from the recorded one."""
    recorded = Plan.from_header({**header, "options": {}}, place)  # a given option may replace one that is refused now
    places: dict[Any, str] = {(key,): flag(key) for key in options}
    given = Document({**header["options"], **options}, {(): f"{place}, line 1"} | places)
    plan = replace(
        recorded,
        profile=load_profile(profile, recorded.profile.procedure) if profile else recorded.profile,
        options=read_options(given, unused=[key for key in header["options"] if flag(key) in unused_flags]),
        station=_with_certificates(recorded.station, station) if station else recorded.station,
    )
    if plan.profile.own_unit != recorded.profile.own_unit:
        _refuse_other_unit(plan, has_old_limit="limit" in header["options"] and "limit" not in options)
    other_options = bool(options) and plan.options_json() != header["options"]
    return plan, other_options or plan.profile != recorded.profile or station is not None


def _refuse_other_unit(plan: Plan, *, has_old_limit: bool) -> None:
    """A limit of 5 % is none of 5 1/m, and a typed opacity with no stated path is another smoke under each profile."""
    cause = f"profile {plan.profile.name} judges in another unit than the one that this test was made under."
    if plan.origin is not Origin.LIVE and not plan.instruments():
        raise InputError(f"{cause} No station file described its meter, so type its values or replay its trace anew.")
    if has_old_limit:
        raise InputError(f"{cause} Give the limit anew, with --limit.")


def _unused_flags(stored: ResultJson | None) -> list[str]:
    """List the options that a test warned it did not use. It replays even if their procedure has been removed since."""
    warnings = value_at(stored, "warnings")
    for warning in warnings if isinstance(warnings, list) else ():
        match warning:
            case {"code": "options_not_used", "params": {"options": list(flags)}}:
                return flags
    return []


def _judge(recording: Recording, session: Session, stored: ResultJson | None) -> ResultJson:
    apply = session.apply
    for event in recording.events():
        apply(event)
    if stored is not None and stored.get("verdict") != Verdict.ABORTED:
        apply(Event(session.time_s, Kind.END))  # stricter rules may want more than was recorded
    return session.result() | {"recording": str(recording.path.absolute())}


def _refused(recording: Recording, cause: str) -> ResultJson:
    reasons = spell_out([Notice("refused_by_rules", cause=cause)])
    return unjudged_document(recording) | {"rules": RULES_VERSION, "verdict": Verdict.INVALID.value, "reasons": reasons}


@contextmanager
def _blaming_edits(path: Path) -> Iterator[None]:
    """Protocols and procedures trust their events, and an edited file can hold anything.

    A crash on a file that is as it was written is the program's fault, and goes on up as it is.
    """
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        if follow_chain(path).as_written:
            raise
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
