"""An ELM327 on the vehicle's OBD socket: the engine's speed, its oil or coolant temperature, and the VIN.

A reply is complete only at the prompt `>`. The replies are read whatever the adapter's settings, since clones refuse
some of them and a restart loses them all.
"""

import math
from collections.abc import Iterator

from pydantic import Field

from ...config.notices import Notice
from .. import obd
from ..protocol import Job, JobFailed, Protocol, Request
from ..readings import Reading
from ..settings import Settings

_SPEED, _OIL, _COOLANT = 0x0C, 0x5C, 0x05
_TEMPERATURES = {_OIL: "oil_c", _COOLANT: "coolant_c"}
_BUSY = (b"SEARCHING", b"BUS INIT")
_TROUBLES = ("NO DATA", "STOPPED", "?", "UNABLE TO CONNECT", "BUS BUSY", "CAN ERROR")
_LONGEST_REPLY = 2048
_RESET_S, _LONG_REPLY_S, _SEARCH_S = 2.0, 5.0, 15.0
_RECOVERY_S = 0.1
_MISSES_TO_CHANGE_UNIT = 10
_OTHER_VEHICLE_S = 3.0  # after such a silence, the adapter may have been moved

# Ours. A temperature takes the place of one speed reading, which a slow adapter can spare only between tests.
_QUICK_POLL_S = 0.15
_STEADY_WITHIN_RPM = 200.0
_STEADY_FOR_S = 15.0
_TEMPERATURE_EVERY_S = 5.0


def _request(command: str, timeout_s: float | None = None) -> Request:
    return Request(f"{command}\r".encode(), timeout_s)


class Elm327Settings(Settings):
    scale: dict[str, float] = Field({}, max_length=0)  # OBD fixes the scales

    @property
    def described(self) -> frozenset[str]:
        return frozenset({"rpm", *_TEMPERATURES.values()})


class Elm327(Protocol[Elm327Settings]):
    Settings = Elm327Settings

    def __init__(self, name: str, settings: Elm327Settings) -> None:
        super().__init__(name, settings)
        self._buffer = b""
        self._command = ""
        self._unit: str | None = None  # the control unit whose speed is used
        self._misses = 0
        self._temperature: int | None = None  # the PID that the vehicle answers
        self._temperature_s = -math.inf
        self._speed_s = self._steady_since_s = self._steady_rpm = 0.0
        self._polls_are_quick = False
        self._has_data = False  # the last reply
        self._set_up = False
        self._vin_is_due = False

    @property
    def quantities(self) -> frozenset[str]:
        return self.settings.quantities

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset({Job.CONNECT, Job.POLL})

    def job(self, job: Job) -> Iterator[Request]:
        if job is Job.CONNECT:
            yield from self._connect()
            return
        yield _request(f"01{_SPEED:02X}", self.settings.timeout_s / 2 if self._polls_are_quick else None)
        if not self._has_data:  # an interrupted adapter prints two prompts, and the second must not end the next poll
            yield Request(b"", _RECOVERY_S)
            return
        if self._vin_is_due:
            yield _request("0902", _LONG_REPLY_S)._replace(optional=True)
        spare = self._polls_are_quick or self._speed_s - self._steady_since_s >= _STEADY_FOR_S
        if spare and self._temperature is not None and self._speed_s - self._temperature_s >= _TEMPERATURE_EVERY_S:
            yield _request(f"01{self._temperature:02X}")

    def _connect(self) -> Iterator[Request]:
        if self._set_up:  # a reset and a new search would cost seconds
            yield from map(_request, ("ATE0", "ATH1", "ATL0"))
            return
        yield _request("ATZ", _RESET_S)
        self.changed.add("reset the adapter, and set its echo, headers and protocol; the vehicle was only read")
        yield _request("ATE0", _RESET_S)  # an earlier reset's banner may have answered ours, which is still under way
        yield from map(_request, ("ATH1", "ATL0", "ATSP0"))
        yield _request("0100", _LONG_REPLY_S)
        if not self._has_data:
            raise JobFailed
        yield _request("0902", _LONG_REPLY_S)._replace(optional=True)
        for pid, quantity in _TEMPERATURES.items():
            if self._temperature is None and quantity in self.quantities:
                yield _request(f"01{pid:02X}")._replace(optional=True)
        self._set_up = True

    def sent(self, data: bytes) -> None:
        self._command = data.decode("latin-1").strip()
        self._buffer, self.waiting, self.answered, self._has_data = b"", True, False, False
        self._vin_is_due &= self._command != "0902"
        if self._command[2:] in ("5C", "05"):
            self._temperature_s = self._speed_s

    def received(self, data: bytes, time_s: float) -> list[Reading]:
        *replies, rest = (self._buffer + data.replace(b"\0", b"")).split(b">")
        self._buffer = rest[-_LONGEST_REPLY:]
        readings = []
        for reply in replies:
            readings += self._checked(self._read(reply[-_LONGEST_REPLY:].decode("latin-1").upper(), time_s))
        if self.waiting and any(word in self._buffer for word in _BUSY):
            self.patience_s = _SEARCH_S
        return readings

    def timed_out(self) -> None:
        super().timed_out()
        self._polls_are_quick = False

    def reset(self) -> None:
        super().reset()
        self._buffer = b""

    def _read(self, text: str, time_s: float) -> list[Reading]:
        command = self._command
        lines = [line for each in text.splitlines() if (line := each.strip()) and line != command]
        if not self.waiting:
            self.errors["late"] += 1
            return []
        replies = obd.messages(line.replace(" ", "") for line in lines)
        if command.startswith("AT"):
            self._note_setting(lines, late=bool(replies))
            return []
        wanted = f"4{command[1:4]}"
        own = [(unit, data) for unit, data in replies if data[:2].hex().upper() == wanted]
        if not own and (not lines or lines == ["OK"] or any(data[:1] in (b"\x41", b"\x49") for _, data in replies)):
            self.errors["late"] += 1  # a reply names its PID, and this is another's
            return []
        self._finish(answered=True)
        self._has_data = bool(own)
        if not own:
            self._note_trouble(lines)
            return []
        if command == "0902" and (vin := obd.vin(own)):
            self.identity["vin"] = vin
        pid = own[0][1][1] if wanted.startswith("41") else None
        if pid == _SPEED:
            return self._speed(own, time_s)
        if pid in _TEMPERATURES and len(data := min(own)[1]) > 2:
            self._temperature, self._temperature_s = pid, time_s
            return [self._reading(_TEMPERATURES[pid], data[2] - 40.0, time_s)]
        return []

    def _note_setting(self, lines: list[str], *, late: bool) -> None:
        """Take any prompt as the answer to a setting. A clone that says `?` is used without that setting."""
        if late:
            self.errors["late"] += 1
            return
        self._finish(answered=True)
        if banner := next((line[line.index("ELM") :] for line in lines if "ELM" in line), None):
            self.identity["model"] = "".join(filter(str.isprintable, banner))[:40]

    def _note_trouble(self, lines: list[str]) -> None:
        trouble = next((each for each in _TROUBLES if any(line.endswith(each) for line in lines)), None)
        if trouble is None:
            self.errors["corrupt"] += 1
        elif self._command in ("0100", "010C"):  # a vehicle need not have a VIN or an oil sensor
            self.errors["refused"] += 1
            self.complaint = Notice("obd_no_data", answer=trouble)

    def _speed(self, replies: list[tuple[str, bytes]], time_s: float) -> list[Reading]:
        if self._unit is None or self._misses >= _MISSES_TO_CHANGE_UNIT:
            self._unit = min(unit for unit, _ in replies) or None  # the engine's has the lowest address
        data = next((data for unit, data in replies if unit in (self._unit, "")), b"")
        if len(data) < 4:
            self._misses += 1
            self.errors["corrupt"] += 1
            return []
        rpm = int.from_bytes(data[2:4]) / 4
        if abs(rpm - self._steady_rpm) > _STEADY_WITHIN_RPM:
            self._steady_rpm, self._steady_since_s = rpm, time_s
        if self._speed_s and time_s - self._speed_s > _OTHER_VEHICLE_S:
            self.identity.pop("vin", None)
            self._vin_is_due = True
        self._polls_are_quick, self._speed_s = time_s - self._speed_s <= _QUICK_POLL_S, time_s
        self._misses, self.complaint = 0, None
        return [self._reading("rpm", rpm, time_s)]


PROTOCOL = Elm327
