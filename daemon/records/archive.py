"""The data folder, where every test's recording is kept. Any number of threads and processes may share one.

recordings/<day>/<id>.jsonl    locked while its test runs
recordings/<day>/<id>.corrections
correction.new                 a test's corrections with one more, until its seal is in the ledger
unfinished/<day>_<id>          a mark, from a test's start until its seal: it tells a crash from a seal cut off later
"""

import hashlib
import json
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from ...config.notices import InputError
from ..documents import HeaderJson, ResultJson, value_at
from . import corrections, disk, keys
from .chain import follow_chain
from .index import Index
from .ledger import Ledger, Sequel
from .listing import Entry, Page, Query
from .recorder import Recorder
from .recording import LONGEST_LINE_BYTES, RESULT
from .seals import LONGEST_BYTES, Seal, make_seal, parse_seal, series_of

RESERVE_BYTES = 50_000_000  # lets the tests that are running finish
_READERS_LEAVE_WITHIN_S = 2.0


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
        self.draft = self.folder / "correction.new"
        self._key: keys.SigningKey | None = None

    @classmethod
    def for_demo(cls) -> "Archive":
        """Open the folder of the simulated lanes, which lies beside the user's real one."""
        return cls(cls().folder.with_name("sootline-demo"))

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
        """Return a finished test's result, with its corrections applied."""
        entry = self.find(test_id)
        return corrections.standing_result(entry.recording) if entry else None

    def paths(self) -> list[Path]:
        """List every recording, without the help of the index."""
        return sorted([*self._recordings.glob("*.jsonl"), *self._recordings.glob("*/*.jsonl")])

    def public_keys(self) -> frozenset[str]:
        """Return the station's public keys, past and present. The set is empty if the folder has none."""
        files = (self.folder / name for name in (keys.PUBLIC_NAME, keys.PRIVATE_NAME))
        return next((keys.public_keys(path) for path in files if path.exists()), frozenset())

    def sealed_after(self, seal: Seal) -> Sequel:
        """Tell what was sealed after this. The newest recording shows a ledger whose end was cut off."""
        newest = self._newest_on_a_recording()  # before the ledger is read, which gets each seal first
        sequel = self.ledger.after(seal)
        is_later = newest and newest.key == seal.key and newest.number > seal.number
        if newest and is_later and newest.line not in sequel.lines and newest.id not in sequel.lost:
            return Sequel(sequel.lines, [*sequel.lost, None])
        return sequel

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
        series = _series(path)
        with self.locked():
            previous = self.ledger.newest(self._seals_on_recordings)
            self.ledger.issue(
                make_seal(self._key, path.stem, sha256, previous, recovered=recovered, series=series), path
            )

    def correct(self, path: Path, record: corrections.RecordJson, number: int) -> bool:
        """Seal a test's correction of this number. Return False if another has taken that number meanwhile.

        The draft is on the disk before the ledger has the seal, and takes the file's place only after. So a crash
        leaves either no correction, or one that `finish_correction` completes.
        """
        file = corrections.corrections_path(path)
        line = corrections.encode(record)
        try:
            with self.locked():
                self._finish_correction()
                if len(corrections.read_corrections(path)) != number - 1:
                    return False
                key = keys.station_key(self.folder)
                previous = self.ledger.newest(self._seals_on_recordings)
                name = corrections.seal_id(record["test"], number)
                seal = make_seal(key, name, hashlib.sha256(line).hexdigest(), previous, recovered=False)
                disk.replace(self.draft, (file.read_bytes() if number > 1 else b"") + line + seal)
                size = self.ledger.path.stat().st_size
                try:
                    disk.append(self.ledger.path, seal)
                    self._put_draft(file)
                except OSError:
                    if self.draft.exists():
                        os.truncate(self.ledger.path, size)
                        self.draft.unlink()
                    raise
        except OSError as error:
            remedy = "Check that the disk has room, and that this user may write to the folder."
            raise DiskFull(f"{self.folder}: the correction cannot be written ({error.strerror}). {remedy}") from None
        self.index.note(path)
        return True

    def finish_correction(self) -> None:
        """Complete a correction that a crash cut short after it was sealed, or drop one that never was."""
        if self.draft.exists():
            with self.locked():
                self._finish_correction()

    def release(self, path: Path) -> None:
        """The recording is sealed, or gone. Nothing that fails from here on may undo that."""
        with suppress(OSError):
            self._mark(path).unlink()
        if path.exists():
            self.index.note(path)

    def _finish_correction(self) -> None:
        match list(corrections.read_file(self.draft)):
            case [*_, corrections.Correction(record, _, seal)] if self.ledger.find(seal.id) == seal:
                if entry := self.find(record["test"]):
                    self._put_draft(corrections.corrections_path(entry.recording))
        self.draft.unlink(missing_ok=True)

    def _put_draft(self, file: Path) -> None:
        deadline_s = time.monotonic() + _READERS_LEAVE_WITHIN_S
        while True:
            try:
                self.draft.replace(file)
                break
            except PermissionError:  # Windows replaces no file that is being read
                if time.monotonic() > deadline_s:
                    raise
                time.sleep(0.01)
        disk.sync_folder(file.parent)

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

    def _newest_on_a_recording(self) -> Seal | None:
        for day in sorted(self._recordings.glob("*"), reverse=True):
            for path in sorted(day.glob("*.jsonl"), reverse=True):
                with suppress(OSError):
                    for seal in map(parse_seal, disk.last_lines(path, 1, LONGEST_BYTES) if path.is_file() else ()):
                        if seal and seal.genuine:
                            return seal
        return None

    def _seals_on_recordings(self) -> Iterator[Seal]:
        own = self.public_keys()
        for path in self.paths():
            with suppress(OSError, InputError):
                seals = [*map(parse_seal, disk.last_lines(path, 1, LONGEST_BYTES))]
                seals += [each.seal for each in corrections.read_corrections(path)]
                yield from (seal for seal in seals if seal and seal.key in own)


def _series(recording: Path) -> str | None:
    """Read a recording's series from its header. One that cannot be read must not cost the test its seal."""
    with suppress(OSError, ValueError), recording.open("rb") as file:
        header = json.loads(file.readline(LONGEST_LINE_BYTES))
        return series_of(value_at(header, "profile", "procedure"), value_at(header, "station", "name"))
    return None
