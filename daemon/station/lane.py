"""A lane: a station's ports, and the live test that runs on them."""

import threading
import time
from collections.abc import Callable, Mapping
from typing import Any, Self

import structlog

from ...drivers import registry
from ...drivers.clock import Clock
from ...drivers.events import Event, Kind
from ...drivers.line import Line
from ...drivers.links import Link
from ...drivers.poller import Poller
from ...drivers.protocol import AnyProtocol
from ..records.archive import Archive
from .plan import Plan
from .session import Session

# Sees each view. True confirms, text is typed in, and None does nothing.
Operator = Callable[[Mapping[str, Any]], bool | str | None]

TICK_S = 0.1
_SYNC_EVERY_S = 0.5  # of real time

log = structlog.get_logger()


class Lane:
    """Keeps ports open from one test to the next: opening one can reset its instrument."""

    def __init__(self, archive: Archive, clock: Clock | None = None) -> None:
        self.archive, self.clock = archive, clock or Clock()
        self._links: dict[str, Link] = {}

    def start(self, plan: Plan, operator: Operator | None = None) -> "LiveTest":
        return LiveTest(self, plan, operator)

    def link(self, protocol: AnyProtocol) -> Link:
        settings = protocol.settings
        if settings.port not in self._links:
            self._links[settings.port] = registry.link_class(settings.family)(settings, self.clock.speed)
        return self._links[settings.port]

    def close(self) -> None:
        for link in self._links.values():
            link.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def by_port(protocols: Mapping[str, AnyProtocol]) -> list[list[AnyProtocol]]:
    """Instruments on one port share a line."""
    groups: dict[str, list[AnyProtocol]] = {}
    for protocol in protocols.values():
        groups.setdefault(protocol.settings.port, []).append(protocol)
    return list(groups.values())


class LiveTest:
    """Runs by itself from the moment it is made. Its methods are safe from any thread."""

    def __init__(self, lane: Lane, plan: Plan, operator: Operator | None) -> None:
        self.plan = plan
        self._clock, self._operator = lane.clock, operator
        self._session = Session(plan)
        self._recorder = lane.archive.record(plan.header())
        self._lock = threading.Lock()
        self._over = threading.Event()
        self._result: dict[str, Any] | None = None
        self._lines: dict[str, Line] = {}
        self._pollers = []
        for protocols in by_port(self._session.protocols):
            line = Line(protocols, self._apply)
            self._lines |= {protocol.name: line for protocol in protocols}
            self._pollers.append(Poller(line, lane.link(protocols[0]), self._clock, self._crashed))
        self._origin_s = self._clock.now()
        threading.Thread(target=self._supervise, name="test", daemon=True).start()

    def confirm(self) -> None:
        self._apply(Event(self._clock.now(), Kind.CONFIRM))

    def enter(self, text: str) -> None:
        self._apply(Event(self._clock.now(), Kind.ENTRY, data=text))

    def abort(self, reason: str = "aborted_by_operator") -> None:
        self._apply(Event(self._clock.now(), Kind.ABORT, data=reason))

    def view(self, language: str = "en") -> dict[str, Any]:
        with self._lock:
            return self._session.view(language)

    def wait(self, timeout_s: float | None = None) -> dict[str, Any] | None:
        """The result document, once it is safely on disk; None if the time-out comes first."""
        self._over.wait(timeout_s)
        return self._result

    def _apply(self, event: Event) -> None:
        session = self._session
        with self._lock:
            if session.procedure.finished:
                return
            # The session sees exactly what a replay will read back: rounded times, in order.
            event = Event(max(session.time_s, round(event.time_s - self._origin_s, 4)), *event[1:])
            session.apply(event)
            self._recorder.write(event)
            while session.procedure.commands:
                name, job = session.procedure.commands.popleft()
                self._lines[name].ask(name, job)

    def _crashed(self, error: Exception) -> None:
        log.error("test failed", test=self.plan.id, exc_info=error)
        with self._lock:
            reason = "aborted_disk" if isinstance(error, OSError) else "aborted_by_error"
            self._session.apply(Event(self._session.time_s, Kind.ABORT, data=reason))

    def _supervise(self) -> None:
        for poller in self._pollers:
            poller.start()
        try:
            self._keep_time()
        except Exception as error:
            self._crashed(error)
        finally:
            self._clock.leave()
            for poller in self._pollers:
                poller.stop()
        try:
            self._conclude()
        finally:
            self._over.set()

    def _keep_time(self) -> None:
        """Ticks when the lines are silent, lets a simulated operator act, and syncs the recording."""
        session, clock = self._session, self._clock
        synced_at, synced_cycles = 0.0, 0
        while not session.procedure.finished:
            time.sleep(clock.allow(clock.now() + TICK_S))
            if clock.now() - self._origin_s - session.time_s >= TICK_S:
                self._apply(Event(clock.now(), Kind.TICK))
            if self._operator and (answer := self._operator(self.view())):
                self.confirm() if answer is True else self.enter(answer)
            with self._lock:
                self._recorder.flush()
                cycles = len(session.procedure.view().cycles)
            if cycles != synced_cycles or time.monotonic() - synced_at >= _SYNC_EVERY_S:
                synced_at, synced_cycles = time.monotonic(), cycles
                self._recorder.sync()

    def _conclude(self) -> None:
        for poller in self._pollers:
            poller.join()
        result = self._session.result() | {"recording": str(self._recorder.path)}
        self._recorder.finish(result)
        self._result = result
