"""An ELM327 on an 11-bit CAN vehicle whose engine and gearbox both report the speed."""

from ..device import Device, Reply
from ..world import World

VIN = "1D4GP00R55B123456"  # the data sheet's example
_ENGINE, _GEARBOX = 0x7E8, 0x7E9
_GEARBOX_OFFSET_RPM = 25.0
_WARM_C = 85.0
_RESET_S, _SEARCH_S, _SETTING_S = 1.0, 1.2, 0.005


class Elm327(Device[World]):
    baud = 38400

    def __init__(self, world: World) -> None:
        super().__init__(world)
        self.latency_s = 0.08  # the vehicle's
        self.oil_sensor = self.ignition = True
        self.refuses: set[str] = set()  # as clones do
        self.unknown_requests: list[bytes] = []
        self.restart()

    def restart(self) -> None:
        self._on = {"E": True, "H": False, "L": True}
        self._searching = True
        self._buffer = b""

    def receive(self, data: bytes) -> list[Reply]:
        replies = [(0.0, data)] if self._on["E"] else []
        *requests, self._buffer = (self._buffer + data).split(b"\r")
        for request in requests:
            command = request.decode("latin-1").replace(" ", "").upper()
            searches = self._searching and not command.startswith("AT")
            delay_s, lines = self._answer(command)
            end = "\r\n" if self._on["L"] else "\r"
            if searches:
                replies.append((_SETTING_S, f"SEARCHING...{end}".encode()))
                delay_s, self._searching = _SEARCH_S, not self.ignition
            replies.append((delay_s, (end.join([*lines, "", ""]) + ">").encode()))
        return replies

    def _answer(self, command: str) -> tuple[float, list[str]]:
        if command in self.refuses:
            return _SETTING_S, ["?"]
        if command == "ATZ":
            self.restart()
            return _RESET_S, ["", "ELM327 v1.5"]
        if command in ("ATE0", "ATH1", "ATL0", "ATSP0"):
            self._on[command[2]] = command.endswith("1")
            return _SETTING_S, ["OK"]
        if command not in ("0100", "0105", "010C", "015C", "0902"):
            self.unknown_requests.append(command.encode("latin-1", "replace"))
            return _SETTING_S, ["?"]
        if not self.ignition:
            return self.latency_s, ["UNABLE TO CONNECT"]
        start = bytes([int(command[:2], 16) + 0x40, int(command[2:], 16)])
        lines = [line for unit, data in self._data(command) for line in self._lines(unit, start + data)]
        return self.latency_s, lines or ["NO DATA"]

    def _data(self, command: str) -> list[tuple[int, bytes]]:
        if command == "010C":
            rpm = self.sense("rpm")
            speeds = [(_ENGINE, rpm), (_GEARBOX, rpm + _GEARBOX_OFFSET_RPM)]
            return [(unit, min(0xFFFF, max(0, round(4 * speed))).to_bytes(2)) for unit, speed in speeds]
        if command == "0902":
            return [(_ENGINE, b"\x01" + VIN.encode())]
        if command == "0100":
            return [(_ENGINE, bytes.fromhex("08100001"))]
        return [(_ENGINE, bytes([round(self._oil_c()) + 40]))] if self.oil_sensor or command == "0105" else []

    def _oil_c(self) -> float:
        try:
            return self.sense("oil_c")
        except KeyError:  # a world that has only a speed
            return _WARM_C

    def _lines(self, unit: int, data: bytes) -> list[str]:
        """ISO 15765-2: up to seven bytes in one frame; else six in the first, and seven in each further one."""
        parts = [data] if len(data) <= 7 else [data[:6], *(data[i : i + 7] for i in range(6, len(data), 7))]
        texts = [part.hex(" ").upper() for part in parts]
        if len(parts) == 1:
            return [f"{unit:03X} {len(data):02X} {texts[0]}"] if self._on["H"] else texts
        if self._on["H"]:
            return [f"{unit:03X} {f'2{i:X}' if i else f'10 {len(data):02X}'} {text}" for i, text in enumerate(texts)]
        return [f"{len(data):03X}", *(f"{i:X}: {text}" for i, text in enumerate(texts))]


DEVICE, ROLES = Elm327, ("tachometer",)
