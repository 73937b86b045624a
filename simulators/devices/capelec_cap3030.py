"""Capelec CAP3030: `CMD NEG8` in, `CMD data NEG8` out. It accepts a zero at once, and shows it in status bit 8."""

from typing import Any

from ..device import Reply
from ..smoke_cell import PATH_M
from ..smoke_meter import LATENCY_S, ZEROING_S, SmokeMeter, neg8, words

_TUBE_COLD, _FAN_ON, _ZEROING = 1 << 2, 1 << 4, 1 << 8
_TUBE_C = 80


class Cap3030(SmokeMeter):
    commands = {"758b": "live", "8b75": "unfiltered", "6c94": "zero", "768a": "version"}
    status = _FAN_ON
    _zeroed_at_s = 0.0

    def settings(self) -> dict[str, Any]:
        return {"path_length_m": PATH_M}

    def request_length(self, buffer: bytes) -> int:
        return 2

    def answer(self, command: str | None, request: bytes) -> Reply:
        data = b""
        match command:
            case "live":
                status = self.status | _TUBE_COLD * self.warming | _ZEROING * (self.world.time_s < self._zeroed_at_s)
                data = words(10 * self.sense("n")) + bytes([round(self.sense("gas_c")), _TUBE_C]) + words(status)
            case "unfiltered":
                data = words(10 * self.sense("n_unfiltered"))
            case "version":
                data = words(100, 1)
            case "zero" if not self.warming:
                self.world.cell.zero()
                self._zeroed_at_s = self.world.time_s + ZEROING_S
            case _:
                return LATENCY_S, b"\x15\xeb"
        return LATENCY_S, neg8(request[:1] + data)


DEVICE, ROLES = Cap3030, ("smoke",)
