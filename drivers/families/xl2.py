"""NTi Audio XL2: lines of ASCII over a USB serial port. A query gets one line back, and a setting none.

`MEAS:INIT` latches the results, and `LAFMAX` with `dt` is the maximum since the previous latch. The names of the two
results fix A and Fast, whatever the display shows. `*RST` is never sent, since it locks the keypad.
"""

import re
from collections.abc import Iterator
from typing import Literal

from ...config.notices import Notice
from ..protocol import Job, JobFailed, Protocol, Request
from ..readings import CONDITION, Reading, Status
from ..settings import Settings

_IDENTIFY, _OPTIONS, _STATE = b"*IDN?", b"SYST:OPTI?", b"INIT:STATE?"
_START, _STOP, _LATCH = b"INIT START", b"INIT STOP", b"MEAS:INIT"
_LEVEL, _MAXIMUM = b"MEAS:SLM:123? LAF", b"MEAS:SLM:123:dt? LAFMAX"

_RESULT = re.compile(r"(-?\d{1,3}(?:\.\d{1,3})?) *dB *, *([A-Z_+*]+)")
_STATUS = {"OK": Status.OK, "LOW": Status.UNDER_RANGE, "OVLD": Status.OVERLOAD}
_NO_VALUE = ("UNDEF", "NO_DT_VALUE")
_FLAGS = frozenset({"A", "F", "range_checked"})
_HELD_FLAGS = _FLAGS | {"since_last"}
_LONGEST_LINE = 256
_RESULT_BYTES = len(b"53.8 dB, OK\r\n")
_STATE_EVERY_S, _STATE_TRIES = 0.25, 60  # the input settles for some seconds before a measurement runs


class Xl2Settings(Settings):
    input_range: Literal["LOW", "MID", "HIGH"] | None = None


class Xl2(Protocol[Xl2Settings]):
    Settings = Xl2Settings

    def __init__(self, name: str, settings: Xl2Settings) -> None:
        super().__init__(name, settings)
        self.drain_s = settings.timeout_s  # a reply does not name its query, so a late one must be let pass
        self._buffer = self._query = b""
        self._state = ""
        self._licensed = True
        self._ranged = False
        self._unread_latches = 0

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset({"level_db", "level_db_peak"})

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset({Job.CONNECT, Job.POLL, Job.STATUS})

    def job(self, job: Job) -> Iterator[Request]:
        if job is Job.POLL:
            yield from _POLL
        elif job is Job.STATUS:
            yield _request(_STATE)
        else:
            yield from self._connect()

    def sent(self, data: bytes) -> None:
        if self._buffer.strip():
            self.errors["junk_bytes"] += len(self._buffer)
        self._buffer, self._query = b"", data.strip()
        self.waiting = b"?" in data
        self.answered = not self.waiting
        self._unread_latches += self._query == _LATCH

    def received(self, data: bytes, time_s: float) -> list[Reading]:
        *lines, rest = (self._buffer + data).split(b"\n")
        self._buffer = rest[: _LONGEST_LINE + 1]
        readings = []
        for line in lines:
            if not self.waiting or len(line) > _LONGEST_LINE:
                self.errors["junk_bytes"] += min(len(line), _LONGEST_LINE) + 1
            elif line.strip() not in (b"", _LATCH, self._query):
                readings += self._answer(line.decode("ascii", "replace").strip(), time_s)
        return readings

    def reset(self) -> None:
        super().reset()
        self._buffer = b""

    def _connect(self) -> Iterator[Request]:
        yield _request(_IDENTIFY)
        yield _request(_OPTIONS)._replace(optional=True)
        if not self._licensed:
            raise JobFailed
        if self.settings.input_range and not self._ranged:
            self.changed.add(f"stopped the measurement, and set the input range to {self.settings.input_range}")
            yield _request(_STOP)
            yield from self._await("STOPPED")
            yield _request(f"INPUT:RANGE {self.settings.input_range}".encode())
            self._ranged = True
        yield _request(_STATE)
        if self._state != "RUNNING":
            self.changed.add("started a measurement")
            yield _request(_START)
            yield from self._await("RUNNING")

    def _await(self, state: str) -> Iterator[Request]:
        for _ in range(_STATE_TRIES):
            yield _request(_STATE)
            if self._state == state:
                return
            yield Request(b"", _STATE_EVERY_S)
        raise JobFailed

    def _answer(self, line: str, time_s: float) -> list[Reading]:
        upper = line.upper()
        if self._query in (_LEVEL, _MAXIMUM):
            return self._result(upper, time_s)
        if self._query == _STATE and upper.isalpha():
            return self._note_state(upper, time_s)
        if self._query == _IDENTIFY and len(parts := line.split(",")) == 4:
            self.identity |= dict(zip(("maker", "model", "serial_number", "firmware"), parts, strict=True))
        elif self._query == _OPTIONS and not _RESULT.search(line):
            self._licensed = "REMOTE" in upper
            self.complaint = None if self._licensed else Notice("xl2_option_missing")
        else:
            return self._reject()
        self._finish(answered=True)
        return []

    def _note_state(self, state: str, time_s: float) -> list[Reading]:
        self._finish(answered=True)
        self._state, self.ready = state, state == "RUNNING"
        self.complaint = None if self.ready else Notice("sound_not_running", state=state)
        return [] if self.ready else [Reading(CONDITION, 0.0, time_s, Status.WARMING, self.name)]

    def _result(self, line: str, time_s: float) -> list[Reading]:
        if line == ";" or line.endswith("OPTION_REQUIRED"):
            self.complaint = Notice("xl2_no_level" if line == ";" else "xl2_option_missing")
            self._refuse()
            return []
        if line.endswith(_NO_VALUE):
            self._finish(answered=True)
            return []
        match = _RESULT.fullmatch(line.replace("DB", "dB"))
        if not match or (status := Status.OVERLOAD if "OVLD" in match[2] else _STATUS.get(match[2].strip("*"))) is None:
            return self._reject()
        self._finish(answered=True)
        self.complaint = None
        if self._query == _LEVEL:
            return [self._reading("level_db", float(match[1]), time_s, status, _FLAGS)]
        missed, self._unread_latches = self._unread_latches > 1, 0
        flags = _HELD_FLAGS | {"after_loss"} if missed else _HELD_FLAGS
        return [self._reading("level_db_peak", float(match[1]), time_s, status, flags)]


def _request(command: bytes) -> Request:
    return Request(command + b"\r\n")


_POLL = [_request(_LATCH), *(_request(each)._replace(reply_length=_RESULT_BYTES) for each in (_LEVEL, _MAXIMUM))]

PROTOCOL = Xl2
