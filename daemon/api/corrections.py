"""Correct a finished test from Python. Each function seals a further record, and returns the standing result."""

from pathlib import Path
from typing import Any

from ...config.notices import InputError
from ..records.archive import Archive
from ..records.corrections import PARTICULARS
from . import arguments
from .arguments import AnyPath, ArgumentError, Recorded
from .results import Result


def amend(test: Recorded, *, reason: str, by: str, data: AnyPath | None = None, **values: Any) -> Result:
    """Change a test's `vehicle`, `vin` or `customer`, or add what it lacked, such as its `limit`.

    A test that gains a limit is judged again from its recorded events. No measured value can be amended.

    >>> from sootline.daemon.api import enter
    >>> measured = enter("noise", [84.1, 85.0, 84.6], vehicle="AA 1243 BC", data="tests")
    >>> amended = amend(measured, vehicle="AA 1234 BC", limit=90, reason="From the registration", by="O. Melnyk")
    >>> amended.vehicle, amended.verdict, amended.corrections[0].changes.vehicle.old
    ('AA 1234 BC', 'pass', 'AA 1243 BC')
    """
    from ..station import correcting

    given = arguments.options(amend, values)
    for key in given.keys() & PARTICULARS:
        _text(given[key], key)
    archive, path = _find(test, data)
    return Result(correcting.amend(archive, path, given, by=_text(by, "by"), reason=_text(reason, "reason")))


def annul(test: Recorded, *, reason: str, by: str, data: AnyPath | None = None, **unknown: Any) -> Result:
    """Withdraw a test for good. Its `verdict` stays what was issued, so look at `annulled`.

    >>> from sootline.daemon.api import enter
    >>> annul(enter("noise", [84.1, 85.0, 84.6], data="tests"), reason="The wrong vehicle", by="O. Melnyk").annulled
    True
    """
    from ..station import correcting

    arguments.refuse_keywords(annul, unknown)
    archive, path = _find(test, data)
    return Result(correcting.annul(archive, path, by=_text(by, "by"), reason=_text(reason, "reason")))


def approve(
    test: Recorded, *, by: str, reason: str | None = None, data: AnyPath | None = None, **unknown: Any
) -> Result:
    """Authorise a test as it stands. A later amendment needs a new approval.

    >>> from sootline.daemon.api import enter
    >>> approve(enter("noise", [84.1, 85.0, 84.6], data="tests"), by="O. Melnyk").approved_by
    'O. Melnyk'
    """
    from ..station import correcting

    arguments.refuse_keywords(approve, unknown)
    archive, path = _find(test, data)
    return Result(correcting.approve(archive, path, by=_text(by, "by"), reason=_text(reason or "", "reason")))


def _find(test: Recorded, data: AnyPath | None) -> tuple[Archive, Path]:
    """Find a test in the data folder that sealed it, since its correction must join the same chain."""
    named = arguments.archive(data)
    path = arguments.recording(test, named, "test")
    if not path.is_file():
        raise InputError(f"`{path}` is no finished test of {named.folder}. `sootline list` shows the ids.")
    home = Archive.holding(path)
    if home is None or (data is not None and home.folder != named.folder.resolve()):
        place = "a data folder" if data is None else named.folder
        raise InputError(f"{path}: does not lie in {place}. Correct a test in the data folder that sealed it.")
    return home, path.resolve()


def _text(given: object, name: str) -> str:
    if not isinstance(given, str):
        raise ArgumentError(f"`{name}` must be text, not {given!r:.40}.")
    return given
