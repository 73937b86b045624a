"""Reads a recording: one JSON Lines file per test. A header, every event, the result, the seal.

A file may be cut at any byte, by a crash or a power cut, so its last line alone may be broken. Nothing here checks
the chain or the seal: an altered file still replays, and shows what differs.
"""

import json
import math
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ...config import messages
from ...config.notices import InputError, Notice
from ...drivers.events import Event, Kind
from . import disk
from .seals import Seal, parse_seal

FORMAT = 1
LONGEST_LINE_BYTES = 16 << 20
OPENING = b'{"recording":"sootline"'
RESULT = b'{"result"'
_KINDS = {kind.value: kind for kind in Kind}
_BYTES = frozenset((Kind.TX, Kind.RX))
_MALFORMED = (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError)
_LINE_ENDS = ("\n", "\r\n", "\r", "")
_decode = json.JSONDecoder().raw_decode


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be read ({error.strerror}). Check the path and its permissions.")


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
        self.header = _object(first)
        if self.header is None and _is_whole(first):
            raise self._damaged(1)
        if self.header is not None and (version := self.header.get("format")) != FORMAT:
            if isinstance(version, int) and version > FORMAT:
                raise InputError(f"{path}: has format {version}, from a later Sootline. Upgrade to read it.")
            raise self._damaged(1)
        self.seal: Seal | None = parse_seal(last[-1]) if last else None
        results = [(_object(line) or {}).get("result") for line in last if line.startswith(RESULT)]
        self.result: dict[str, Any] | None = next((each for each in results if isinstance(each, dict)), None)

    def events(self) -> Iterator[Event]:
        kinds, of_bytes, unhex, new, forever = _KINDS, _BYTES, bytes.fromhex, tuple.__new__, math.inf
        last_s = 0.0
        with self.path.open("rb") as file:
            lines = iter(partial(file.readline, LONGEST_LINE_BYTES), b"")
            next(lines, None)
            for number, line in enumerate(lines, 2):
                try:
                    text = line.decode()
                    content, end = _decode(text)  # json.loads, less its two searches for white space
                    if text[end:] not in _LINE_ENDS:
                        raise self._damaged(number)
                    if "t" not in content and content.keys() & {"result", "seal"}:
                        continue
                    time_s, kind, data = content["t"] + 0.0, kinds[content["kind"]], content.get("data")
                    if not last_s <= time_s < forever:
                        raise self._damaged(number)
                    last_s = time_s
                    event = (time_s, kind, content.get("source", ""), unhex(data) if kind in of_bytes else data)
                except _MALFORMED:
                    if b"\0" in line and self.result is None:  # blocks that a power cut kept from the disk
                        return
                    if _is_whole(line) and not line.isspace():
                        raise self._damaged(number) from None
                else:
                    yield new(Event, event)  # Event(…) costs a Python call for each line

    def outcome(self) -> dict[str, Any]:
        """The result that stands. One that was never sealed was never given out, so that test is `aborted`."""
        if self.seal and self.result:
            return self.result | {"recording": str(self.path.absolute())}
        return self.cut_short()

    def cut_short(self) -> dict[str, Any]:
        """A result document with only what the header tells."""
        header = self.header or {}
        station, profile, options = (_mapping(header.get(key)) for key in ("station", "profile", "options"))
        return {
            "format": 1,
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
            "options": options,
            "recording": str(self.path.absolute()),
        }

    def _damaged(self, number: int) -> InputError:
        return InputError(f"{self.path}, line {number}: the recording is damaged here. Restore it from a backup.")


def _is_whole(line: bytes) -> bool:
    """Not what a cut leaves behind."""
    return line.endswith(b"\n") or len(line) >= LONGEST_LINE_BYTES


def _object(line: bytes) -> dict[str, Any] | None:
    try:
        content = json.loads(line)
    except _MALFORMED:
        return None
    return content if isinstance(content, dict) else None


def _mapping(value: Any) -> Mapping[str, Any]:
    return value if isinstance(value, dict) else {}
