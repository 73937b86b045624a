"""Verifies the whole data folder for the service. That can take many minutes, so it has a process of its own."""

import multiprocessing
import threading
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime
from multiprocessing.connection import Connection
from pathlib import Path
from time import monotonic
from typing import Literal

from typing_extensions import TypedDict

from ...config.notices import InputError
from ..records.archive import Archive
from ..station.verification import FindingJson, SealJson, State, verify_archive
from .worker import prepare_process

_MOST_FINDINGS = 200
_TELL_EVERY_S = 0.5
_FAULTS = (State.ALTERED, State.MISSING, State.UNREADABLE)


class FolderCheckJson(TypedDict):
    """The latest verification of the whole data folder since the service started."""

    state: Literal["none", "running", "finished", "failed"]
    started: str | None
    replays: bool
    """Whether each test is also judged again from its bytes."""
    total: int
    """The number of recordings."""
    counts: dict[str, int]
    """The findings so far, by state."""
    intact: bool | None
    """Whether nothing is altered, missing or unreadable. It is null until the verification has finished."""
    faults: list[FindingJson]
    """The first 200 tests that are altered, missing or unreadable."""
    newest_seal: SealJson | None
    ledger_missing: bool
    """Whether `seals.log` is gone, so that a deletion of the newest tests would not show."""
    detail: str | None
    """Why it failed."""


class Verifier:
    """One verification runs at a time. It is used from the event loop only."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.latest: FolderCheckJson = _begun(replays=False) | {"state": "none", "started": None}

    def start(self, *, replays: bool) -> None:
        """Begin a verification, unless one is running."""
        if self.latest["state"] != "running":
            self.latest = _begun(replays=replays)
            threading.Thread(target=self._follow, name="verifier", daemon=True).start()

    def _follow(self) -> None:
        context = multiprocessing.get_context("spawn")
        try:
            with suppress(EOFError, OSError):
                receiving, sending = context.Pipe(duplex=False)
                with receiving:
                    with sending:
                        process = context.Process(
                            target=_verify, args=(self._folder, self.latest, sending), daemon=True
                        )
                        process.start()
                    while (told := receiving.recv())["state"] == "running":
                        self.latest = told
                process.join()
                self.latest = told
        finally:
            if self.latest["state"] == "running":
                detail = "The process that verifies ended early. `sootline verify` tells why."
                self.latest = self.latest | {"state": "failed", "detail": detail}


def _begun(*, replays: bool) -> FolderCheckJson:
    return {
        "state": "running",
        "started": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "replays": replays,
        "total": 0,
        "counts": {},
        "intact": None,
        "faults": [],
        "newest_seal": None,
        "ledger_missing": False,
        "detail": None,
    }


def _verify(folder: Path, check: FolderCheckJson, sending: Connection) -> None:
    prepare_process()
    archive = Archive(folder)
    counts: Counter[str] = Counter()
    told_s = monotonic()
    try:
        check["total"] = len(archive.paths())
        check["ledger_missing"] = bool(check["total"]) and not archive.ledger.path.exists()
        for finding in verify_archive(archive, archive.public_keys(), replays=check["replays"]):
            found = finding.as_json()
            counts[found["state"]] += 1
            if finding.state in _FAULTS and len(check["faults"]) < _MOST_FINDINGS:
                check["faults"].append(found)
            seals = filter(None, (check["newest_seal"], found["seal"], *found["corrections"]))
            check["newest_seal"] = max(seals, key=lambda seal: seal["number"], default=None)
            if monotonic() - told_s > _TELL_EVERY_S:
                told_s = monotonic()
                sending.send(check | {"counts": dict(counts)})
    except (OSError, InputError) as error:
        sending.send(check | {"state": "failed", "detail": str(error)})
    else:
        sending.send(check | {"state": "finished", "counts": dict(counts), "intact": not check["faults"]})
