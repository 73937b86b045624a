"""The sealed log: sign-ins, refusals, and changes of the users or of a policy. `log_checks.py` verifies it.

    audit.log     one entry a line. Each is numbered and signed, and holds the fingerprint of the line before it
    audit.head    one signed line that names the newest entry, so that cutting the log's end off shows

A writer holds `audit.lock`, so the daemon and a command can write at once. It appends the entry, and then replaces the
head. A crash between the two leaves the log one entry ahead, which is no fault. A new entry follows the one that the
head names, whatever the log holds by then, so writing more never hides a removal.

The head also keeps the fingerprint of each thing whose changes are logged: the users' file, and each lane's policy.
"""

import hashlib
import json
import os
import re
import time
from collections.abc import Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import StrEnum, auto
from pathlib import Path
from typing import Any

from ..documents import LogMarkJson
from ..records import disk, keys
from ..records.archive import Archive

ACCOUNTS_NAME = "users.json"
LONGEST_LINE_BYTES = 1 << 20
_LONGEST_TEXT = 300  # characters of one fact, since a stranger chooses some of them
_LINE = re.compile(rb'(\{.*),"signature":"([0-9a-f]{128})"\}\n')
_REPLACE_WITHIN_S = 2.0


class Logged(StrEnum):
    """What an entry tells of. Its sentence is the message `log.<event>`."""

    SIGNED_IN = auto()
    SIGNED_OUT = auto()
    SIGN_IN_REFUSED = auto()
    REFUSED = auto()
    OMITTED = auto()
    USER_ADDED = auto()
    USER_REMOVED = auto()
    PASSWORD_CHANGED = auto()
    TOKEN_ADDED = auto()
    TOKEN_REVOKED = auto()
    USERS_EDITED = auto()
    POLICY_CHANGED = auto()
    HEAD_LOST = auto()


@dataclass(frozen=True)
class Head:
    number: int = 0
    fingerprint: str | None = None  # of the entry with that number
    states: Mapping[str, str] = field(default_factory=dict)


class SealedLog:
    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self.path = archive.folder / "audit.log"
        self.head_path = archive.folder / "audit.head"

    @property
    def begun(self) -> bool:
        """Whether the folder has a log, or should have one."""
        return any(path.exists() for path in (self.head_path, self.path, self.archive.folder / ACCOUNTS_NAME))

    def head(self, trusted: Set[str] | None = None) -> Head | None:
        """Read the head. One that is absent, damaged or not signed by a trusted key gives None."""
        try:
            with self.head_path.open("rb") as file:
                line = file.read(LONGEST_LINE_BYTES)
        except (FileNotFoundError, NotADirectoryError):
            return None
        match read_signed(line, self.archive.public_keys() if trusted is None else trusted):
            case {"head": int(number), "fingerprint": newest, "states": dict(states)}:
                return Head(number, newest, states)
        return None

    def mark(self) -> LogMarkJson | None:
        """Name the newest entry. A test seals this, and so shows that the log was at least so long."""
        head = self.head()
        return {"number": head.number, "fingerprint": head.fingerprint} if head and head.fingerprint else None

    def append(self, event: Logged, name: str | None = None, **facts: object) -> None:
        with self.writing() as writer:
            writer.append(event, name, facts)

    @contextmanager
    def writing(self) -> Iterator["Writer"]:
        """Keep every other writer out. Raises `OSError` if the folder cannot be written."""
        archive = self.archive
        archive.folder.mkdir(parents=True, exist_ok=True)
        with disk.locked(archive.folder / "audit.lock"):
            with archive.locked():
                key = keys.station_key(archive.folder)
            yield Writer(self, key)


class Writer:
    """Made under the log's lock, and used only while that is held."""

    def __init__(self, log: SealedLog, key: keys.SigningKey) -> None:
        self._log = log
        self._key = key
        trusted = log.archive.public_keys()
        found = log.head(trusted)
        lost = found is None and log.begun
        self.head = found or Head()
        if not log.begun:
            self._move_head(self.head)
        log.path.touch()
        self._catch_up(trusted)
        if lost:
            self.append(Logged.HEAD_LOST, None, {})

    def append(
        self, event: Logged, name: str | None, facts: Mapping[str, object], states: Mapping[str, str] | None = None
    ) -> None:
        """Add an entry. `states` gives the new fingerprint of each thing that the event changed."""
        entry = {
            "number": self.head.number + 1,
            "time": datetime.now(UTC).isoformat(timespec="milliseconds"),
            "event": event.value,
            "name": name,
            "facts": {key: each[:_LONGEST_TEXT] if isinstance(each, str) else each for key, each in facts.items()},
            **({"states": states} if states else {}),
            "previous": self.head.fingerprint,
        }
        line = self._signed(entry)
        disk.append(self._log.path, line)
        self._move_head(self._following(entry, line))

    def _catch_up(self, trusted: Set[str]) -> None:
        """Finish what a crash left undone: drop half a line, and count an entry that the head does not name yet."""
        path = self._log.path
        lines = disk.last_lines(path, 2, LONGEST_LINE_BYTES)
        torn = lines.pop() if lines and not lines[-1].endswith(b"\n") else b""
        last = (read_signed(lines[-1], trusted) if lines else None) or {}
        if last.get("number", 0) > self.head.number:
            self.head = self._following(last, lines[-1])
        if torn and last.get("number", 0) == self.head.number:
            os.truncate(path, path.stat().st_size - len(torn))
        elif torn:  # it was whole once, so it stays as evidence
            disk.append(path, b"\n")

    def _following(self, entry: Mapping[str, Any], line: bytes) -> Head:
        return Head(entry["number"], fingerprint(line), {**self.head.states, **entry.get("states", {})})

    def _move_head(self, head: Head) -> None:
        line = self._signed({"head": head.number, "fingerprint": head.fingerprint, "states": head.states})
        replace_patiently(self._log.head_path, line)
        self.head = head

    def _signed(self, content: Mapping[str, object]) -> bytes:
        signed = json.dumps({**content, "key": self._key.public}, separators=(",", ":")).encode()[:-1]
        return signed + f',"signature":"{self._key.sign(signed).hex()}"}}\n'.encode()


def fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def read_signed(line: bytes, trusted: Set[str]) -> dict[str, Any] | None:
    """Return what a line holds, if it is whole and one of the trusted keys signed it."""
    if not (match := _LINE.fullmatch(line)):
        return None
    try:
        content: dict[str, Any] = json.loads(line)
    except (ValueError, RecursionError):
        return None
    key = str(content.get("key"))
    return content if key in trusted and keys.signed_by(key, bytes.fromhex(match[2].decode()), match[1]) else None


def replace_patiently(path: Path, content: bytes, mode: int = 0o666) -> None:
    """Replace a file that others read with no lock. Windows refuses to for as long as a reader has it open."""
    deadline_s = time.monotonic() + _REPLACE_WITHIN_S * (os.name == "nt")
    while True:
        try:
            return disk.replace(path, content, mode)
        except PermissionError:
            if time.monotonic() >= deadline_s:
                raise
            time.sleep(0.01)
