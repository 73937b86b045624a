"""Brüel & Kjær 2245 and 2255, through WebXi: HTTP requests whose replies are JSON, with levels in hundredths of a dB.

The name of the node `LAF` fixes A and Fast. `StartPause` toggles, so it is sent only after the state has been read.
The maker's examples name no node for the maximum or for overload, so their paths are settings.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any

import h11
from pydantic import StringConstraints

from ...config.notices import Notice
from ..http_link import CLOSED, HttpLink, address
from ..protocol import Job, JobFailed, Protocol, Request
from ..readings import CONDITION, Reading, Status
from ..settings import Settings

_LEVEL = "/webxi/applications/SLM/Outputs/LAF"
_STATE = "/webxi/Applications/SLM/State"
_START_PAUSE, _STOP = "/webxi/Applications/SLM?Action=StartPause", "/webxi/Applications/SLM?Action=Stop"
_LONGEST_REPLY = 16_384
_STATE_EVERY_S, _STATE_TRIES = 0.1, 50

_Node = Annotated[str, StringConstraints(pattern=r"^/[A-Za-z0-9_./-]{1,200}$")]


class WebXiSettings(Settings):
    max_path: _Node | None = None  # of LAFmax since the measurement started
    overload_path: _Node | None = None  # of a node that is true, or not 0, on overload

    @property
    def networked(self) -> bool:
        return True

    @property
    def line(self) -> str:
        return "HTTP"


class WebXi(Protocol[WebXiSettings]):
    Settings = WebXiSettings

    def __init__(self, name: str, settings: WebXiSettings) -> None:
        super().__init__(name, settings)
        self._host = "localhost"  # for a port that cannot be opened anyway
        with suppress(ValueError):
            host, port = address(settings.port or "")
            self._host = (f"[{host}]" if ":" in host else host) + ("" if port == 80 else f":{port}")
        self._http = h11.Connection(h11.CLIENT)
        self._path, self._code, self._body, self._length = "", 0, b"", 0
        self._running = False
        self._status: Status | None = None  # None: overload is unchecked

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset({"level_db", "level_db_peak"} if self.settings.max_path else {"level_db"})

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset({Job.CONNECT, Job.POLL, Job.STATUS, *([Job.CLEAR_PEAK] if self.settings.max_path else [])})

    def job(self, job: Job) -> Iterator[Request]:
        if job is Job.POLL:
            paths = (self.settings.overload_path, _LEVEL, self.settings.max_path)
            yield from (self._request("GET", path) for path in paths if path)
            return
        if job is Job.CLEAR_PEAK:
            yield self._request("PUT", _STOP)
            yield from self._await(running=False)
        else:
            yield self._request("GET", _STATE)
        if job is not Job.STATUS and not self._running:
            self.changed.add("started a measurement")
            yield self._request("PUT", _START_PAUSE)
            yield from self._await(running=True)

    def sent(self, data: bytes) -> None:
        self._path, self._code, self._body, self._length = "", 0, b"", 0
        self.waiting = self.answered = False
        with suppress(ValueError, h11.ProtocolError):
            method, path, _ = data.split(b" ", 2)
            self._http = h11.Connection(h11.CLIENT)
            self._http.send(h11.Request(method=method, target=path, headers=[("Host", self._host)]))
            self._path, self.waiting = path.decode(), True

    def received(self, data: bytes, time_s: float) -> list[Reading]:
        if not self.waiting:
            return []
        data, closed, _ = data.partition(CLOSED)
        if data:
            self._http.receive_data(data[: _LONGEST_REPLY - self._length])
        self._length += len(data)
        if closed and self._length <= _LONGEST_REPLY:
            self._http.receive_data(b"")
        try:
            while (event := self._http.next_event()) is not h11.NEED_DATA:
                if isinstance(event, h11.Response):
                    self._code = event.status_code
                elif isinstance(event, h11.Data):
                    self._body += event.data
                elif isinstance(event, h11.EndOfMessage):
                    return self._answer(time_s)
                elif not isinstance(event, h11.InformationalResponse):
                    return self._reject()
        except h11.RemoteProtocolError:
            return self._reject()
        return self._reject() if self._length > _LONGEST_REPLY else []

    def _request(self, method: str, path: str) -> Request:
        length = "Content-Length: 0\r\n" if method == "PUT" else ""
        head = f"{method} {path} HTTP/1.1\r\nHost: {self._host}\r\nConnection: close\r\n{length}\r\n"
        return Request(head.encode(), 4 * self.settings.timeout_s if method == "PUT" else None)

    def _await(self, *, running: bool) -> Iterator[Request]:
        for _ in range(_STATE_TRIES):
            yield self._request("GET", _STATE)
            if self._running is running:
                return
            yield Request(b"", _STATE_EVERY_S)
        raise JobFailed

    def _answer(self, time_s: float) -> list[Reading]:
        if not 200 <= self._code < 300:
            self.complaint = Notice("webxi_refused", status=self._code, path=self._path)
            self._refuse()
            return []
        self._finish(answered=True)
        if self._path in (_START_PAUSE, _STOP):
            return []
        try:
            value = json.loads(self._body)
        except (ValueError, RecursionError):
            return self._reject()
        if self._path == _STATE:
            return self._note_state(value, time_s)
        if self._path == self.settings.overload_path and isinstance(value, int | float):
            self._status = Status.OVERLOAD if value else Status.OK
            return []
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e9:
            return self._reject()
        self.complaint = None
        quantity = "level_db_peak" if self._path == self.settings.max_path else "level_db"
        flags = frozenset({"A", "F", "range_checked"} if self._status else {"A", "F"})
        return [self._reading(quantity, value / 100, time_s, self._status or Status.OK, flags)]

    def _note_state(self, state: Any, time_s: float) -> list[Reading]:
        if not isinstance(state, str):
            return self._reject()
        self._running = self.ready = state == "Running"
        self.complaint = None if self._running else Notice("sound_not_running", state=state[:40])
        return [] if self._running else [Reading(CONDITION, 0.0, time_s, Status.FAULT, self.name)]


PROTOCOL, LINK = WebXi, HttpLink
