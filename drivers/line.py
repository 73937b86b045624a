"""A `Line` decides what to send on one port, and when. It does no I/O: a poller or a virtual wire carries it out.

How it works
------------

The owner tells the line what happened (`opened`, `written`, `received`, `lost`), and calls `step` to learn what to
write. It calls `step` again when bytes arrive, and at `wake_at_s`. Every call brings the time, so the same code runs on
a real clock and on a virtual one. The line reports each byte, time-out and finished job to its sink as an `Event`.

The line never decodes a reply. The sink hands each event to the instrument's protocol, and the line then reads the
protocol's flags: `waiting`, `answered`, `refused` and `owed`. So a replay needs the recorded events, and no line.

A job, such as a poll or a zero, is a script of requests. One request is on the wire at a time, so that several units
can share an RS-485 bus. `step` goes round these states until it must wait, or has bytes to write:

    State            How the fields show it    What ends it
    idle             `_script` is None         A job is asked for, or falls due
    between requests `_script` alone is set    The script gives a request, or ends and so finishes the job
    in the gap       `_next_request` is set    `_quiet_until_s` passes, and the request goes out
    pausing          `_pausing` is true        `_quiet_until_s` passes; the script asked for this with an empty request
    awaiting         `_request` is set         The protocol stops `waiting`, or `_deadline_s` passes

A request that gets no good answer fails its job, unless it is optional. Jobs that a procedure asks for go first, then
whatever has been due longest. After two failed polls in a row, or one refused, a unit is connected anew.

A reply can still come after its time-out. Where two requests on the line have replies of one shape, a late reply could
be taken for the other's, and would give a wrong reading with a good checksum. So every unit with that shape is held
back until the late reply has come, or until its setting `late_within_s` has passed.
"""

import math
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from .events import Event, Kind
from .protocol import AnyProtocol, Job, JobFailed, Request

Sink = Callable[[Event], bool | None]  # False: the test is over, and nothing more may be sent

STATUS_EVERY_S = 1.0
RECONNECT_EVERY_S = 0.25
FAILURES_BEFORE_RECONNECT = 2
ABSENT_POLL_EVERY_S = 0.7  # for a silent unit on a shared bus, whose time-outs would starve the others
_LONGEST_STRAY_WAIT_S = 0.1  # for stray bytes to end, since they may never do so
_LISTEN_S = 0.1  # how often a line with nothing to send looks for an asked job


@dataclass
class _Unit:
    """A unit is one instrument on the line, with the times at which its routine jobs fall due."""

    protocol: AnyProtocol
    jobs: frozenset[Job]
    connected: bool = False
    failures: int = 0  # of polls, in a row
    poll_at: float = 0.0
    status_at: float = 0.0
    connect_at: float = 0.0
    held_until: float = 0.0  # while a late reply could be taken for one of its own

    def __post_init__(self) -> None:
        self.period_s = self.protocol.settings.period_s
        self.character_s = self.protocol.settings.character_s
        self._connects, self._polls = Job.CONNECT in self.jobs, Job.POLL in self.jobs
        self._has_status = Job.STATUS in self.jobs

    @property
    def needs_connecting(self) -> bool:
        return self._connects and not (self.connected and self.protocol.ready)

    def next_poll_at(self, due_s: float, now_s: float) -> float:
        """Skip missed polls but keep the phase, or a stall would leave all lines polling at one instant."""
        return now_s + self.period_s - (now_s - due_s) % self.period_s if self.period_s else now_s

    def next_job(self) -> tuple[float, Job]:
        """Return the time at which the unit's next routine job falls due, and that job."""
        if self.needs_connecting:
            return max(self.connect_at, self.held_until), Job.CONNECT
        poll_at = self.poll_at if self._polls else math.inf
        if self._has_status and self.status_at < poll_at:
            return max(self.status_at, self.held_until), Job.STATUS
        return max(poll_at, self.held_until), Job.POLL


class Line:
    """A line schedules the jobs of the instruments on one port. Only `ask` may be called from another thread.

    `sink` must hand each event to its protocol before it returns, because the line reads the protocol's state next.
    """

    def __init__(self, protocols: Sequence[AnyProtocol], sink: Sink) -> None:
        self._units = {protocol.name: _Unit(protocol, protocol.jobs) for protocol in protocols}
        self._sink = sink
        self._up: bool | None = None  # whether the link is open; None until it is first tried
        self._halted = False  # the sink has said that the test is over
        self.wake_at_s = 0.0  # when `step` must next be called, if no bytes arrive before
        self.on_poll: Callable[[str, float], None] | None = None  # is told of each poll, and how late it began

        # The jobs.
        self._asked_jobs: deque[tuple[str, Job]] = deque()  # by the instrument's name; they go before routine ones
        self._connected_first = False  # the first of them has had its one attempt to connect its unit
        self._unit = next(iter(self._units.values()))  # of the running job, or the last; all bytes are taken for its
        self._job = Job.POLL
        self._script: Iterator[Request] | None = None  # the requests that the running job has yet to give

        # The silence before a request.
        self._next_request: Request | None = None  # it waits for the line to be quiet
        self._quiet_until_s = 0.0  # nothing is sent before this
        self._pausing = False  # the script itself asked for this silence, and must not go on before its end
        self._stray_wait_ends_s = 0.0  # stray bytes prolong the silence no further than this; 0 if none have come

        # The request on the wire.
        self._request: Request | None = None
        self._reply_bytes = 0  # how many have come since it went out
        self._allowed_s = 0.0  # its time-out, plus the time that it and its reply take on the wire
        self._timeout_at_s = 0.0  # when that runs out
        self._patience_s: float | None = None  # the wait that the protocol last asked for, in place of the time-out
        self._deadline_s = 0.0  # the end of whichever of the two applies

        # Late replies.
        shapes = Counter(shape for protocol in protocols for shape in protocol.shapes)
        self._shared_shapes = {shape for shape, count in shapes.items() if count > 1}
        self._late_protocol: AnyProtocol | None = None  # the one whose late reply is being waited out

    @property
    def reply_length(self) -> int:
        """Return how many bytes the request on the wire should still bring, or 0 if no reply is awaited."""
        return max(1, self._request.reply_length - self._reply_bytes) if self._request else 0

    def ask(self, name: str, job: Job) -> None:
        """Queue a job for an instrument. Any thread may call this."""
        self._asked_jobs.append((name, job))

    def opened(self, now_s: float) -> None:
        """Note that the link has opened. Each unit must connect again before it is polled."""
        self._up = True
        self._quiet_until_s = now_s + max(unit.protocol.settings.pause_after_connect_s for unit in self._units.values())
        for name, unit in self._units.items():
            unit.connected, unit.connect_at, unit.poll_at = False, now_s, self._quiet_until_s
            self._sink(Event(now_s, Kind.UP, name))

    def lost(self, now_s: float, cause: str, detail: str) -> None:
        """Note that the link failed, or would not open. Waiting jobs fail too: a zero must never run late."""
        if self._up is not False:
            for name in self._units:
                self._sink(Event(now_s, Kind.DOWN, name, {"cause": cause, "detail": detail}))
        self._up = self._connected_first = False
        if self._script is not None:
            self._end_job(now_s, done=False)
        for _ in range(len(self._asked_jobs)):  # a job that is asked again waits for the next try
            name, job = self._asked_jobs.popleft()
            self._sink(Event(now_s, Kind.FAILED, name, job.value))

    def written(self, now_s: float) -> None:
        """Start the time-out of the bytes from `step` now that they have gone out, however long that took."""
        if self._unit.protocol.waiting:
            self.wake_at_s = self._deadline_s = self._timeout_at_s = now_s + self._allowed_s

    def received(self, now_s: float, data: bytes) -> None:
        """Hand bytes to the unit that was asked last, and move the deadline or the gap that they affect."""
        protocol = self._unit.protocol
        self._sink(Event(now_s, Kind.RX, protocol.name, data))
        self._reply_bytes += len(data)
        if self._request is None:  # stray bytes: let them end before talking
            if not self._stray_wait_ends_s:
                self._stray_wait_ends_s = max(now_s, self._quiet_until_s) + _LONGEST_STRAY_WAIT_S
            self._quiet_until_s = max(self._quiet_until_s, min(now_s + protocol.gap_s, self._stray_wait_ends_s))
            if protocol is self._late_protocol and not protocol.owed:
                self._hold(protocol.shapes, 0.0)
        elif protocol.patience_s != self._patience_s:
            self._patience_s = protocol.patience_s
            self._deadline_s = self._timeout_at_s if protocol.patience_s is None else now_s + protocol.patience_s

    def step(self, now_s: float) -> bytes:
        """Return the bytes to write now, if any. Call it again after bytes arrive, and at `wake_at_s`."""
        while not self._halted:
            if self._request is not None:
                if self._unit.protocol.waiting and now_s < self._deadline_s:
                    self.wake_at_s = self._deadline_s
                    return b""
                self._end_exchange(self._request, now_s)
            if self._script is None and not self._begin_job(now_s):
                return b""
            if self._pausing and now_s < self._quiet_until_s:
                self.wake_at_s = self._quiet_until_s
                return b""
            if self._next_request is None:  # taken before the gap, so that the last reply of a job costs no wake-up
                self._take_request(now_s)
            elif now_s < self._quiet_until_s:
                self.wake_at_s = self._quiet_until_s
                return b""
            elif data := self._send(self._next_request, now_s):
                return data
        self.wake_at_s = now_s + _LISTEN_S
        return b""

    def _begin_job(self, now_s: float) -> bool:
        """Begin the next job. If none is due, set `wake_at_s` and return False."""
        if self._asked_jobs and (unit := self._units[self._asked_jobs[0][0]]).held_until <= now_s:
            # A meter that has left its live mode would refuse the job, so it gets one chance to return.
            self._connected_first = unit.needs_connecting and not self._connected_first
            job = Job.CONNECT if self._connected_first else self._asked_jobs.popleft()[1]
        else:
            due_s, job, unit = math.inf, Job.POLL, self._unit
            for each in self._units.values():
                if (due := each.next_job())[0] < due_s:
                    (due_s, job), unit = due, each
            if due_s > now_s:
                self.wake_at_s = min(due_s, now_s + _LISTEN_S)
                return False
            if job is Job.POLL:
                unit.poll_at = unit.next_poll_at(due_s, now_s)
                if self.on_poll:
                    self.on_poll(unit.protocol.name, now_s - due_s if unit.period_s else 0.0)
            elif job is Job.STATUS:
                unit.status_at = now_s + STATUS_EVERY_S
        self._unit, self._job, self._script = unit, job, unit.protocol.job(job)
        return True

    def _take_request(self, now_s: float) -> None:
        assert self._script is not None
        self._pausing = False
        try:
            self._next_request = next(self._script)
        except (StopIteration, JobFailed) as end:
            self._end_job(now_s, done=isinstance(end, StopIteration))

    def _send(self, request: Request, now_s: float) -> bytes:
        protocol = self._unit.protocol
        timeout_s = request.timeout_s or protocol.settings.timeout_s
        self._next_request = None
        if not request.data:
            self._quiet_until_s, self._pausing = now_s + timeout_s, True
            return b""
        wire_s = (len(request.data) + request.reply_length) * self._unit.character_s
        self._request, self._reply_bytes = request, 0
        self._patience_s = None
        self._stray_wait_ends_s = 0.0
        self._allowed_s = wire_s + timeout_s
        self._deadline_s = self._timeout_at_s = now_s + self._allowed_s
        if self._sink(Event(now_s, Kind.TX, protocol.name, request.data)) is False:
            self._halted, self._request = True, None
            return b""
        self.wake_at_s = self._deadline_s if protocol.waiting else now_s
        return request.data

    def _end_exchange(self, request: Request, now_s: float) -> None:
        protocol = self._unit.protocol
        self._request, held = None, False
        if protocol.waiting:
            self._sink(Event(now_s, Kind.TIMEOUT, protocol.name))
            if held := protocol.owed and request.shape in self._shared_shapes:
                self._hold([request.shape], now_s + protocol.settings.late_within_s)
        drain_s = 0.0 if protocol.answered or protocol.refused else protocol.drain_s
        self._quiet_until_s = now_s + max(protocol.settings.pause_s, protocol.gap_s, drain_s)
        if held or not (protocol.answered or request.optional):
            self._end_job(now_s, done=False)

    def _hold(self, shapes: Sequence[object], until_s: float) -> None:
        """Keep every unit with a reply of one of these shapes from being asked until then. A time of 0 frees them."""
        self._late_protocol = self._unit.protocol if until_s else None
        for unit in self._units.values():
            if any(shape in shapes for shape in unit.protocol.shapes):
                unit.held_until = until_s

    def _end_job(self, now_s: float, *, done: bool) -> None:
        unit, job = self._unit, self._job
        self._script = self._request = self._next_request = None
        self._pausing = False
        if job is Job.CONNECT:
            unit.connected, unit.failures = done, 0
            unit.connect_at, unit.poll_at, unit.status_at = now_s + RECONNECT_EVERY_S, now_s, now_s + STATUS_EVERY_S
        elif job is Job.POLL and done:
            unit.failures = 0
        elif job is Job.POLL:
            unit.failures += 1
            if unit.failures >= FAILURES_BEFORE_RECONNECT or unit.protocol.refused:
                unit.connected = False  # it may have restarted in another mode
            if unit.failures > FAILURES_BEFORE_RECONNECT and len(self._units) > 1:
                unit.poll_at = max(unit.poll_at, now_s + ABSENT_POLL_EVERY_S)
        elif job is not Job.STATUS:
            unit.connected &= done
            self._sink(Event(now_s, Kind.DONE if done else Kind.FAILED, unit.protocol.name, job.value))
