"""The INFRAKAR bus, read-only: function 07 reads one variable as text. No other function is ever sent.

    CA or FA, destination, module, function, result (2 bytes), L, path, [text], 00, sender, sum

L counts the bytes from the path through the sender, and the sum covers all but the first byte and itself.
"""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from ..protocol import Job, JobFailed, Request
from ..readings import Reading, scaled
from ..replies import ReplyProtocol
from ..settings import Settings
from .text import number

_REQUEST, _REPLY, _PC = 0xCA, 0xFA, 0xFF
_SYSTEM, _MEASUREMENT = 0x05, 0x2A
_READ = 0x07
_ANY_DEVICE = 0x00
_HEAD = 7  # the bytes before the path
_LONGEST_TEXT = 64
_USUAL_REPLY = 16  # bytes, with a number of four characters


class InfrakarSettings(Settings):
    address: int = Field(_ANY_DEVICE, ge=0, le=0xFE)
    channels: dict[str, Annotated[int, Field(ge=1, le=0xFF)]] = {}  # by quantity

    @model_validator(mode="after")
    def _has_channels(self) -> Self:
        if self.port and not self.quantities:
            raise ValueError(
                "this meter's channels are not known. Add `channels`, such as `{k: 1, n: 2}`;"
                " `sootline probe` shows each channel's value, to be matched with the display."
            )
        if len(set(self.channels.values())) < len(self.channels):
            raise ValueError("two quantities have the same channel. Give each its own.")
        return self

    @property
    def described(self) -> frozenset[str]:
        return frozenset(self.channels)


class Infrakar(ReplyProtocol[InfrakarSettings]):
    Settings = InfrakarSettings

    def __init__(self, name: str, settings: InfrakarSettings) -> None:
        super().__init__(name, settings)
        self._channels = {channel: name for name, channel in settings.channels.items() if name not in settings.ignore}
        self._polls = [_read(settings.address, _MEASUREMENT, bytes((channel, 1))) for channel in self._channels]
        self._request = b""

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset(self._channels.values())

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset({Job.CONNECT, Job.POLL})

    def job(self, job: Job) -> Iterator[Request]:
        if job is Job.CONNECT:
            if not self.identity:
                yield _read(_ANY_DEVICE, _SYSTEM, b"\x05")
            return
        heard = False
        for request in self._polls:  # a channel that is not fitted must not hide the others
            yield request
            heard |= self.answered
        if not heard:
            raise JobFailed

    def _expect(self, request: bytes) -> bytes | None:
        self._request = request
        return bytes((_REPLY, _PC)) if len(request) > _HEAD + 3 and request[0] == _REQUEST else None

    def _frame_length(self, buffer: bytes) -> int | None:
        head = buffer[:_HEAD]
        if not (bytes((_REPLY, _PC)).startswith(head[:2]) and head[3:4] in (b"", bytes((_READ,)))):
            return 0
        if len(head) < _HEAD:
            return None
        if not 3 <= head[-1] <= _LONGEST_TEXT:
            return 0
        length = _HEAD + head[-1] + 1
        if len(buffer) < length:
            return None
        if sum(buffer[1 : length - 1]) & 0xFF == buffer[length - 1] and buffer[length - 3] == 0:
            return length
        self._note_corrupt()
        return 0

    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        request = self._request
        path, body = request[_HEAD:-3], frame[_HEAD:-3]
        if frame[2] != request[2] or not body.startswith(path) or request[1] not in (_ANY_DEVICE, frame[-2]):
            self.errors["late"] += 1
            return []
        self._finish(answered=True)
        text = body[len(path) :].decode("cp1251", "replace")
        if frame[2] == _SYSTEM:
            self.identity |= {"model": text, "type": str(int.from_bytes(frame[4:6], "little"))}
            return []
        quantity, value = self._channels.get(path[0]), number(text)
        if quantity is None or value is None:
            return []
        return [self._reading(quantity, scaled(value, self.settings.scale.get(quantity, 1.0), 0.0), time_s)]


def _read(address: int, module: int, path: bytes) -> Request:
    body = bytes((address, module, _READ, 0, 0, len(path) + 2, *path, 0, _PC))
    return Request(bytes((_REQUEST, *body, sum(body) & 0xFF)), None, _USUAL_REPLY, optional=True)


PROTOCOL = Infrakar
