"""Whether the sealed log is as it was written. Nothing here writes, and entries may be added meanwhile.

Each line holds the fingerprint of the one before it, so a good signature on the last line vouches for them all. The
head shows a log whose end was cut off. The mark in each test's header shows a log that went with its head, or that was
put back from an older copy.
"""

import json
import re
import time
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from ...config.notices import Notice
from ..records import disk
from ..records.recording import LONGEST_LINE_BYTES as LONGEST_HEADER_BYTES
from .accounts import USERS_STATE, state_of, stored_accounts
from .log import LONGEST_LINE_BYTES, Head, Logged, SealedLog, fingerprint, read_signed

_MOST_FAULTS = 20  # of single lines; a file of anything else would have one for each
# A pattern finds it far sooner than a header's JSON is parsed. No text can imitate it, since its quotes are escaped.
_MARK = re.compile(rb'"log":\{"number":([0-9]{1,18}),"fingerprint":"([0-9a-f]{64})"\}')

Marks = Mapping[str, tuple[int, str]]  # by an entry's fingerprint: its number, and a test that sealed it


def marks_in(recordings: Iterable[Path]) -> Marks:
    marks: dict[str, tuple[int, str]] = {}
    for path in recordings:
        with suppress(OSError):  # the recording's own check tells of it
            if path.is_file() and (mark := _MARK.search(_header(path))):
                marks[mark[2].decode()] = (int(mark[1]), path.stem)
    return marks


def read_lines(log: SealedLog) -> Iterator[tuple[bytes, dict[str, Any] | None]]:
    """Yield each whole line, with its entry if it has the form of one. No signature is checked."""
    if not log.path.exists():
        return
    with log.path.open("rb") as file:
        for line in iter(partial(file.readline, LONGEST_LINE_BYTES), b""):
            if line.endswith(b"\n") or len(line) == LONGEST_LINE_BYTES:  # any other is being written, or was torn
                yield line, _entry(line)


def log_faults(log: SealedLog, trusted: Set[str], marks: Marks | None = None) -> list[Notice]:
    """List what is wrong with the log. `marks` must have been read before this call."""
    marks = marks or {}
    if not (log.begun or marks):
        return []
    head = log.head(trusted)
    if not log.path.exists() and (head is None or head.number):
        return [Notice("log_fault.missing")]
    chain = _Chain(trusted, marks, head or Head())
    for place, (line, entry) in enumerate(read_lines(log), 1):
        chain.follow(place, line, entry)
    faults = chain.faults()
    if head is None:
        return [*faults, Notice("log_fault.head")]
    return faults or _users_fault(log, trusted)


def ends_in_mid_line(log: SealedLog) -> bool:
    """Tell whether an unfinished line follows the last entry. A crash can leave that, so it is no fault."""
    lines = disk.last_lines(log.path, 1, LONGEST_LINE_BYTES) if log.path.exists() else []
    return bool(lines) and not lines[0].endswith(b"\n")


class _Chain:
    def __init__(self, trusted: Set[str], marks: Marks, head: Head) -> None:
        self._trusted = trusted
        self._head = head
        self._unmet = dict(marks)
        self._head_met = not head.number
        self._found: list[Notice] = []
        self._place = 0
        self._number = 0
        self._last = b""

    def follow(self, place: int, line: bytes, entry: Mapping[str, Any] | None) -> None:
        follows = entry is not None and entry.get("previous") == (fingerprint(self._last) if self._last else None)
        if not follows and len(self._found) < _MOST_FAULTS:
            self._explain_break(place, line)
        self._place = place
        self._last = line
        if entry is None:
            return
        self._number = entry["number"]
        own = fingerprint(line)
        self._head_met |= own == self._head.fingerprint
        self._unmet.pop(own, None)
        if entry["event"] == Logged.HEAD_LOST:
            self._found.append(Notice("log_fault.head_was_lost", line=place))

    def faults(self) -> list[Notice]:
        self._check_last_line()
        if not self._found and not self._head_met:
            self._found.append(Notice("log_fault.cut", last=self._number, newest=self._head.number))
        if not self._found and self._unmet:
            number, test = max(self._unmet.values())
            self._found.append(Notice("log_fault.mark", number=number, test=test))
        return self._found

    def _explain_break(self, place: int, line: bytes) -> None:
        """Between two genuine lines, entries were taken out or moved. A forged line is told of once it is the last."""
        if self._check_last_line() and read_signed(line, self._trusted):
            self._found.append(Notice("log_fault.gap", line=place))

    def _check_last_line(self) -> bool:
        if self._last and not read_signed(self._last, self._trusted):
            self._found.append(Notice("log_fault.edited", line=self._place))
            return False
        return True


def _users_fault(log: SealedLog, trusted: Set[str]) -> list[Notice]:
    """A change is logged just before the users' file is replaced, so a file that differs is given time to follow."""
    for pause_s in (0.0, 0.1, 0.4):
        time.sleep(pause_s)
        try:
            found = state_of(stored_accounts(log.archive))
        except PermissionError:  # only the service's own account may read the hashes
            return []
        if found == (log.head(trusted) or Head()).states.get(USERS_STATE, ""):
            return []
    return [Notice("log_fault.users")]


def _header(recording: Path) -> bytes:
    with recording.open("rb") as file:
        return file.readline(LONGEST_HEADER_BYTES)


def _entry(line: bytes) -> dict[str, Any] | None:
    try:
        content = json.loads(line)
    except (ValueError, RecursionError):
        return None
    match content:
        case {"number": int(), "time": str(), "event": str(), "name": str() | None, "facts": dict()}:
            return dict(content)
    return None
