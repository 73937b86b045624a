"""Writes a recording. Each line ends in `chain`: the start of the SHA-256 of every byte of the file before it."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import IO, Protocol

from ...drivers.events import Event, Kind
from ..documents import HeaderJson, ResultJson
from .recording import FORMAT

CHAIN_DIGITS = 16  # enough to find the first altered line; the seal signs the whole hash
CHAIN_KEY = b',"chain":"'
_BYTES = {Kind.TX: "tx", Kind.RX: "rx"}
_encode = json.JSONEncoder(separators=(",", ":")).encode


class Keeper(Protocol):
    """What a recorder asks of its data folder."""

    def secure(self, path: Path) -> None: ...
    def seal(self, path: Path, sha256: str, *, recovered: bool) -> None: ...
    def release(self, path: Path) -> None: ...


class Recorder:
    """`write` and `flush` need the caller's lock; `sync` does not, so that a slow disk never holds up a poller."""

    def __init__(self, path: Path, file: IO[bytes], keeper: Keeper) -> None:
        """`file` is locked, which tells other processes that the test is running. The chain goes on from its end."""
        self.path = path
        self._file, self._keeper = file, keeper
        self._hash = hashlib.sha256()
        file.seek(0)
        while block := file.read(1 << 20):
            self._hash.update(block)
        self._recovered = file.tell() > 0
        self._secured = False
        self._names: dict[str, str] = {}

    def begin(self, header: HeaderJson) -> None:
        self._line(_encode({"recording": "sootline", "format": FORMAT, **header})[:-1])
        self.flush()

    def write(self, event: Event) -> None:
        time_s, kind, source, data = event
        if word := _BYTES.get(kind):  # nearly every line, so it is spelt out without the encoder
            name = self._names.get(source) or self._names.setdefault(source, _encode(source))
            self._line(f'{{"t":{time_s!r},"kind":"{word}","source":{name},"data":"{data.hex()}"')
        else:
            line = {"t": time_s, "kind": kind, "source": source or None, "data": data}
            self._line(_encode({key: value for key, value in line.items() if value is not None})[:-1])

    def flush(self) -> None:
        self._file.flush()

    def sync(self) -> None:
        os.fsync(self._file.fileno())
        if not self._secured:
            self._keeper.secure(self.path)
            self._secured = True

    def finish(self, result: ResultJson) -> None:
        """Add the result and the seal. After an `OSError` the test counts as cut short, and so as `aborted`."""
        with self._file:
            self._line(_encode({"result": result})[:-1])
            self.flush()
            self.sync()
            self._keeper.seal(self.path, self._hash.hexdigest(), recovered=self._recovered)
        self._keeper.release(self.path)

    def close(self) -> None:
        """Leave the recording as a crash would."""
        with suppress(OSError):  # a full disk refuses the last lines
            self._file.close()

    def discard(self) -> None:
        """Delete the recording, because its input turned out to be no test at all."""
        self.close()
        self.path.unlink()
        self._keeper.release(self.path)

    def _line(self, unclosed: str) -> None:
        body = unclosed.encode()
        running = self._hash
        running.update(body)
        end = f',"chain":"{running.hexdigest()[:CHAIN_DIGITS]}"}}\n'.encode()
        running.update(end)
        self._file.write(body + end)
