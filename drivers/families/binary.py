"""Fixed requests, and frames of fixed length that answer them or come unasked. The profile gives their fields."""

from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple, Self

import pydantic
from pydantic import BeforeValidator, NonNegativeInt, PlainSerializer, PositiveFloat, model_validator

from ...config.schema import Section
from ..checksums import check_bytes
from ..profiles import STATUS, UNREADY, Meaning, check_jobs
from ..protocol import Job, JobFailed, Request
from ..readings import CONDITION, Reading, Status, scaled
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
_Numbers = Annotated[list[int], BeforeValidator(lambda given: [given] if isinstance(given, int) else given)]


class Place(Section):
    at: NonNegativeInt  # counted from the frame's first byte
    size: Literal[1, 2, 3, 4] = 2
    byte_order: Literal["big", "little"] = "big"


class Field(Place):
    signed: bool = False
    scale: float = 1.0
    offset: float = 0.0
    absent: _Numbers = []  # the raw values that mean "no probe"

    def raw(self, frame: bytes) -> int:
        return int.from_bytes(frame[self.at : self.at + self.size], self.byte_order, signed=self.signed)


class Flag(Place):
    """A flag is raised when some bits equal a value, or differ from `unless`. With neither, any bit raises it."""

    size: Literal[1, 2, 3, 4] = 1
    mask: int = 0xFFFFFFFF
    equals: int | None = None
    unless: int | None = None
    means: Meaning

    def raised(self, frame: bytes) -> bool:
        bits = int.from_bytes(frame[self.at : self.at + self.size], self.byte_order) & self.mask
        if self.unless is not None:
            return bits != self.unless
        return bits != 0 if self.equals is None else bits == self.equals


class Frame(Section):
    start: Hex
    length: int = pydantic.Field(gt=0, le=1024)

    def may_begin(self, buffer: bytes) -> bool:
        return buffer.startswith(self.start) or self.start.startswith(buffer)


class Content(Section):
    fields: dict[str, Field] = {}
    flags: list[Flag] = []  # the first one raised wins
    identity: dict[str, Field] = {}

    def check_fit(self, frame: Frame, tail: int) -> None:
        places = [*self.fields.values(), *self.flags, *self.identity.values()]
        if max([len(frame.start), *(each.at + each.size for each in places)]) > frame.length - tail:
            raise ValueError(
                f"the {frame.length}-byte frame that starts {frame.start.hex(' ').upper()} has no room for its fields"
                " and its checksum. Check `length`, and that each `at` counts from 0."
            )


class Command(Content):
    send: Hex
    reply: Frame
    timeout_s: PositiveFloat | None = None


class Streamed(Frame, Content):
    pass


class BinarySettings(Settings):
    checksum: Literal["neg8", "sum8", "xor8", "crc16-modbus", "none"]
    checksum_from: NonNegativeInt = 0  # the first byte that it covers
    trailer: Hex | None = None  # the bytes after it
    refusal: Frame | None = None
    commands: dict[str, Command] = {}
    jobs: dict[Job, list[str]] = {}
    stream: list[Streamed] = []

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        sends = {name: command.send.hex(" ").upper() for name, command in self.commands.items()}
        check_jobs(self.jobs, sends, must_poll=bool(self.port and not self.stream))
        for command in self.commands.values():
            command.check_fit(command.reply, len(self.ending(b"")))
        for streamed in self.stream:
            streamed.check_fit(streamed, len(self.ending(b"")))
        return self

    @property
    def described(self) -> frozenset[str]:
        return frozenset(name for content in (*self.commands.values(), *self.stream) for name in content.fields)

    def ending(self, body: bytes) -> bytes:
        return check_bytes(self.checksum, body[self.checksum_from :]) + (self.trailer or b"")


class _Slot(NamedTuple):
    """A slot is a plain copy of a `Field`, since a model's attributes are several times slower to get."""

    quantity: str
    place: slice
    byte_order: Literal["big", "little"]
    signed: bool
    scale: float
    offset: float
    absent: list[int]

    @classmethod
    def of(cls, quantity: str, field: Field, settings: Settings) -> Self:
        place, scale = slice(field.at, field.at + field.size), settings.scale.get(quantity, field.scale)
        return cls(quantity, place, field.byte_order, field.signed, scale, field.offset, field.absent)


class Binary(ReplyProtocol[BinarySettings]):
    """This protocol reads the frames that a profile describes.

    A refusal is only a byte or two, which junk can imitate. So it counts only once silence has followed it.
    """

    Settings = BinarySettings

    def __init__(self, name: str, settings: BinarySettings) -> None:
        super().__init__(name, settings)
        self._commands = {command.send: command for command in settings.commands.values()}
        self._requests = {
            name: Request(each.send, each.timeout_s, each.reply.length, shape=each.reply)
            for name, each in settings.commands.items()
        }
        self._tail = len(settings.ending(b""))
        self._openings = {send: self._opening(command.reply) for send, command in self._commands.items()}
        self._slots = {
            id(content): [_Slot.of(*each, settings) for each in content.fields.items()]
            for content in (*settings.commands.values(), *settings.stream)
        }
        # Polling waits for `connect` to find the meter ready, which it can only if one of its replies has flags.
        self._connect_reports_mode = any(settings.commands[name].flags for name in settings.jobs.get(Job.CONNECT, ()))
        self._listening = bool(settings.stream)
        self._command: Command | None = None
        self._missed: Command | None = None  # its reply may come late, and must not be searched for another's
        self._found: Content | None = None  # what the frame just measured holds; None if it is that late reply
        self._state: Meaning | None = None
        self._refusals = 0  # in a row

    @property
    def quantities(self) -> frozenset[str]:
        return self.settings.quantities

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset(job for job, names in self.settings.jobs.items() if names)

    @property
    def shapes(self) -> list[object]:
        return [command.reply for command in self.settings.commands.values() if command.fields]

    def job(self, job: Job) -> Iterator[Request]:
        if job is Job.CONNECT:
            return self._connect()
        return (self._requests[name] for name in self.settings.jobs[job])

    def timed_out(self) -> None:
        if self._is_refusal():
            self._buffer, self.owed = b"", False
            self._refusals += 1
            self._refuse()
        else:
            super().timed_out()
            self._missed = self._command if self.owed else None

    def _connect(self) -> Iterator[Request]:
        for name in self.settings.jobs[Job.CONNECT]:
            command = self.settings.commands[name]
            if not (command.flags or command.fields or command.identity):  # it reads nothing, so it sets something
                if self.sparing and self._may_be_live():
                    continue
                self.changed.add(f"sent `{name}` ({command.send.hex(' ').upper()})")
            # A meter that is not yet in its live mode may refuse even to say so.
            yield self._requests[name]._replace(optional=bool(command.flags))
            if not (self.answered or self.refused):
                raise JobFailed
            if self.answered and self._state == "warming":
                return  # a change of mode might cut the warm-up short

    def _may_be_live(self) -> bool:
        """Tell whether the meter has just reported its live mode, and no request has failed."""
        said_so = self._connect_reports_mode and self.answered and self.ready
        return said_so and not (self.errors["refused"] or self.errors["timeouts"])

    def _expect(self, request: bytes) -> bytes | None:
        self._command = self._commands.get(request)
        return self._openings.get(request)

    def _opening(self, reply: Frame) -> bytes:
        """Return the bytes that a reply is known to start with. They are all of it, if it holds no data."""
        start = reply.start
        return start + self.settings.ending(start) if reply.length == len(start) + self._tail else start

    def _frame_length(self, buffer: bytes) -> int | None:
        command, refusal = self._command if self.waiting else None, self.settings.refusal
        candidates: list[tuple[Frame, Content | None]] = [(command.reply, command)] if command else []
        if self._missed and self._missed is not command:
            candidates.append((self._missed.reply, None))
        if self._listening:
            candidates += [(each, each) for each in self.settings.stream]
        for frame, content in candidates:
            if frame.may_begin(buffer):
                if len(buffer) < (length := frame.length):
                    return None
                body = length - self._tail
                if self.settings.ending(buffer[:body]) == buffer[body:length]:
                    self._found = content
                    return length
                if content:
                    self._note_corrupt()
        return None if command and refusal and len(buffer) <= refusal.length and refusal.may_begin(buffer) else 0

    def _is_refusal(self) -> bool:
        refusal = self.settings.refusal
        whole = refusal is not None and len(self._buffer) == refusal.length and self._buffer.startswith(refusal.start)
        return whole and not self._corrupt

    def _looks_over(self) -> bool:
        if self._command and self._command.timeout_s:  # a long job is not given up for what may be junk
            return self._is_refusal() and not self._skipped
        return self._corrupt or self._is_refusal()

    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        content, self._missed = self._found, None
        if content is None:
            self.errors["late"] += 1
            return []
        if self._found is self._command:
            self._finish(answered=True)
        readings = []
        if self._refusals > 1:  # it had left its live mode, whether or not it says so
            readings.append(Reading(CONDITION, 0.0, time_s, Status.FAULT, self.name))
        self._refusals = 0
        for name, field in content.identity.items():
            self.identity[name] = f"{scaled(field.raw(frame), field.scale, field.offset):.12g}"
        status = STATUS[self._state]
        if content.flags:
            state = self._state_of(content, frame)
            self.ready, status = not (self._connect_reports_mode and state in UNREADY), STATUS[state]
            self._state = None if content.fields and state in ("overload", "under_range") else state
            readings.append(Reading(CONDITION, 0.0, time_s, status, self.name))
        for quantity, place, byte_order, signed, scale, offset, absent in self._slots[id(content)]:
            if (raw := int.from_bytes(frame[place], byte_order, signed=signed)) not in absent:
                readings.append(self._reading(quantity, scaled(raw, scale, offset), time_s, status))
        return readings

    def _state_of(self, content: Content, frame: bytes) -> Meaning | None:
        return next((flag.means for flag in content.flags if flag.raised(frame)), None)


PROTOCOL = Binary
