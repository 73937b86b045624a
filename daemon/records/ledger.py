"""The ledger: a copy of every seal, in order. It names the newest test, which no later seal does yet.

A seal goes here before it goes on its recording. So a crash between the two never gives one number to two tests,
and the recording can be given its seal afterwards. Writers hold the data folder's lock.
"""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from . import disk
from .seals import LONGEST_BYTES, Seal, parse_seal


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

    def _lines(self) -> Iterator[bytes]:
        if self.path.exists():
            with self.path.open("rb") as file:
                yield from iter(partial(file.readline, LONGEST_BYTES), b"")
