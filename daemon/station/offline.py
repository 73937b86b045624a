"""Tests with no instrument on a port: typed-in values, and other loggers' traces. They are recorded like any other."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...drivers.events import Event, Kind
from ..documents import ResultJson
from ..records.archive import Archive
from .checks.standing import with_checks
from .plan import Plan
from .retests import with_earlier_attempts
from .session import Session


def judge_entered(plan: Plan, values: Iterable[str], archive: Archive) -> ResultJson:
    return _judge(plan, (Event(0.0, Kind.ENTRY, data=text) for text in values), archive)


def judge_trace(plan: Plan, path: Path, archive: Archive, columns: Mapping[str, str] | None = None) -> ResultJson:
    from ..records.traces import read_trace  # slow to import, and `enter` does not need it

    rows = read_trace(path, columns, plan.profile.procedure)
    return _judge(plan, (Event(time_s, Kind.ROW, data=row) for time_s, row in rows), archive)


def _judge(plan: Plan, events: Iterator[Event], archive: Archive) -> ResultJson:
    plan = with_checks(plan, archive)
    plan = with_earlier_attempts(plan, archive)
    session = Session(plan)
    recorder = archive.record(plan.header())
    try:
        # All of the input is kept, so that another profile can judge it later.
        for event in _ended(events):
            session.apply(event)
            recorder.write(event)
        result = session.result() | {"recording": str(recorder.path)}
    except BaseException as error:
        recorder.discard()
        if isinstance(error, OSError):
            raise archive.unwritable(error) from None
        raise
    try:
        recorder.finish(result)
    except OSError as error:
        raise archive.unwritable(error) from None
    return result


def _ended(events: Iterator[Event]) -> Iterator[Event]:
    time_s = 0.0
    for event in events:
        time_s = event.time_s
        yield event
    yield Event(time_s, Kind.END)
