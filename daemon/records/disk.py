"""Locks and durable writes, on Linux and Windows.

A lock belongs to one open file, so it keeps threads apart as well as processes, and it ends with its process.
"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

if sys.platform == "win32":
    import msvcrt

    _LOCKED_BYTE = 2**31 - 2  # a lock on Windows bars readers too, so it lies past any content

    def try_lock(file: IO[bytes], *, shared: bool = False) -> bool:
        position = os.lseek(file.fileno(), 0, os.SEEK_CUR)
        os.lseek(file.fileno(), _LOCKED_BYTE, os.SEEK_SET)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        finally:
            os.lseek(file.fileno(), position, os.SEEK_SET)
        return True

    def sync_folder(folder: Path) -> None:
        """Windows cannot open a folder as a file; NTFS journals names by itself."""

else:
    import fcntl

    def try_lock(file: IO[bytes], *, shared: bool = False) -> bool:
        try:
            fcntl.flock(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def sync_folder(folder: Path) -> None:
        """A new file survives a power cut only once its name does."""
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def lock(file: IO[bytes], patience_s: float = 120.0) -> None:
    """Until the file is closed."""
    deadline_s = time.monotonic() + patience_s
    while not try_lock(file):
        if time.monotonic() > deadline_s:
            raise TimeoutError(0, "another Sootline process holds its lock, and seems to hang")
        time.sleep(0.002)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    with path.open("ab") as file:
        lock(file)
        yield


def is_locked(path: Path) -> bool:
    with path.open("rb") as file:
        if try_lock(file, shared=True):
            return False
        if sys.platform == "win32":  # it has no shared lock, so that may have been another reader
            time.sleep(0.005)
            return not try_lock(file)
        return True


def append(path: Path, data: bytes) -> None:
    """All of `data`, on the disk; or an error, and none of it."""
    size = path.stat().st_size
    try:
        with path.open("ab") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except OSError:
        os.truncate(path, size)
        raise


def replace(path: Path, data: bytes, mode: int = 0o666) -> None:
    """The old content or the new, whenever the power fails. The caller keeps other writers away."""
    draft = path.with_name(f"{path.name}.new")
    draft.unlink(missing_ok=True)
    with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    sync_folder(path.parent)


def last_lines(path: Path, count: int, longest_bytes: int) -> list[bytes]:
    """With their line ends; the very last may have none. Fewer if the file is shorter, or its lines are too long."""
    with path.open("rb") as file:
        size, window = file.seek(0, os.SEEK_END), 16_384
        while True:
            start = file.seek(max(0, size - window))
            lines = file.readlines(window)[1 if start else 0 :]
            if len(lines) >= count or not start or window > longest_bytes:
                return lines[-count:]
            window *= 4
