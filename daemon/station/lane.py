"""A lane owns a station's ports, runs one live test at a time on them, and polls them slowly between tests.

How it works
------------

A port stays open for the life of the lane, since opening one can reset its instrument. `Ports` gives each port to one
poller at a time. Between tests, `Lane.watch` polls only to keep the `Vitals` fresh. `Lane.start` stops those pollers,
and makes a `LiveTest` with new protocols, so that nothing that was heard before the test can enter it.

A live test is where threads meet the core, which has none. Three kinds of thread come to it:

    Thread                       Brings                                                     Through
    a poller, or the switchboard bytes, time-outs, lost links and finished jobs             `_apply`, as its line's sink
    a caller                     the operator's answer or abort, or a request for the view  `confirm`, `enter`, `abort`
    the test's supervisor        a tick when the lines are silent, or a simulated answer    `_tick`

Each of these becomes an `Event`, and passes `_apply` under one lock. There its time is rounded as the recording will
hold it, it is queued for the recording, and only then is it applied to the `Session`. So a replay sees exactly the same
events in the same order, and bytes that crash a driver are on record. Jobs that the procedure asks for in return go to
the lines.

Only the supervisor touches the disk, so a slow disk delays no poll. It writes the queue out four times a second.

A test ends in three steps:

1. The procedure finishes, by itself or by an abort. `_apply` stops the pollers, and refuses every later event.
2. The supervisor writes the last events, works the result out, and has the recorder seal the file.
3. Only now does `wait` give the result, so nobody is told a verdict that is not on disk.

An exception in a driver or a procedure ends the test as `aborted`. So does a recording that cannot be written.
"""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Self

import structlog

from ...config.notices import InputError, Notice
from ...drivers.clock import Clock
from ...drivers.events import LINK_EVENTS, Event, Kind
from ...drivers.line import Line, Sink
from ...drivers.protocol import AnyProtocol
from ...drivers.readings import Reading
from ...drivers.switchboard import Switchboard
from ..documents import ResultJson, ViewJson
from ..metrology.decisions import Verdict
from ..people.accounts import Accounts
from ..procedures.base import Outcome
from ..records.archive import Archive
from .admission import PolicyError, Warrant, authorise_override
from .checks.standing import with_checks
from .config import Station
from .plan import Plan
from .ports import Ports, Turn
from .result import result_document
from .retests import with_earlier_attempts
from .session import Session
from .vitals import Vitals

# An operator sees each view. True confirms, text is typed in, and None does nothing.
Operator = Callable[[ViewJson], bool | str | None]

TICK_S = 0.1
_WRITE_EVERY_S = 0.25  # with no simulated operator to serve; each waking takes the interpreter from the pollers
_SYNC_EVERY_S = 0.5  # of real time
_WATCH_HZ = 4.0  # enough for a screen

log = structlog.get_logger()


class Lane:
    """A lane's owner calls it from one thread at a time, and starts a test only when the last one is over."""

    def __init__(self, archive: Archive, clock: Clock | None = None, switchboard: Switchboard | None = None) -> None:
        self.archive, self.clock = archive, clock or Clock()
        self.ports = Ports(self.clock, switchboard)
        self.log = log  # an owner may put its own in its place
        self.vitals: dict[str, Vitals] = {}  # by the instrument's name
        self.on_poll: Callable[[str, float], None] | None = None  # told of each poll, and how late it began

    def start(self, plan: Plan, operator: Operator | None = None) -> "LiveTest":
        plan = with_earlier_attempts(plan, self.archive)
        return LiveTest(self, plan, operator)

    def watch(self, station: Station) -> None:
        """Poll, slowly and with no record, each port that nothing polls. No instrument is zeroed or cleared."""
        idle = [each for each in station.instruments.values() if each.port and not self.ports.is_polled(each.port)]
        protocols = {each.name: each.slowed(_WATCH_HZ).protocol() for each in idle}
        all_vitals = self.vitals

        def apply(event: Event) -> None:
            vitals = all_vitals[event.source]
            for reading in protocols[event.source].apply(event):
                vitals.note_reading(reading, event.time_s)
            if event.kind in LINK_EVENTS:
                vitals.note_link(event)

        def crashed(error: Exception) -> None:
            self.log.error("driver failed between tests", lane=station.name, exc_info=error)

        for group in by_port(protocols):
            self.ports.poll(group, self.line(group, apply, testing=False), crashed)

    def line(self, protocols: Sequence[AnyProtocol], sink: Sink, *, testing: bool) -> Line:
        """Make a line for the instruments on one port, and have their vitals follow it from now on."""
        now_s = self.clock.now()
        self.ports.relieve(protocols[0].settings.port)
        for protocol in protocols:
            self.vitals.setdefault(protocol.name, Vitals(protocol, now_s)).follow(protocol, now_s, testing=testing)
        line = Line(protocols, sink)
        line.on_poll = self.on_poll
        return line

    def close(self) -> None:
        self.ports.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def by_port(protocols: Mapping[str, AnyProtocol]) -> list[list[AnyProtocol]]:
    """Group the instruments by port, since those on one port share a line."""
    groups: dict[str, list[AnyProtocol]] = {}
    for protocol in protocols.values():
        groups.setdefault(protocol.settings.port, []).append(protocol)
    return list(groups.values())


class LiveTest:
    """A live test runs by itself once it is made, and always ends with a result. Any thread may call it."""

    def __init__(self, lane: Lane, plan: Plan, operator: Operator | None) -> None:
        self.plan = plan = with_checks(plan, lane.archive)
        self._clock, self._vitals, self._operator = lane.clock, lane.vitals, operator
        self._log = lane.log.bind(lane=plan.station.name, test=plan.id)
        self._session = Session(plan, self._note_reading)
        self._accounts = Accounts(lane.archive)
        self._recorder = lane.archive.record(plan.header())
        self.recording = self._recorder.path
        self._lock = threading.RLock()
        self._finished = threading.Event()
        self._has_result = threading.Event()
        self._result: ResultJson | None = None
        self._unwritten: list[Event] = []  # the supervisor's queue
        self._lines: dict[str, Line] = {}
        self._pollers: list[Turn] = []
        supervisor = threading.Thread(target=self._supervise, name="test", daemon=True)
        self._clock.expect(supervisor)
        with self._lock:  # no event is applied before every line exists
            self._origin_s = self._clock.now()
            try:
                for protocols in by_port(self._session.protocols):
                    line = lane.line(protocols, self._apply, testing=True)
                    self._lines |= {protocol.name: line for protocol in protocols}
                    self._pollers.append(lane.ports.poll(protocols, line, self._crashed))
            except Exception as error:
                self._crashed(error)
        supervisor.start()

    def confirm(self, state: str | None = None, warrant: Warrant | None = None) -> bool:
        """Confirm the question on the screen, if there is one. With `state`, confirm only that question.

        An override raises `PolicyError` unless its `warrant` is good. With none, the test's options are the warrant.
        """
        with self._lock:
            view = self._session.procedure.view()
            if not view.confirm or state not in (None, view.state):
                return False
            if not self._session.is_override(view):
                return self._apply_now(Kind.CONFIRM)
        warrant = warrant or Warrant(by=self.plan.options.override_by, reason=self.plan.options.override_reason)
        roster = self._accounts.roster()  # from the disk, and so outside the lock
        override = authorise_override(self.plan.station, view.state, warrant, roster)
        with self._lock:
            named = override if override["by"] or override["reason"] else None
            return self._session.procedure.view().state == view.state and self._apply_now(Kind.CONFIRM, named)

    def enter(self, text: str, state: str | None = None) -> bool:
        """Type in a value, if one is asked for. Raise `InputError` if the text is not such a value."""
        with self._lock:
            view = self._session.procedure.view()
            return view.asks_value and state in (None, view.state) and self._apply_now(Kind.ENTRY, text)

    def abort(self, reason: str = "aborted_by_operator") -> bool:
        """End the test as aborted. Return False if it had ended already; its verdict then stands."""
        return self._apply_now(Kind.ABORT, reason)

    def view(self, language: str = "en") -> ViewJson:
        with self._lock:
            return self._session.view(language)

    def wait(self, timeout_s: float | None = None) -> ResultJson | None:
        """Return the result document, or None if the time-out comes first."""
        self._has_result.wait(timeout_s)
        return self._result

    def _apply_now(self, kind: Kind, data: object = None) -> bool:
        return self._apply(Event(self._clock.now(), kind, data=data))

    def _apply(self, event: Event) -> bool:
        """Record and apply an event. Return False once the test has ended, which halts the event's line."""
        session = self._session
        with self._lock:
            if session.procedure.finished:
                return False
            # The session sees exactly what a replay will read back: rounded times, in order.
            event = Event(max(session.time_s, round(event.time_s - self._origin_s, 4)), *event[1:])
            self._unwritten.append(event)  # first, since bytes that crash a driver are what a bug report needs
            try:
                session.apply(event)
            except Exception as error:
                if event.kind is Kind.ENTRY and isinstance(error, InputError):
                    self._unwritten.pop()  # a mistyped value is asked for again, and is no part of the test
                    raise
                if event.kind is Kind.ABORT:  # ending the test would lead here again
                    raise
                self._crashed(error)
                return False
            if event.kind in LINK_EVENTS:
                self._vitals[event.source].note_link(event)
            while session.procedure.commands:
                name, job = session.procedure.commands.popleft()
                self._lines[name].ask(name, job)
            if session.procedure.finished:
                self._stop_polling()
            return True

    def _note_reading(self, reading: Reading) -> None:
        if vitals := self._vitals.get(reading.source):
            vitals.note_reading(reading, self._origin_s + reading.time_s)

    def _stop_polling(self) -> None:
        for poller in self._pollers:
            poller.stop()
        self._finished.set()

    def _crashed(self, error: Exception) -> None:
        self._log.error("test failed", exc_info=error)
        self._force_abort("aborted_by_error")

    def _force_abort(self, reason: str) -> None:
        """End the test as aborted, even if recording the abort raises."""
        with self._lock:
            with suppress(Exception):
                self.abort(reason)
            self._session.procedure.stop(Verdict.ABORTED, Notice(reason))
            self._stop_polling()

    def _supervise(self) -> None:
        try:
            self._record_until_finished()
            self._result = self._conclude()
        except Exception as error:
            self._log.error("test could not be recorded", exc_info=error)
            reason = "aborted_disk" if isinstance(error, OSError) else "aborted_by_error"
            self._force_abort(reason)
            self._recorder.close()
            self._result = self._aborted(reason)
        finally:
            self._break_cycles()
            self._has_result.set()

    def _break_cycles(self) -> None:
        """Drop all that refers back to this test, so that its readings are freed as soon as its owner drops it."""
        with self._lock:
            self._lines, self._pollers = {}, []
            self._session.on_reading = None

    def _record_until_finished(self) -> None:
        """Write the recording until the test ends, and sync it twice a second and at each cycle's end."""
        synced_at, synced_cycles = 0.0, 0
        every_s = TICK_S if self._operator else _WRITE_EVERY_S
        try:
            while not self._session.procedure.finished:
                self._finished.wait(self._clock.allow(self._clock.now() + every_s))
                cycles = self._tick()
                self._write()
                if cycles != synced_cycles or time.monotonic() - synced_at >= _SYNC_EVERY_S:
                    self._recorder.sync()
                    synced_at, synced_cycles = time.monotonic(), cycles  # after it, or a slow disk is never left alone
        finally:
            self._clock.leave()

    def _tick(self) -> int:
        """Move time on if the lines are silent, and let a simulated operator act. Return the number of cycles."""
        try:
            if self._clock.now() - self._origin_s - self._session.time_s >= TICK_S:
                self._apply_now(Kind.TICK)
            if self._operator and (answer := self._operator(self.view())):
                with suppress(PolicyError):  # a simulated operator is no supervisor, and leaves that to a person
                    self.confirm(warrant=Warrant()) if answer is True else self.enter(answer)
            with self._lock:
                return len(self._session.procedure.view().cycles)
        except Exception as error:
            self._crashed(error)
            return 0

    def _write(self) -> None:
        with self._lock:
            events, self._unwritten = self._unwritten, []
        for event in events:
            self._recorder.write(event)
        self._recorder.flush()

    def _conclude(self) -> ResultJson:
        self._write()
        try:
            result = self._session.result() | {"recording": str(self.recording)}
        except Exception as error:
            self._log.error("result could not be worked out", exc_info=error)
            result = self._aborted("aborted_by_error")
        self._recorder.finish(result)
        return result

    def _aborted(self, reason: str) -> ResultJson:
        document = result_document(self.plan, Outcome(Verdict.ABORTED, [Notice(reason)]), self._session.protocols, [])
        return document | {"recording": str(self.recording)}
