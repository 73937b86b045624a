"""CEM DT-8852: a stream of packets, each `A5`, a token and up to three bytes, with no checksum.

The meter's commands are toggles that it does not acknowledge, so none is sent. Each level carries the settings that
the stream last stated, and the procedure refuses any but A and Fast.
"""

from collections.abc import Iterator

from ..protocol import Job, Protocol, Request
from ..readings import Reading, Status
from ..settings import Settings

_SYNC, _LEVEL, _LOW_BATTERY = 0xA5, 0x0D, 0x0F  # a level is two BCD bytes, in tenths of a decibel
_LONGEST_PACKET = 5
_SETTINGS = {
    0x02: ("time", "F"),
    0x03: ("time", "S"),
    0x1B: ("frequency", "A"),
    0x1C: ("frequency", "C"),
    0x04: ("display", "frozen"),  # at the maximum
    0x05: ("display", "frozen"),  # at the minimum
    0x0E: ("display", ""),
}
_RANGE = {0x07: Status.OVERLOAD, 0x08: Status.UNDER_RANGE, 0x11: Status.OK}


class Dt8852(Protocol[Settings]):
    def __init__(self, name: str, settings: Settings) -> None:
        super().__init__(name, settings)
        self._packet = b""
        self._stated: dict[str, str] = {}
        self._status = Status.OK
        self._overloaded = False  # at any moment since the last level

    Settings = Settings

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset({"level_db"})

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset()

    def job(self, job: Job) -> Iterator[Request]:
        return iter(())

    def sent(self, data: bytes) -> None:
        self._finish(answered=True)

    def reset(self) -> None:
        super().reset()
        self._packet = b""

    def received(self, data: bytes, time_s: float) -> list[Reading]:
        readings = []
        for byte in data:
            if byte == _SYNC:
                if self._packet[1:2] == bytes([_LEVEL]) and len(self._packet) < 4:
                    self.errors["corrupt"] += 1
                self._packet = bytes([byte])
            elif len(self._packet) >= _LONGEST_PACKET:
                self.errors["junk_bytes"] += 1
            else:
                self._packet += bytes([byte])
                if self._packet[0] != _SYNC:  # the port opened in the middle of a packet
                    continue
                if len(self._packet) == 2:
                    self._token(byte)
                elif len(self._packet) == 4 and self._packet[1] == _LEVEL:
                    readings += self._level(self._packet[2:].hex(), time_s)
        return readings

    def _token(self, token: int) -> None:
        if token in _SETTINGS:
            self._stated.update([_SETTINGS[token]])
        elif token in _RANGE:
            self._status, self._stated["range"] = _RANGE[token], "range_checked"
            self._overloaded |= self._status is Status.OVERLOAD
        elif token == _LOW_BATTERY:
            self.identity["battery"] = "low"

    def _level(self, digits: str, time_s: float) -> list[Reading]:
        if not digits.isdigit():
            self.errors["corrupt"] += 1
            return []
        status, self._overloaded = Status.OVERLOAD if self._overloaded else self._status, False
        flags = frozenset(filter(None, self._stated.values()))
        return [self._reading("level_db", int(digits) / 10, time_s, status, flags)]


PROTOCOL = Dt8852
