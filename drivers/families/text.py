"""Lines of text, asked for or streamed. The profile gives the commands, the line endings and a pattern for each line.

A line counts only if its pattern matches the whole of it, so a damaged line is no reading rather than part of one.
"""

import re
from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from ...config.schema import Section
from ..profiles import STATUS, UNREADY, Meaning, check_jobs
from ..protocol import Job, Protocol, Request
from ..readings import CONDITION, Reading, Status, scaled
from ..settings import Settings

LONGEST_LINE = 256
_NUMBER = re.compile(r"[-+]? *(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", re.ASCII)


class Number(Section):
    group: str | None = None  # None: the group named after the quantity
    scale: float = 1.0
    offset: float = 0.0


class Flag(Section):
    """A flag is raised when a group's text is one of the words in `equals`, or none of those in `unless`."""

    group: str
    equals: list[str] | None = None
    unless: list[str] | None = None
    means: Meaning

    def raised(self, match: re.Match[str]) -> bool:
        text = (match[self.group] or "").strip()
        if self.unless is not None:
            return text not in self.unless
        return bool(text) if self.equals is None else text in self.equals


class Layout(Section):
    """A layout describes one kind of line that the meter sends."""

    pattern: str = Field(max_length=1000)
    fields: dict[str, Number] = {}
    flags: list[Flag] = []  # the first one raised wins
    labels: dict[str, dict[str, str]] = {}  # by group: its text, and the label that this puts on the readings
    identity: list[str] = []  # the groups that say what the instrument is

    @property
    def reads(self) -> bool:
        """Tell whether such a line is more than an acknowledgement."""
        return bool(self.fields or self.flags or self.labels or self.identity)

    @model_validator(mode="after")
    def _names_its_groups(self) -> Self:
        try:
            groups = re.compile(self.pattern).groupindex
        except (re.error, OverflowError, RecursionError) as error:
            raise ValueError(f"`pattern` is not a regular expression ({error}). Write it in single quotes.") from None
        named = [each.group or name for name, each in self.fields.items()] + [flag.group for flag in self.flags]
        for name in (*named, *self.labels, *self.identity):
            if name not in groups:
                raise ValueError(f"`pattern` has no group `{name}`. Mark its place as (?P<{name}>...).")
        return self


class Command(Section):
    send: str = Field(min_length=1)
    reply: Layout | None = None  # None: the instrument does not answer it
    timeout_s: PositiveFloat | None = None
    pause_s: float = Field(0.0, ge=0, le=60)  # after it
    optional: bool = False


class TextSettings(Settings):
    encoding: Literal["ascii", "latin-1", "cp1251", "utf-8"] = "latin-1"
    request_end: str = "\r\n"
    reply_end: str | None = Field(None, min_length=1)  # None: CR, LF or both
    line_length: int | None = Field(None, gt=0, le=LONGEST_LINE)  # of fixed-width lines, without their ending
    refusal: str | None = None  # a line that starts with this refuses a command
    commands: dict[str, Command] = {}
    jobs: dict[Job, list[str]] = {}
    stream: list[Layout] = []

    @model_validator(mode="after")
    def _gives_readings(self) -> Self:
        sends = {name: f"`{command.send}`" for name, command in self.commands.items()}
        check_jobs(self.jobs, sends, must_poll=bool(self.port and not self.stream))
        try:
            "".join([*sends.values(), self.request_end, self.reply_end or ""]).encode(self.encoding)
        except UnicodeEncodeError:
            raise ValueError(f"a command cannot be written in {self.encoding}. Set `encoding`.") from None
        return self

    @property
    def layouts(self) -> list[Layout]:
        return [*self.stream, *(each.reply for each in self.commands.values() if each.reply)]

    @property
    def described(self) -> frozenset[str]:
        return frozenset(name for layout in self.layouts for name in layout.fields)


class Text(Protocol[TextSettings]):
    Settings = TextSettings

    def __init__(self, name: str, settings: TextSettings) -> None:
        super().__init__(name, settings)
        self._commands = {self._bytes(command): command for command in settings.commands.values()}
        self._patterns = {each.pattern: re.compile(each.pattern, re.ASCII) for each in settings.layouts}
        self._end = re.compile(
            re.escape(settings.reply_end.encode(settings.encoding)) if settings.reply_end else b"[\r\n]"
        )
        replies = [settings.commands[name].reply for name in settings.jobs.get(Job.CONNECT, ())]
        self._connect_reports_mode = any(reply.flags for reply in replies if reply)  # when the meter is ready again
        self._command: Command | None = None
        self._state: Meaning | None = None  # from the last line that had flags and no fields
        self._labels: dict[str, frozenset[str]] = {}  # from the last line of each kind that had no fields
        self._buffer = b""
        self._headless = bool(settings.stream)  # the line in the buffer may have lost its beginning
        self.drain_s = settings.timeout_s / 2

    @property
    def quantities(self) -> frozenset[str]:
        return self.settings.quantities

    @property
    def jobs(self) -> frozenset[Job]:
        return frozenset(job for job, names in self.settings.jobs.items() if names)

    @property
    def shapes(self) -> list[object]:
        """Replies whose patterns differ only in their groups' names cannot be told apart."""
        return [_shape(each.reply) for each in self.settings.commands.values() if each.reply and each.reply.fields]

    def job(self, job: Job) -> Iterator[Request]:
        for name in self.settings.jobs[job]:
            command = self.settings.commands[name]
            if job is Job.CONNECT and not (command.reply and command.reply.reads):
                self.changed.add(f"sent `{name}` ({command.send})")
            shape = command.reply and _shape(command.reply)
            yield Request(self._bytes(command), command.timeout_s, optional=command.optional, shape=shape)
            if command.pause_s:
                yield Request(b"", command.pause_s)

    def sent(self, data: bytes) -> None:
        self._command = command = self._commands.get(data)
        self.waiting = bool(command and command.reply)
        self.answered = not self.waiting
        if self._buffer and not self.settings.stream:  # a reply that was cut short, or whose rest is yet to come
            self.errors["junk_bytes"] += len(self._buffer)
            self._buffer, self._headless = b"", True

    def reset(self) -> None:
        super().reset()
        self._buffer, self._headless = b"", bool(self.settings.stream)

    def received(self, data: bytes, time_s: float) -> list[Reading]:
        *lines, rest = self._end.split(self._buffer + data)
        readings = []
        for line in lines:
            readings += self._line(line, time_s)
        self._buffer = rest[-2 * LONGEST_LINE :]  # still too long to be taken for a line
        if len(rest) > len(self._buffer):
            self.errors["junk_bytes"] += len(rest) - len(self._buffer)
        return readings

    def _bytes(self, command: Command) -> bytes:
        return (command.send + self.settings.request_end).encode(self.settings.encoding)

    def _line(self, line: bytes, time_s: float) -> list[Reading]:
        settings, command = self.settings, self._command
        headless, self._headless = self._headless, False
        if (length := settings.line_length) and len(line) >= length:
            if len(line) > length:
                self.errors["junk_bytes"] += len(line) - length
            return self._match(line[-length:].decode(settings.encoding, "replace"), time_s)
        text = line.decode(settings.encoding, "replace").strip(" \t\r\n\0")
        if not text or headless or (command and text == command.send):
            return []
        if self.waiting and settings.refusal and text.startswith(settings.refusal):
            self._refuse()
            return []
        if len(line) > LONGEST_LINE:
            self.errors["junk_bytes"] += len(line)
            return []
        return self._match(text, time_s, whole=not length)

    def _match(self, text: str, time_s: float, *, whole: bool = True) -> list[Reading]:
        reply = self._command.reply if self._command and self.waiting else None
        for layout in (reply, *self.settings.stream):
            if layout and (whole or not layout.fields) and (match := self._patterns[layout.pattern].fullmatch(text)):
                if layout is reply:
                    self._finish(answered=True)
                return self._checked(self._read(layout, match, time_s))
        self.errors["junk_bytes"] += len(text)
        self.errors["corrupt"] += 1
        return []

    def _read(self, layout: Layout, match: re.Match[str], time_s: float) -> list[Reading]:
        self.identity |= {name: match[name].strip() for name in layout.identity if match[name]}
        state = next((flag.means for flag in layout.flags if flag.raised(match)), None)
        words = {group: (match[group] or "").strip() for group in layout.labels}
        labels = frozenset(layout.labels[group].get(word, word) for group, word in words.items() if word)
        if any(flag.means == "overload" for flag in layout.flags):
            labels |= {"range_checked"}
        readings = []
        if layout.flags:
            self.ready = not (self._connect_reports_mode and state in UNREADY)
        if labels and not layout.fields:
            self._labels[layout.pattern] = labels
        labels = labels.union(*self._labels.values())
        if layout.flags and not layout.fields:
            self._state = state
            readings.append(Reading(CONDITION, 0.0, time_s, STATUS[state], self.name))
        status = STATUS[state or self._state]
        for quantity, field in layout.fields.items():
            if (raw := number(match[field.group or quantity] or "")) is not None:
                value = scaled(raw, self.settings.scale.get(quantity, field.scale), field.offset)
                readings.append(self._reading(quantity, value, time_s, status, labels))
        if not readings and status is not Status.OK:  # dashes in place of a value, and a flag that says why
            readings.append(Reading(CONDITION, 0.0, time_s, status, self.name))
        return readings


def number(text: str) -> float | None:
    """Read a decimal number with a point or a comma. Anything else, such as a row of hyphens, is no value."""
    text = text.strip()
    return float(text.replace(",", ".").replace(" ", "")) if _NUMBER.fullmatch(text) else None


def _shape(layout: Layout) -> str:
    return re.sub(r"\?P<\w+>", "", layout.pattern)


PROTOCOL = Text
