"""The data folder, where every test's recording is kept. Any number of threads and processes may share one.

recordings/<day>/<id>.jsonl    locked while its test runs
unfinished/<day>_<id>          a mark, from a test's start until its seal: it tells a crash from a seal cut off later
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from ...config.notices import InputError
from ..documents import HeaderJson, ResultJson
from . import disk, keys
from .chain import follow_chain
from .index import Index
from .ledger import Ledger
from .listing import Entry, Page, Query
from .recorder import Recorder
from .recording import RESULT, Recording
from .seals import LONGEST_BYTES, Seal, make_seal, parse_seal

RESERVE_BYTES = 50_000_000  # lets the tests that are running finish


class DiskFull(InputError):
    """The data folder cannot take a recording, because its disk is full or for any other cause."""


class Archive:
    def __init__(self, folder: Path | None = None) -> None:
        if folder is None:
            from platformdirs import user_data_path

            folder = user_data_path("sootline", appauthor=False)
        self.folder = folder.absolute()
        self.ledger = Ledger(self.folder / "seals.log")
        self._recordings, self._unfinished = self.folder / "recordings", self.folder / "unfinished"
        self.index = Index(self.folder / "index.sqlite", self._recordings)
        self._key: keys.SigningKey | None = None

    @classmethod
    def holding(cls, recording: Path) -> "Archive | None":
        """Find the data folder in which a recording lies."""
        above = recording.resolve().parent.parent
        return cls(above.parent) if above.name == "recordings" else None

    def record(self, header: HeaderJson) -> Recorder:
        """Begin the recording of a test. What would keep it from being sealed is refused now, and not at its end."""
        path = self._recordings / header["started"][:10] / f"{header['id']}.jsonl"
        try:
            self.check_space()
            for folder in (path.parent, self._unfinished):
                folder.mkdir(parents=True, exist_ok=True)
            with self.locked():
                self._key = keys.station_key(self.folder)
                self.ledger.path.touch()
                self._mark(path).touch()
                before_ns = path.parent.stat().st_mtime_ns
                file = path.open("xb+")
                recorder = Recorder(path, file, self)
                try:
                    disk.lock(file)
                    after_ns = path.parent.stat().st_mtime_ns
                    recorder.begin(header)
                except BaseException:
                    recorder.discard()
                    raise
        except OSError as error:
            raise self.unwritable(error) from None
        self.index.note_new(path, before_ns, after_ns)
        return recorder

    def free_bytes(self) -> int:
        return shutil.disk_usage(next(each for each in (self.folder, *self.folder.parents) if each.exists())).free

    def check_space(self) -> None:
        """Raises `DiskFull` if a new test would be refused."""
        if (free := self.free_bytes()) < RESERVE_BYTES:
            raise DiskFull(
                f"{self.folder}: the disk is full: {free // 10**6} MB are free, and a new test needs"
                f" {RESERVE_BYTES // 10**6} MB. Free some space, or choose another folder with --data."
            )

    def unwritable(self, error: OSError) -> DiskFull:
        return DiskFull(
            f"{self.folder}: a recording cannot be written here ({error.strerror}). Choose a folder with --data."
        )

    def search(self, query: Query | None = None, *, limit: int | None = 50, offset: int = 0) -> Page:
        """List the tests that have ended, newest first. One that a crash cut short is `aborted`."""
        return self.index.search(query or Query(), limit, offset)

    def find(self, test_id: str) -> Entry | None:
        """Find a test by its id. One that is unknown, or still running, gives None."""
        return self.index.find(test_id)

    def locate(self, name: Path) -> Path:
        """Find the file that a user means by a path, or by the id of a finished test."""
        with suppress(OSError):  # whoever opens the file says why it cannot be read
            if not name.exists() and self.folder.is_dir() and (entry := self.find(str(name))):
                return entry.recording
        return name

    def result(self, test_id: str) -> ResultJson | None:
        entry = self.find(test_id)
        return Recording(entry.recording).outcome() if entry else None

    def paths(self) -> list[Path]:
        """List every recording, without the help of the index."""
        return sorted([*self._recordings.glob("*.jsonl"), *self._recordings.glob("*/*.jsonl")])

    def public_keys(self) -> frozenset[str]:
        """Return the station's public keys, past and present. The set is empty if the folder has none."""
        files = (self.folder / name for name in (keys.PUBLIC_NAME, keys.PRIVATE_NAME))
        return next((keys.public_keys(path) for path in files if path.exists()), frozenset())

    def unfinished(self) -> list[Path]:
        """List the recordings of tests that are running, or that a crash cut short."""
        names = (mark.name.partition("_") for mark in sorted(self._unfinished.glob("*_*")))
        return [self._recordings / day / f"{test_id}.jsonl" for day, _, test_id in names]

    def is_unfinished(self, path: Path) -> bool:
        return self._mark(path).exists()

    def resume(self, path: Path) -> Recorder | None:
        """Take over one of `unfinished`, to give it a result. None if it is running, needs none, or was altered."""
        with self.locked():
            if not path.exists():
                self.release(path)
                return None
            file = path.open("rb+")
            try:
                disk.lock(file, patience_s=0.02)  # a reader may be looking whether it is running
                if self._trim(path):
                    self._key = keys.station_key(self.folder)
                    return Recorder(path, file, self)
            except TimeoutError:
                pass
            except BaseException:
                file.close()
                raise
            file.close()
        return None

    def locked(self) -> AbstractContextManager[None]:
        """While this is held, no test begins and none is sealed."""
        return disk.locked(self.folder / "lock")

    def secure(self, path: Path) -> None:
        for folder in (path.parent, self._recordings, self._unfinished, self.folder):
            disk.sync_folder(folder)

    def seal(self, path: Path, sha256: str, *, recovered: bool) -> None:
        assert self._key is not None
        with self.locked():
            previous = self.ledger.newest(self._seals_on_recordings)
            self.ledger.issue(make_seal(self._key, path.stem, sha256, previous, recovered=recovered), path)

    def release(self, path: Path) -> None:
        """The recording is sealed, or gone. Nothing that fails from here on may undo that."""
        with suppress(OSError):
            self._mark(path).unlink()
        if path.exists():
            self.index.note(path)

    def _trim(self, path: Path) -> bool:
        """Cut a recording back to its last whole event. False if it is not to get a new result."""
        chain = follow_chain(path)
        if chain.seal:
            self.release(path)
        if not (chain.cut and chain.lines):  # without a header, there is nothing to seal
            return False
        if issued := self.ledger.find(path.stem):
            if issued.sha256 == chain.sha256:
                os.truncate(path, chain.size)
                disk.append(path, issued.line)
            self.release(path)
            return False
        os.truncate(path, chain.size - (len(chain.last_line) if chain.last_line.startswith(RESULT) else 0))
        return True

    def _mark(self, path: Path) -> Path:
        return self._unfinished / f"{path.parent.name}_{path.stem}"

    def _seals_on_recordings(self) -> Iterator[Seal]:
        own = self.public_keys()
        for path in self.paths():
            with suppress(OSError):
                seals = map(parse_seal, disk.last_lines(path, 1, LONGEST_BYTES))
                yield from (seal for seal in seals if seal and seal.key in own)
