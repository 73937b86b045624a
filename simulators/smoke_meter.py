"""What the smoke meters with NEG8 frames share: finding requests, a warm-up, and a live mode that a restart loses."""

from abc import ABC, abstractmethod

from .device import Device, Reply
from .smoke_world import SmokeWorld

LATENCY_S = 0.004
ZEROING_S = 2.0
_REWARMING_S = 1.0


def neg8(body: bytes) -> bytes:
    return body + bytes([-sum(body) % 256])


def words(*values: float) -> bytes:
    return b"".join(min(0xFFFF, max(0, round(value))).to_bytes(2) for value in values)


class SmokeMeter(Device[SmokeWorld], ABC):
    commands: dict[str, str]  # by the request, in hex

    def __init__(self, world: SmokeWorld) -> None:
        super().__init__(world)
        self.warm_at_s = 0.0
        self.speed_sensor = self.oil_probe = True
        self.unknown_requests: list[bytes] = []
        self.live = False
        self._buffer = b""

    @abstractmethod
    def request_length(self, buffer: bytes) -> int: ...

    @abstractmethod
    def answer(self, command: str | None, request: bytes) -> Reply: ...

    @property
    def warming(self) -> bool:
        return self.world.time_s < self.warm_at_s

    def rpm(self) -> float:
        return self.sense("rpm") if self.speed_sensor else 0.0

    def restart(self) -> None:
        self.live, self._buffer, self.world.cell.held = False, b"", 0.0
        self.warm_at_s = self.world.time_s + _REWARMING_S

    def receive(self, data: bytes) -> list[Reply]:
        self._buffer += data
        replies = []
        while self._buffer and len(self._buffer) >= (length := self.request_length(self._buffer)):
            request = self._buffer[:length]
            if sum(request) % 256:
                self._buffer = self._buffer[1:]
                continue
            self._buffer = self._buffer[length:]
            if (command := self.commands.get(request.hex())) is None:
                self.unknown_requests.append(request)
            replies.append(self.answer(command, request))
        return replies
