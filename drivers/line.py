"""What to send on one line, and when. No I/O: a poller, or a test's virtual wire, carries it out.

One request is on the wire at a time, so several units can share an RS-485 bus. Jobs that a procedure asks for go
first, then whatever has been due longest.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from .events import Event, Kind
from .protocol import AnyProtocol, Job, JobFailed, Request

Sink = Callable[[Event], None]

STATUS_EVERY_S = 1.0
RECONNECT_EVERY_S = 0.25
FAILURES_BEFORE_RECONNECT = 2
_LISTEN_S = 0.1  # how often a line with nothing to send looks up


@dataclass
class _Unit:
    protocol: AnyProtocol
    jobs: frozenset[Job]
    connected: bool = False
    failures: int = 0
    poll_at: float = 0.0
    status_at: float = 0.0
    connect_at: float = 0.0

    def next_job(self) -> tuple[float, Job]:
        if Job.CONNECT in self.jobs and not (self.connected and self.protocol.ready):
            return self.connect_at, Job.CONNECT
        status = self.status_at if Job.STATUS in self.jobs else math.inf
        poll = self.poll_at if Job.POLL in self.jobs else math.inf
        return (status, Job.STATUS) if status < poll else (poll, Job.POLL)


class Line:
    """`sink` must hand each event to its protocol before it returns: the line reads the protocol's state next."""

    def __init__(self, protocols: Sequence[AnyProtocol], sink: Sink) -> None:
        self._units = {protocol.name: _Unit(protocol, protocol.jobs) for protocol in protocols}
        self._sink = sink
        self._asked: deque[tuple[str, Job]] = deque()
        self._unit = next(iter(self._units.values()))
        self._job = Job.POLL
        self._script: Iterator[Request] | None = None
        self._request: Request | None = None
        self._deadline_s = 0.0
        self._quiet_until_s = 0.0
        self._up: bool | None = None
        self.wake_at_s = 0.0
        self.on_poll: Callable[[str, float], None] | None = None  # told of each poll, and how late it began

    @property
    def reply_length(self) -> int:
        """The bytes that the request on the wire should bring; 0 if none is awaited."""
        return self._request.reply_length if self._request else 0

    def ask(self, name: str, job: Job) -> None:
        """Queue a job for an instrument. Safe from any thread."""
        self._asked.append((name, job))

    def opened(self, now_s: float) -> None:
        self._up = True
        self._quiet_until_s = now_s + max(unit.protocol.settings.pause_after_connect_s for unit in self._units.values())
        for name, unit in self._units.items():
            unit.connected, unit.connect_at, unit.poll_at = False, now_s, self._quiet_until_s
            self._sink(Event(now_s, Kind.UP, name))

    def lost(self, now_s: float, cause: str, detail: str) -> None:
        """The link failed, or would not open. Waiting jobs fail too: a zero must never run later than was meant."""
        if self._up is not False:
            for name in self._units:
                self._sink(Event(now_s, Kind.DOWN, name, {"cause": cause, "detail": detail}))
        self._up = False
        if self._script is not None:
            self._end_job(now_s, done=False)
        while self._asked:
            name, job = self._asked.popleft()
            self._sink(Event(now_s, Kind.FAILED, name, job.value))

    def received(self, now_s: float, data: bytes) -> None:
        self._sink(Event(now_s, Kind.RX, self._unit.protocol.name, data))
        if self._request is None:  # stray bytes: let them end before talking
            self._quiet_until_s = max(self._quiet_until_s, now_s + self._unit.protocol.gap_s)

    def step(self, now_s: float) -> bytes:
        """The bytes to write now, if any. Call it again after bytes arrive, and at `wake_at_s`."""
        while True:
            if self._request is not None:
                if self._unit.protocol.waiting and now_s < self._deadline_s:
                    self.wake_at_s = self._deadline_s
                    return b""
                self._end_exchange(self._request, now_s)
            if self._script is None and not self._begin_job(now_s):
                return b""
            if now_s < self._quiet_until_s:
                self.wake_at_s = self._quiet_until_s
                return b""
            if data := self._draw_request(now_s):
                return data

    def _begin_job(self, now_s: float) -> bool:
        if self._asked:
            name, job = self._asked.popleft()
            unit = self._units[name]
        else:
            (due_s, job), unit = min(((unit.next_job(), unit) for unit in self._units.values()), key=lambda x: x[0][0])
            if due_s > now_s:
                self.wake_at_s = min(due_s, now_s + _LISTEN_S)
                return False
            if job is Job.POLL:
                period_s = unit.protocol.settings.period_s
                unit.poll_at = max(due_s + period_s, now_s)  # keeps the rate, but never bursts to catch up
                if self.on_poll:
                    self.on_poll(unit.protocol.name, now_s - due_s if period_s else 0.0)
            elif job is Job.STATUS:
                unit.status_at = now_s + STATUS_EVERY_S
        self._unit, self._job, self._script = unit, job, unit.protocol.job(job)
        return True

    def _draw_request(self, now_s: float) -> bytes:
        assert self._script is not None
        protocol = self._unit.protocol
        try:
            request = next(self._script)
        except (StopIteration, JobFailed) as end:
            self._end_job(now_s, done=isinstance(end, StopIteration))
            return b""
        timeout_s = request.timeout_s or protocol.settings.timeout_s
        if not request.data:
            self._quiet_until_s = now_s + timeout_s
            return b""
        wire_s = (len(request.data) + request.reply_length) * protocol.settings.character_s
        self._request, self._deadline_s = request, now_s + wire_s + timeout_s
        self._sink(Event(now_s, Kind.TX, protocol.name, request.data))
        self.wake_at_s = self._deadline_s if protocol.waiting else now_s
        return request.data

    def _end_exchange(self, request: Request, now_s: float) -> None:
        protocol = self._unit.protocol
        self._request = None
        if protocol.waiting:
            self._sink(Event(now_s, Kind.TIMEOUT, protocol.name))
        drain_s = 0.0 if protocol.answered else protocol.drain_s
        self._quiet_until_s = now_s + max(protocol.settings.pause_s, protocol.gap_s, drain_s)
        if not (protocol.answered or request.optional):
            self._end_job(now_s, done=False)

    def _end_job(self, now_s: float, *, done: bool) -> None:
        unit, job = self._unit, self._job
        self._script = self._request = None
        if job is Job.CONNECT:
            unit.connected, unit.failures = done, 0
            unit.connect_at, unit.poll_at, unit.status_at = now_s + RECONNECT_EVERY_S, now_s, now_s + STATUS_EVERY_S
        elif job is Job.POLL:
            unit.failures = 0 if done else unit.failures + 1
            unit.connected &= unit.failures < FAILURES_BEFORE_RECONNECT  # it may have restarted in another mode
        elif job is not Job.STATUS:
            self._sink(Event(now_s, Kind.DONE if done else Kind.FAILED, unit.protocol.name, job.value))
