"""Nanhua NHT-6: `CMD [data] NEG8` in, `CMD data NEG8` out, and `15` with one more byte to refuse."""

from ..device import Reply
from ..smoke_meter import LATENCY_S, ZEROING_S, SmokeMeter, neg8, words

WARMING, LIVE, OTHER = 0x00, 0x01, 0xFF
_REFUSAL = (LATENCY_S, neg8(b"\x15"))


class Nht6(SmokeMeter):
    commands = {
        "a0015f": "live_mode",
        "a15f": "mode",
        "a35d": "alarms",
        "a45c": "zero",
        "a55b": "live",
        "a65a": "maxima",
        "a759": "clear",
    }

    def request_length(self, buffer: bytes) -> int:
        return 3 if buffer[0] == 0xA0 else 2

    def answer(self, command: str | None, request: bytes) -> Reply:
        data, delay_s = b"", LATENCY_S
        match command:
            case "mode":
                data = bytes([WARMING if self.warming else LIVE if self.live else OTHER])
            case "alarms":
                data = words(0)
            case "live_mode" if not self.warming:
                self.live = True
            case "zero" if self.live:
                self.world.cell.zero()
                delay_s = ZEROING_S
            case "live" if self.live:
                oil = self.sense("oil_c") + 273 if self.oil_probe else 0xFFFF
                data = words(10 * self.sense("n"), 100 * self.sense("k"), self.rpm(), oil)
            case "maxima" if self.live:
                data = words(10 * self.sense("n_peak"), 100 * self.sense("k_peak"), self.rpm())
            case "clear" if self.live:
                self.world.cell.held = 0.0
            case _:
                return _REFUSAL
        return delay_s, neg8(request[:1] + data)


DEVICE, ROLES = Nht6, ("smoke",)
