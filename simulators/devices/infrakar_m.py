"""INFRAKAR-M: `CA` frames read one variable each, and `FA` frames give it as CP1251 text."""

from typing import Any

from ..device import Device, Reply
from ..world import World

_LATENCY_S = 0.004


class InfrakarM(Device[World]):
    address = 0x02
    title = "ГАЗОАНАЛИЗАТОР"
    channels = {  # each one's quantity, and its decimals
        1: ("co_percent", 3),
        2: ("hc_ppm", 0),
        3: ("co2_percent", 2),
        4: ("o2_percent", 2),
        5: ("rpm", 0),
        6: ("lambda", 3),
        7: ("nox_ppm", 0),
    }

    def __init__(self, world: World) -> None:
        super().__init__(world)
        self.unknown_requests: list[bytes] = []
        self._buffer = b""

    def settings(self) -> dict[str, Any]:
        return {"baud": self.baud}

    def receive(self, data: bytes) -> list[Reply]:
        self._buffer += data
        replies = []
        while len(buffer := self._buffer) > 7:
            length = buffer[6] + 8
            if buffer[0] == 0xCA and length <= 16 and len(buffer) < length:
                break
            if buffer[0] != 0xCA or length > 16 or sum(buffer[1 : length - 1]) % 256 != buffer[length - 1]:
                self._buffer = buffer[1:]
                continue
            self._buffer = buffer[length:]
            if buffer[1] in (0, self.address) and (reply := self._answer(buffer[:length])):
                replies.append((_LATENCY_S, reply))
        return replies

    def _answer(self, request: bytes) -> bytes:
        path = request[7:-3]
        match (request[2], request[3], *path):
            case (0x05, 0x07, 0x05):
                result, text = self.address, self.title
            case (0x2A, 0x07, channel, 0x01):
                if channel not in self.channels:
                    return b""
                quantity, decimals = self.channels[channel]
                value = self.sense(quantity)
                result, text = int(100 * value) % 0x10000, f"{value:.{decimals}f}"
            case _:
                self.unknown_requests.append(request)
                return b""
        tail = path + text.encode("cp1251") + bytes([0, self.address])
        body = bytes([request[-2], request[2], 0x07]) + result.to_bytes(2, "little") + bytes([len(tail)]) + tail
        return b"\xfa" + body + bytes([sum(body) % 256])


DEVICE, ROLES = InfrakarM, ("gas",)
