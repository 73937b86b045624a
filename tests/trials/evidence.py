"""Where a trial leaves its trace or its recording, when somebody wants to study it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_folder: ContextVar[Path | None] = ContextVar("folder", default=None)


def evidence_folder() -> Path | None:
    """The folder for the running trial's files, or None if they are not wanted."""
    return _folder.get()


@contextmanager
def keeping_evidence(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)
