"""Fixed requests, and fixed-length replies that end in a checksum. The profile gives the frames and their fields."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, NonNegativeInt, PlainSerializer, PositiveFloat, PositiveInt, model_validator

from ...config.schema import Section
from ..checksums import CHECKSUMS
from ..protocol import Job, Request
from ..readings import CONDITION, Reading, Status
from ..replies import ReplyProtocol
from ..settings import Settings


def _from_hex(text: object) -> bytes:
    try:
        if isinstance(text, str) and text.strip():
            return bytes.fromhex(text)
    except ValueError:
        pass
    raise ValueError('write bytes as hex in quotes, such as "A5 5B".')


Hex = Annotated[bytes, BeforeValidator(_from_hex), PlainSerializer(lambda data: data.hex(" ").upper())]


class Field(Section):
    at: NonNegativeInt  # counted from the frame's first byte
    size: Literal[1, 2, 4] = 2
    scale: float = 1.0
    offset: float = 0.0
    absent: int | None = None  # the raw value that means "no probe"


class Flag(Section):
    """A state that the meter is in when the byte at `at`, masked, equals (or with `unless`, differs from) a value."""

    at: NonNegativeInt
    mask: int = 0xFF
    equals: int | None = None
    unless: int | None = None
    means: Literal["warming", "offline", "fault"]

    def raised(self, frame: bytes) -> bool:
        bits = frame[self.at] & self.mask
        if self.unless is not None:
            return bits != self.unless
        return bits != 0 if self.equals is None else bits == self.equals


class Frame(Section):
    start: Hex
    length: PositiveInt


class Command(Section):
    send: Hex
    reply: Frame
    timeout_s: PositiveFloat | None = None
    fields: dict[str, Field] = {}
    flags: list[Flag] = []  # the first one raised wins

    @model_validator(mode="after")
    def _fits_its_reply(self) -> Self:
        ends = [each.at + each.size for each in self.fields.values()] + [flag.at + 1 for flag in self.flags]
        if max(ends, default=0) > self.reply.length:
            raise ValueError(f"a field or flag lies past the reply's {self.reply.length} bytes.")
        return self


class BinarySettings(Settings):
    checksum: Literal["neg8", "sum8", "xor8"]
    refusal: Frame | None = None
    commands: dict[str, Command]
    jobs: dict[Job, list[str]]

    @model_validator(mode="after")
    def _jobs_name_commands(self) -> Self:
        for job, names in self.jobs.items():
            if unknown := [name for name in names if name not in self.commands]:
                raise ValueError(f"job `{job}` names `{unknown[0]}`, which is not under `commands`.")
        return self


_STATUS = {None: Status.OK, "warming": Status.WARMING, "offline": Status.FAULT, "fault": Status.FAULT}


class Binary(ReplyProtocol[BinarySettings]):
    Settings = BinarySettings

    def __init__(self, name: str, settings: BinarySettings) -> None:
        super().__init__(name, settings)
        self._checksum = CHECKSUMS[settings.checksum]
        self._commands = {command.send: command for command in settings.commands.values()}
        self._command = next(iter(self._commands.values()))
        self._state: str | None = None
        # Rounding to the scale's own digits makes 43 × 0.01 exactly the 0.43 on the meter's display.
        fields = [each for command in self._commands.values() for each in command.fields.values()]
        self._digits = max((-int(Decimal(repr(each.scale)).as_tuple().exponent) for each in fields), default=0) + 3

    @property
    def quantities(self) -> frozenset[str]:
        return frozenset(name for command in self.settings.commands.values() for name in command.fields)

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset(job for job, names in self.settings.jobs.items() if names)

    def job(self, job: Job) -> Iterator[Request]:
        for name in self.settings.jobs[job]:
            command = self.settings.commands[name]
            yield Request(command.send, command.timeout_s, command.reply.length)
            if job is Job.CONNECT and self._state == "warming":
                return  # a change of mode might cut the warm-up short

    def _expect(self, request: bytes) -> bytes | None:
        if request not in self._commands:
            return None
        self._command = self._commands[request]
        start = self._command.reply.start
        return start + bytes([self._checksum(start)]) if self._command.reply.length == len(start) + 1 else start

    def _frame_length(self, buffer: bytes) -> int | None:
        reply, refusal = self._command.reply, self.settings.refusal
        if buffer[: len(reply.start)] == reply.start[: len(buffer)]:
            if len(buffer) < reply.length:
                return None
            if self._checksum(buffer[: reply.length - 1]) == buffer[reply.length - 1]:
                return reply.length
            self.errors["corrupt"] += 1
        elif refusal and not self._skipped and buffer[: len(refusal.start)] == refusal.start[: len(buffer)]:
            return refusal.length if len(buffer) >= refusal.length else None
        return 0

    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        command = self._command
        self._finish(answered=frame.startswith(command.reply.start))
        if not self.answered:
            self.errors["refused"] += 1
            return []
        readings = []
        if command.flags:
            self._state = next((flag.means for flag in command.flags if flag.raised(frame)), None)
            self.ready = self._state not in ("warming", "offline")
            readings.append(Reading(CONDITION, 0.0, time_s, _STATUS[self._state], self.name))
        status = _STATUS[self._state]
        for quantity, field in command.fields.items():
            raw = int.from_bytes(frame[field.at : field.at + field.size])
            if raw != field.absent:
                value = round(raw * field.scale + field.offset, self._digits)
                readings.append(self._reading(quantity, value, time_s, status))
        return readings


PROTOCOL = Binary
