"""NTi Audio XL2: lines that end in CR LF. Only a query is answered, and results are those of the last latch."""

import math

from ..device import Device, Reply
from ..sound import AudibleWorld

_LATENCY_S = 0.004
_SETTLING_S = 0.8


class Xl2(Device[AudibleWorld]):
    baud = 115200

    def __init__(self, world: AudibleWorld) -> None:
        super().__init__(world)
        self.remote_option = True
        self.input_range = "MID"
        self.unknown_requests: list[bytes] = []
        self.restart()

    def restart(self) -> None:
        self.running_from_s = math.inf
        self._latched: dict[str, float] = {}
        self._buffer = b""

    def receive(self, data: bytes) -> list[Reply]:
        *lines, self._buffer = (self._buffer + data).split(b"\r\n")
        answers = (self._answer(line) for line in lines)
        return [(_LATENCY_S, f"{answer}\r\n".encode()) for answer in answers if answer is not None]

    def _answer(self, line: bytes) -> str | None:
        now_s, microphone = self.world.time_s, self.world.microphone
        stopped, running = math.isinf(self.running_from_s), now_s >= self.running_from_s
        match line.decode("ascii", "replace").upper().split():
            case ["*IDN?"]:
                return "NTiAudio,XL2,A2A-00000-D0,FW2.03"
            case ["SYST:OPTI?"]:
                return "EAP,REMOTE" if self.remote_option else "EAP"
            case ["INIT:STATE?"]:
                return "STOPPED" if stopped else "RUNNING" if running else "SETTLING"
            case ["INIT", "START"]:
                self.running_from_s = min(self.running_from_s, now_s + _SETTLING_S)
            case ["INIT", "STOP"]:
                self.running_from_s = math.inf
            case ["INPUT:RANGE", "LOW" | "MID" | "HIGH" as chosen] if stopped:
                self.input_range = chosen
            case ["MEAS:INIT"]:
                self._latched = {"LAF": self.sense("level_db")} | ({"LAFMAX": microphone.held_db} if running else {})
                microphone.clear()
            case ["MEAS:SLM:123?", "LAF" as name] | ["MEAS:SLM:123:DT?", "LAFMAX" as name]:
                return self._result(self._latched.get(name))
            case ["MEAS:SLM:123?" | "MEAS:SLM:123:DT?", _]:
                return ";"
            case _:
                self.unknown_requests.append(line)
        return None

    def _result(self, level_db: float | None) -> str:
        if not self.remote_option:
            return "-999 dB, OPTION_REQUIRED"
        if level_db is None:
            return "-999 dB, UNDEF"
        return f"{level_db:.1f} dB, {'OVLD' if self.world.microphone.overloads(level_db) else 'OK'}"


DEVICE, ROLES = Xl2, ("sound",)
