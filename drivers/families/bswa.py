"""BSWA 308 and 309, also sold as PCE-428/430/432 and Sauter SW.

A frame is `02 ID ATTR payload 03 BCC 0D 0A`, and BCC is the XOR from `02` through `03`. ID, BCC and a refusal's code
are binary and can look like delimiters, so a frame is measured from its start. Profile 1 is set to the level and
profile 2 to the maximum, which runs on from the start of a measurement. Send nothing else: `RES` is a factory reset.
"""

import re
from collections.abc import Iterator

from pydantic import Field

from ...config.notices import Notice
from ..checksums import CHECKSUMS
from ..protocol import Job, Request
from ..readings import Reading, Status
from ..replies import ReplyProtocol
from ..settings import Settings

_STX, _ETX, _END = b"\x02", b"\x03", b"\r\n"
_COMMAND, _DATA, _ACCEPTED, _REFUSED = 0x43, 0x41, 0x06, 0x15
_LONGEST_FRAME = 96

_STOP, _START = b"STA0", b"STA1"
_SET_UP = (b"MEM1", b"PR10 0 0 0", b"PR20 0 3 0")  # level mode; A, Fast, level; A, Fast, maximum
_MAIN_SCREEN, _THREE_PROFILES = b"DMA1 ?", b"TPR1 ?"

_PROFILE = re.compile(rb"([0-3]),([0-2]),(\d),(\d{1,3}\.\d)")  # filter, detector, mode, level
_DATA_LINE = re.compile(rb"(?:\d,\d,\d,[^,]+)(?:(?:,\d,\d,\d,[^,]+){2})?(?:,(?P<flag>[0-4]))?")
_FILTERS, _DETECTORS = "ABCZ", "FSI"
_QUANTITIES = {b"0": "level_db", b"3": "level_db_peak"}  # by mode
# 1 and 2 are of this moment; 3 and 4, of any since the start.
_STATUS = {b"1": Status.OVERLOAD, b"3": Status.OVERLOAD, b"2": Status.UNDER_RANGE, b"4": Status.UNDER_RANGE}


class BswaSettings(Settings):
    unit: int = Field(1, ge=1, le=255)  # the ID in the meter's menu


class Bswa(ReplyProtocol[BswaSettings]):
    Settings = BswaSettings

    def __init__(self, name: str, settings: BswaSettings) -> None:
        super().__init__(name, settings)
        self.drain_s = settings.timeout_s / 2
        self._head = _STX + bytes([settings.unit])
        self._command = b""
        self._query = _THREE_PROFILES

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset(_QUANTITIES.values())

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset({Job.CONNECT, Job.POLL, Job.CLEAR_PEAK})

    def job(self, job: Job) -> Iterator[Request]:
        if job is Job.POLL:
            yield self._request(self._query)
            return
        if job is Job.CONNECT and self.sparing and self.ready and self.errors["refused"] < 2:  # once for each query
            return
        yield self._request(_STOP)._replace(optional=True)  # it may be stopped already
        if job is Job.CONNECT:
            self.changed.add("set level mode, profiles 1 and 2 to A and Fast, and restarted the measurement")
            yield from map(self._request, _SET_UP)
        yield self._request(_START)

    def _request(self, command: bytes) -> Request:
        body = self._head + bytes([_COMMAND]) + command + _ETX
        length = {_THREE_PROFILES: 42, _MAIN_SCREEN: 18}.get(command, 7)
        return Request(body + bytes([CHECKSUMS["xor8"](body)]) + _END, None, length)

    def _expect(self, request: bytes) -> bytes | None:
        self._command = request[3:-4]
        return b"" if request.startswith(self._head) else None

    def _frame_length(self, buffer: bytes) -> int | None:
        if not self._head.startswith(buffer[:2]):
            return 0
        if len(buffer) < 3:
            return None
        if buffer[2] == _REFUSED:
            etx = 7
        elif buffer[2] != (_DATA if self._command.endswith(b"?") else _ACCEPTED):
            return 0
        else:
            etx = next((i for i in range(3, len(buffer)) if not 0x20 <= buffer[i] < 0x7F), len(buffer))
        if etx > _LONGEST_FRAME or buffer[etx : etx + 1] not in (b"", _ETX):
            return 0
        if len(buffer) < etx + 4:
            return None
        if buffer[etx + 1 : etx + 4] == bytes([CHECKSUMS["xor8"](buffer[: etx + 1])]) + _END:
            return etx + 4
        self.errors["corrupt"] += 1
        return 0

    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        line = _DATA_LINE.fullmatch(frame[3:-4])
        self._finish(answered=frame[2] == _ACCEPTED or (frame[2] == _DATA and line is not None))
        if frame[2] == _REFUSED:
            self._note_refusal()
        elif frame[2] == _ACCEPTED:
            self.ready |= self._command == _START
        elif line is None:
            self.errors["corrupt"] += 1
        else:
            return self._levels(line, time_s)
        return []

    def _note_refusal(self) -> None:
        if self._command != _STOP:
            self._refuse()
            self.complaint = Notice("bswa_refused", command=self._command.decode("ascii", "replace"))
        if self._command.endswith(b"?"):  # a meter without three profiles still has its main screen
            self._query = _MAIN_SCREEN if self._command == _THREE_PROFILES else _THREE_PROFILES

    def _levels(self, line: re.Match[bytes], time_s: float) -> list[Reading]:
        cells, readings = line[0].split(b","), []
        status = _STATUS.get(line["flag"], Status.OK)
        checked = {"range_checked"} if line["flag"] else set()  # older meters omit the flag
        for at, mode in zip((0, 4), _QUANTITIES, strict=True):
            if (profile := _PROFILE.fullmatch(b",".join(cells[at : at + 4]))) and profile[3] == mode:
                flags = frozenset({_FILTERS[int(profile[1])], _DETECTORS[int(profile[2])], *checked})
                readings.append(self._reading(_QUANTITIES[mode], float(profile[4]), time_s, status, flags))
        # Somebody has changed profile 1 from the keypad: `connect` sets it again.
        self.ready = cells[2] == b"0" if self.sparing else cells[:3] == [b"0"] * 3
        self.complaint = None
        return readings


PROTOCOL = Bswa
