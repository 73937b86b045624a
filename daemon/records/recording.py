"""The recording: one JSON Lines file per test. A header, then every event, then the result.

A file may be cut at any byte, by a crash or a power cut, so its last line alone may be broken.
"""

import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...config.notices import InputError
from ...drivers.events import Event, Kind

FORMAT = 1
_OPENING = b'{"recording": "sootline"'
_KINDS = {kind.value: kind for kind in Kind}
_BYTES = (Kind.TX, Kind.RX)


class Recorder:
    """`write` and `flush` need the caller's lock; `sync` does not, so that a slow disk never holds up a poller."""

    def __init__(self, path: Path, header: Mapping[str, Any]) -> None:
        self.path = path
        self._file = path.open("xb")
        self._names: dict[str, str] = {}
        self._line({"recording": "sootline", "format": FORMAT, **header})
        self.flush()

    def write(self, event: Event) -> None:
        time_s, kind, source, data = event
        if kind in _BYTES:  # nearly every line, so it is spelt out without the encoder
            name = self._names.get(source) or self._names.setdefault(source, json.dumps(source))
            self._file.write(f'{{"t":{time_s!r},"kind":"{kind}","source":{name},"data":"{data.hex()}"}}\n'.encode())
        else:
            line = {"t": time_s, "kind": kind, "source": source or None, "data": data}
            self._line({key: value for key, value in line.items() if value is not None})

    def flush(self) -> None:
        self._file.flush()

    def sync(self) -> None:
        os.fsync(self._file.fileno())

    def finish(self, result: Mapping[str, Any]) -> None:
        with self._file:
            self._line({"result": result})
            self.flush()
            self.sync()

    def discard(self) -> None:
        """For input that turned out to be no test at all."""
        self._file.close()
        self.path.unlink()

    def _line(self, content: Mapping[str, Any]) -> None:
        self._file.write(json.dumps(content).encode() + b"\n")


def is_recording(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            opening = file.read(len(_OPENING))
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path and its permissions.") from None
    return _OPENING.startswith(opening) and (bool(opening) or path.suffix == ".jsonl")


class Recording:
    """`header` is None if the file was cut inside it. `result` is known once `events` has run out."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.result: dict[str, Any] | None = None
        if not is_recording(path):
            raise InputError(
                f"{path}: is not a Sootline recording. Recordings are the .jsonl files of the data folder."
            )
        with path.open("rb") as file:
            line = file.readline()
        try:
            self.header: dict[str, Any] | None = json.loads(line)
        except ValueError:
            if line.endswith(b"\n"):
                raise self._damaged(1) from None
            self.header = None
        if self.header is not None and self.header.get("format") != FORMAT:
            raise InputError(
                f"{path}: has format {self.header.get('format')}, from a later Sootline. Upgrade to read it."
            )

    def events(self) -> Iterator[Event]:
        with self.path.open("rb") as file:
            file.readline()
            for number, line in enumerate(file, 2):
                try:
                    content = json.loads(line.decode())
                    if "t" not in content:
                        self.result = content.get("result", self.result)
                        continue
                    kind, data = _KINDS[content["kind"]], content.get("data")
                    yield Event(
                        content["t"] + 0.0,
                        kind,
                        content.get("source", ""),
                        bytes.fromhex(data) if kind in _BYTES else data,
                    )
                except (ValueError, KeyError, TypeError, AttributeError):
                    if line.endswith(b"\n"):
                        raise self._damaged(number) from None

    def _damaged(self, number: int) -> InputError:
        return InputError(f"{self.path}, line {number}: the recording is damaged here. Restore it from a backup.")
