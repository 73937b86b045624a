"""Nanhua NHT-6: `CMD [data] NEG8` in, `CMD data NEG8` out, and `15` with one more byte to refuse."""

import struct

from ..device import Device, Reply
from ..smoke_cell import opacity
from ..smoke_world import SmokeWorld

WARMING, LIVE, OTHER = 0x00, 0x01, 0xFF
_LATENCY_S = 0.004
_ZEROING_S = 2.0


class Nht6(Device[SmokeWorld]):
    def __init__(self, world: SmokeWorld) -> None:
        super().__init__(world)
        self.warm_at_s = 0.0
        self.speed_sensor = True
        self.unknown_requests: list[bytes] = []
        self._live = False
        self._buffer = b""

    def receive(self, data: bytes) -> list[Reply]:
        self._buffer += data
        replies = []
        while self._buffer and len(self._buffer) >= (length := 3 if self._buffer[0] == 0xA0 else 2):
            request = self._buffer[:length]
            if sum(request) % 256:
                self._buffer = self._buffer[1:]
                continue
            self._buffer = self._buffer[length:]
            body = self._answer(request[:-1])
            frame = b"\x15" if body is None else request[:1] + body
            delay_s = _ZEROING_S if frame == b"\xa4" else _LATENCY_S
            replies.append((delay_s, frame + bytes([-sum(frame) % 256])))
        return replies

    def _answer(self, request: bytes) -> bytes | None:
        cell, warming = self.world.cell, self.world.time_s < self.warm_at_s
        rpm = round(self.world.value("rpm")) if self.speed_sensor else 0
        match request.hex():
            case "a1":
                return bytes([WARMING if warming else LIVE if self._live else OTHER])
            case "a3":
                return bytes(2)
            case "a001" if not warming:
                self._live = True
            case "a4" if self._live:
                cell.zero()
            case "a5" if self._live:
                return _smoke(cell.shown) + struct.pack(">HH", rpm, round(self.world.value("oil_c")) + 273)
            case "a6" if self._live:
                return _smoke(cell.held) + struct.pack(">H", rpm)
            case "a7" if self._live:
                cell.held = 0.0
            case "a001" | "a4" | "a5" | "a6" | "a7":
                return None
            case _:
                self.unknown_requests.append(request)
                return None
        return b""


def _smoke(k_per_m: float) -> bytes:
    return struct.pack(">HH", round(10 * opacity(k_per_m)), round(100 * k_per_m))


DEVICE, ROLES = Nht6, ("smoke",)
