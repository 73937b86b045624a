"""Reports and traces are made in another process: in this one they would keep pollers waiting for the interpreter.

The process starts on first use and ends when it has been idle, so a headless line never pays for its memory.
"""

import asyncio
import io
import json
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from pathlib import Path
from typing import Any

from ...config import messages
from ...config.notices import InputError
from ..records.archive import Archive, DiskFull
from ..records.listing import Query
from .refusals import Cause, Refusal

_IDLE_S = 300.0
_MOST_WAITING = 32


class Worker:
    """Used from the event loop only."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._waiting = 0
        self._retirement: asyncio.TimerHandle | None = None

    async def run(self, job: Callable[..., bytes], *arguments: Any) -> bytes:
        if self._waiting >= _MOST_WAITING:
            raise Refusal(Cause.OVERLOADED, "Too many reports and traces are being made. Try again in a moment.")
        if self._retirement:
            self._retirement.cancel()
        pool = self._pool = self._pool or ProcessPoolExecutor(2, multiprocessing.get_context("spawn"), prepare_process)
        loop = asyncio.get_running_loop()
        self._waiting += 1
        try:
            return await loop.run_in_executor(pool, job, *arguments)
        except BrokenExecutor:
            if self._pool is pool:
                self.close()
            raise Refusal(Cause.OVERLOADED, "The process that makes reports and traces ended. Try again.") from None
        finally:
            self._waiting -= 1
            if not self._waiting:
                self._retirement = loop.call_later(_IDLE_S, self.close)

    def close(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.shutdown(wait=False, cancel_futures=True)


def make_report(path: Path, kind: str, language: str) -> bytes:
    from ..reports.publish import recording_report

    return recording_report(path, kind, language)


def make_certificate(paths: Sequence[Path], kind: str, language: str) -> bytes:
    from ..reports.formats import render
    from ..reports.publish import compose_certificate

    return render(compose_certificate(paths, language)[0], kind)


def make_correction(act: str, folder: Path, path: Path, given: Mapping[str, Any]) -> bytes:
    """Call the function `act` of `station/correcting.py`. Return null, or its refusal, as JSON."""
    from ..station import correcting

    try:
        getattr(correcting, act)(Archive(folder), path, **given)
    except InputError as error:  # one that holds a notice would not survive being pickled
        causes = {DiskFull: Cause.DISK_FULL, correcting.ForbiddenCorrectionError: Cause.FORBIDDEN}
        cause = causes.get(type(error), Cause.BAD_REQUEST)
        reasons = [messages.as_json(notice)] if (notice := getattr(error, "notice", None)) else []
        return json.dumps({"code": cause.value, "detail": str(error), "reasons": reasons}).encode()
    return b"null"


def make_export(folder: Path, query: Query) -> bytes:
    from ..records.spreadsheet import write_csv
    from ..station.exports import result_rows

    table = io.StringIO(newline="")
    write_csv(table, result_rows(test.recording for test in reversed(Archive(folder).search(query, limit=None).tests)))
    return table.getvalue().encode("utf-8-sig", errors="replace")


def make_trace(path: Path) -> bytes:
    from ..station.replay import trace

    return json.dumps(trace(path), separators=(",", ":")).encode()


def prepare_process() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal sends Ctrl-C to the whole group
    if sys.platform != "win32":
        os.nice(5)
    threading.Thread(target=_end_with_the_service, daemon=True).start()


def _end_with_the_service() -> None:
    """Also when that is killed outright."""
    service = multiprocessing.parent_process()
    assert service is not None
    service.join()
    os._exit(0)
