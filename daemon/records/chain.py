"""Follows a recording's hash chain, byte for byte and without reading its JSON."""

import hashlib
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import seals
from .recorder import CHAIN_DIGITS, CHAIN_KEY
from .recording import LONGEST_LINE_BYTES

_END_BYTES = len(CHAIN_KEY) + CHAIN_DIGITS + len(b'"}\n')


@dataclass(frozen=True)
class Chain:
    """The lines from the start of a file that hold together, and what follows them."""

    lines: int
    size: int
    last_line: bytes
    sha256: str
    next_line: bytes  # the seal, if all is well
    more: bool  # something follows even that

    @property
    def cut(self) -> bool:
        """It ends as a crash leaves it: in mid-line, or in the zeros of blocks that never reached the disk."""
        return b"\0" in self.next_line or not (self.more or self.next_line.endswith(b"\n"))

    @property
    def seal(self) -> seals.Seal | None:
        return seals.parse_seal(self.next_line)

    @property
    def as_written(self) -> bool:
        """No line shows an edit, up to a seal that fits them or to a cut. Whose seal it is, this does not ask."""
        if seal := self.seal:
            return seal.sha256 == self.sha256 and seal.genuine
        return self.cut and self.lines > 0


def follow_chain(path: Path) -> Chain:
    running, lines, size, last_line = hashlib.sha256(), 0, 0, b""
    with path.open("rb") as file:
        for line in iter(partial(file.readline, LONGEST_LINE_BYTES), b""):
            ahead = running.copy()
            ahead.update(line[:-_END_BYTES])
            end = b'%b%b"}\n' % (CHAIN_KEY, ahead.hexdigest()[:CHAIN_DIGITS].encode())
            if not line.endswith(end):
                return Chain(lines, size, last_line, running.hexdigest(), line, bool(file.read(1)))
            ahead.update(end)
            running, lines, size, last_line = ahead, lines + 1, size + len(line), line
    return Chain(lines, size, last_line, running.hexdigest(), b"", False)
