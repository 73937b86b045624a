"""Fuli FLB-100: `02 LEN CMD NEG8` in, `06 LEN CMD data NEG8` out, and a lone `15` to refuse."""

from ..device import Reply
from ..smoke_meter import LATENCY_S, ZEROING_S, SmokeMeter, neg8, words

_WARMING, _LIVE, _MENU = 1 << 1, 1 << 2, 1 << 4


class Flb100(SmokeMeter):
    commands = {"020401f9": "status", "020402f8": "live", "020405f5": "zero", "020406f4": "live_mode"}

    def request_length(self, buffer: bytes) -> int:
        return 4

    def answer(self, command: str | None, request: bytes) -> Reply:
        data, delay_s = b"", LATENCY_S
        match command:
            case "status":
                data = bytes([_WARMING if self.warming else _LIVE if self.live else _MENU, 0, 0])
            case "live_mode" if not self.warming:
                self.live = True
            case "zero" if self.live:
                self.world.cell.zero()
                delay_s = ZEROING_S
            case "live" if self.live:
                oil = 10 * self.sense("oil_c") if self.oil_probe else 0
                gas = bytes([round(self.sense("gas_c"))])
                data = words(100 * self.sense("k"), 10 * self.sense("n")) + gas + words(oil, self.rpm())
            case _:
                return LATENCY_S, b"\x15"
        return delay_s, neg8(bytes([0x06, 4 + len(data), request[2]]) + data)


DEVICE, ROLES = Flb100, ("smoke",)
