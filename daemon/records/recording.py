"""Reads a recording: one JSON Lines file per test. A header, every event, the result, the seal.

A file may be cut at any byte, by a crash or a power cut, so its last line alone may be broken. Nothing here checks
the chain or the seal: an altered file still replays, and shows what differs.
"""

import json
import math
import re
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any, cast

from ...config import messages
from ...config.notices import InputError, Notice, unreadable
from ...drivers.events import Event, Kind
from ..documents import HeaderJson, OptionsJson, ResultJson
from . import disk
from .seals import Seal, parse_seal

FORMAT = 1
FIRST_RULES = 1  # the version of the rules, where a header names none
LONGEST_LINE_BYTES = 16 << 20
LONGEST_READ_BYTES = 128 << 10
OPENING = b'{"recording":"sootline"'
RESULT = b'{"result"'
_KINDS = {kind.value: kind for kind in Kind}
_BYTES = frozenset((Kind.TX, Kind.RX))
_MALFORMED = (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError)
_BLOCK_BYTES = 32_768
# Nearly every line holds bytes, spelt just so, and a pattern reads those in half the time. Any other line is JSON's.
_LINE = re.compile(
    r'\{"t":([0-9]+\.[0-9]+),"kind":"([rt]x)","source":"([^"\\\n]*)","data":"([0-9a-f]{0,8192})","chain":"[0-9a-f]*"\}\n'
    r"|(.*\n|.+)"
)


def is_recording(path: Path) -> bool:
    try:
        if path.is_fifo() or path.is_char_device():  # a look would use up its first bytes
            return False
        with path.open("rb") as file:
            opening = file.read(64).removeprefix(b"\xef\xbb\xbf").replace(b" ", b"")[: len(OPENING)]
    except OSError as error:
        raise unreadable(path, error) from None
    return OPENING.startswith(opening) and (bool(opening) or path.suffix == ".jsonl")


class Recording:
    """`header` is None if the file was cut inside it. `result` and `seal` are None if it was cut before them."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if not is_recording(path):
            raise InputError(
                f"{path}: is not a Sootline recording, or has lost its first line."
                " Recordings are the .jsonl files of the data folder."
            )
        try:
            with path.open("rb") as file:
                first = file.readline(LONGEST_LINE_BYTES)
            last = disk.last_lines(path, 4, LONGEST_LINE_BYTES)  # an editor may have added a line or two
        except OSError as error:
            raise unreadable(path, error) from None
        header = _object(first)
        if header is None and (first.endswith(b"\n") or len(first) == LONGEST_LINE_BYTES):
            raise self._damaged(1)
        if header is not None and (version := header.get("format")) != FORMAT:
            if isinstance(version, int) and version > FORMAT:
                raise InputError(f"{path}: has format {version}, from a later Sootline. Upgrade to read it.")
            raise self._damaged(1)
        # The types say what Sootline writes. Whether this file is still so is the question that `verify` answers.
        self.header = cast(HeaderJson | None, header)
        self.rules: int = (header or {}).get("rules", FIRST_RULES)  # the version that judged it
        if type(self.rules) is not int or self.rules < FIRST_RULES:
            raise self._damaged(1)
        self.seal: Seal | None = parse_seal(last[-1]) if last else None
        results = [(_object(line) or {}).get("result") for line in last if line.startswith(RESULT)]
        self.result = cast(ResultJson | None, next((each for each in results if isinstance(each, dict)), None))

    def events(self) -> Iterator[Event]:
        new, last_s = tuple.__new__, 0.0  # Event(…) would cost a Python call for each line
        for number, (time, kind, source, digits, line) in enumerate(chain.from_iterable(self._blocks()), 2):
            try:
                if time:
                    event = new(Event, (float(time), _KINDS[kind], source, bytes.fromhex(digits)))
                elif other := _event(line):
                    event = other
                else:
                    continue
                if not last_s <= event[0] < math.inf:
                    raise self._damaged(number)
            except _MALFORMED:
                if "\0" in line and self.result is None:  # blocks that a power cut kept from the disk
                    return
                if time or line.endswith("\n") or len(line) >= LONGEST_LINE_BYTES:
                    raise self._damaged(number) from None
                return
            last_s = event[0]
            yield event

    def outcome(self) -> ResultJson:
        """Return the result that stands. One that was never sealed was never given out, so that test is `aborted`."""
        if self.seal and self.result:
            return self.result | {"recording": str(self.path.absolute())}
        return self.cut_short()

    def cut_short(self) -> ResultJson:
        """Make an aborted result from what the header tells. The header may be absent, or edited into any shape."""
        header = _mapping(self.header)
        station, profile, options = (_mapping(header.get(key)) for key in ("station", "profile", "options"))
        return {
            "format": 1,
            "rules": self.rules,
            "id": header.get("id", self.path.stem),
            "procedure": profile.get("procedure"),
            "profile": profile.get("name"),
            "verdict": "aborted",
            "reasons": [messages.as_json(Notice("recording_cut"))],
            "warnings": [],
            "result": None,
            "limit": None,
            "cycles": [],
            "budgets": {},
            "started": header.get("started"),
            "station": station.get("name", "station") if station else None,
            "origin": header.get("origin"),
            "simulated": station.get("simulated", False),
            "vehicle": options.get("vehicle"),
            "options": cast(OptionsJson, options),
            "earlier_attempts": header.get("earlier_attempts", []),
            "recording": str(self.path.absolute()),
        }

    def _blocks(self) -> Iterator[list[tuple[str, str, str, str, str]]]:
        """Yield the lines after the header, many at a time."""
        try:
            with self.path.open("rb") as file:
                file.readline(LONGEST_LINE_BYTES)
                while block := file.read(_BLOCK_BYTES):
                    yield _LINE.findall((block + file.readline(LONGEST_LINE_BYTES)).decode(errors="replace"))
        except OSError as error:
            raise unreadable(self.path, error) from None

    def _damaged(self, number: int) -> InputError:
        return InputError(f"{self.path}, line {number}: the recording is damaged here. Restore it from a backup.")


def _event(line: str) -> Event | None:
    """Parse one line. The result, the seal and an empty line are no events, and give None."""
    if line.isspace():
        return None
    content = json.loads(line)
    if "t" not in content and content.keys() & {"result", "seal"}:
        return None
    kind, data = _KINDS[content["kind"]], content.get("data")
    if kind in _BYTES and len(data := bytes.fromhex(data)) > LONGEST_READ_BYTES:
        raise ValueError("no link reads so much at once")
    return Event(content["t"] + 0.0, kind, content.get("source", ""), data)


def _object(line: bytes) -> dict[str, Any] | None:
    try:
        content = json.loads(line)
    except _MALFORMED:
        return None
    return content if isinstance(content, dict) else None


def _mapping(value: Any) -> Mapping[str, Any]:
    return value if isinstance(value, dict) else {}
