"""The ledger: a copy of every seal, in order. It names the newest test, which no later seal does yet.

A seal goes here before it goes on its recording. So a crash between the two never gives one number to two tests,
and the recording can be given its seal afterwards. Writers hold the data folder's lock.
"""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import disk
from .seals import LONGEST_BYTES, Seal, parse_seal

_FIRST_LOOK_BYTES = 1 << 16


@dataclass(frozen=True)
class Sequel:
    """What the ledger holds after some seal, and what it should hold and does not."""

    lines: list[bytes]
    lost: list[str | None]  # for each gap, the id of the one seal that it lacks, or None if that cannot be told

    def of(self, series: str) -> list[Seal]:
        mention = f'"series":"{series}"'.encode()
        return [seal for line in self.lines if mention in line and (seal := parse_seal(line))]


class Ledger:
    def __init__(self, path: Path) -> None:
        self.path = path

    def __iter__(self) -> Iterator[Seal]:
        return filter(None, map(parse_seal, self._lines()))

    def find(self, test_id: str) -> Seal | None:
        mention = json.dumps(test_id).encode()
        seals = (parse_seal(line) for line in self._lines() if mention in line)
        return next((seal for seal in seals if seal and seal.id == test_id), None)

    def naming(self, opening: str) -> list[Seal]:
        """List the seals whose ids begin so."""
        mention = b'{"seal":{"id":' + json.dumps(opening).encode()[:-1]
        return [seal for line in self._lines() if line.startswith(mention) and (seal := parse_seal(line))]

    def after(self, seal: Seal) -> Sequel:
        """Follow the chain from a seal to the ledger's end.

        Each line holds the fingerprint of the one before it, so signatures are checked only at a break and at the end.
        """
        lines = self._lines_after(seal)
        if lines is None:
            return Sequel([], [None])
        lost = []
        before = seal.line
        for line in lines:
            if hashlib.sha256(before).hexdigest().encode() not in line:
                lost.append(_lost_between(_genuine(before), _genuine(line)))
            before = line
        return Sequel(lines, lost if _genuine(before) else [*lost, None])

    def newest(self, on_recordings: Callable[[], Iterable[Seal]]) -> Seal | None:
        """A ledger that is lost, or whose end is damaged, is first made again with the recordings' own seals."""
        lines = disk.last_lines(self.path, 1, LONGEST_BYTES) if self.path.exists() else []
        if lines and (seal := parse_seal(lines[0])) and seal.genuine:
            return seal
        seals = sorted((each for each in {*self, *on_recordings()} if each.genuine), key=lambda each: each.number)
        disk.replace(self.path, b"".join(each.line for each in seals))
        return seals[-1] if seals else None

    def issue(self, line: bytes, recording: Path) -> None:
        """Put a seal here and on its recording, or on neither."""
        size = self.path.stat().st_size
        disk.append(self.path, line)
        try:
            disk.append(recording, line)
        except OSError:
            os.truncate(self.path, size)
            raise

    def _lines_after(self, seal: Seal) -> list[bytes] | None:
        """Read from the end, since the seal is mostly a recent one. Return None if the ledger lacks it."""
        try:
            with self.path.open("rb") as file:
                size = file.seek(0, os.SEEK_END)
                window = _FIRST_LOOK_BYTES
                while True:
                    start = file.seek(max(0, size - window))
                    _, found, rest = file.read().partition(seal.line)
                    if found:  # a line with no end is being written
                        return [line for line in rest.splitlines(keepends=True) if line.endswith(b"\n")]
                    if not start:
                        return None
                    window *= 8
        except OSError:
            return None

    def _lines(self) -> Iterator[bytes]:
        if self.path.exists():
            with self.path.open("rb") as file:
                yield from iter(partial(file.readline, LONGEST_BYTES), b"")


def _genuine(line: bytes) -> Seal | None:
    seal = parse_seal(line)
    return seal if seal and seal.genuine else None


def _lost_between(before: Seal | None, after: Seal | None) -> str | None:
    return after.previous_id if before and after and after.number == before.number + 2 else None
