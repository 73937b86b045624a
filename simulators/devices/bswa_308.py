"""BSWA 308: `02 ID ATTR payload 03 BCC 0D 0A` both ways. It ignores a command that follows the last too soon."""

import math
import re

from ..device import Device, Reply
from ..sound import AudibleWorld

_COMMAND = re.compile(rb"\x02(.)C([ -~]*)\x03(.)\r\n", re.DOTALL)
_LATENCY_S, _BREATH_S = 0.004, 0.1
_ACCEPTED, _REFUSED = b"\x06", b"\x15\x00\x00\x00\x03"


def _xor(data: bytes) -> int:
    value = 0
    for byte in data:
        value ^= byte
    return value


class Bswa308(Device[AudibleWorld]):
    def __init__(self, world: AudibleWorld) -> None:
        super().__init__(world)
        self.unit = 1
        self.start_clears = True  # the manual does not say
        self.sends_flag = True  # older meters do not
        self.unknown_requests: list[bytes] = []
        self.restart()

    def restart(self) -> None:
        self.profiles = [(0, 1, 0), (2, 0, 0), (3, 0, 0)]  # filter, detector and mode, as its last user left them
        self._running = False
        self._heard_s = -math.inf
        self._buffer = b""

    def receive(self, data: bytes) -> list[Reply]:
        self._buffer += data
        if not (match := _COMMAND.search(self._buffer)):
            return []
        self._buffer = self._buffer[match.end() :]
        if match[1][0] != self.unit or match[3][0] != _xor(match[0][:-3]):
            return []
        if self.world.time_s - self._heard_s < _BREATH_S:
            return []
        self._heard_s = self.world.time_s
        frame = b"\x02" + match[1] + self._answer(match[2].decode()) + b"\x03"
        return [(_LATENCY_S, frame + bytes([_xor(frame)]) + b"\r\n")]

    def _answer(self, command: str) -> bytes:
        if command in ("DMA1 ?", "TPR1 ?"):
            return b"A" + self._data(self.profiles[: 1 if command == "DMA1 ?" else 3]).encode()
        if command in ("STA0", "STA1"):
            self._running = command == "STA1"
            if self._running and self.start_clears:
                self.world.microphone.clear()
        elif command != "MEM1" and not re.fullmatch(r"PR[123]\d \d \d \d", command):
            self.unknown_requests.append(command.encode())
            return _REFUSED
        elif self._running:
            return _REFUSED
        elif command != "MEM1":
            self.profiles[int(command[2]) - 1] = (int(command[3]), int(command[5]), int(command[7]))
        return _ACCEPTED

    def _data(self, profiles: list[tuple[int, int, int]]) -> str:
        microphone, level_db = self.world.microphone, self.sense("level_db")
        cells = [
            f"{weighting},{detector},{mode},{microphone.held_db if mode == 3 else level_db:05.1f}"
            for weighting, detector, mode in profiles
        ]
        flag = (
            "1"
            if microphone.overloads(microphone.level_db)
            else "3"
            if microphone.overloads(microphone.held_db)
            else "0"
        )
        return ",".join([*cells, flag] if self.sends_flag else cells)


DEVICE, ROLES = Bswa308, ("sound",)
