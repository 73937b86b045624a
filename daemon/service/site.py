"""All the lanes of one process, and the archive that they share. Every interface works through this."""

import asyncio
import errno
import math
import threading
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

import structlog
from starlette.concurrency import run_in_threadpool

from ...config.notices import InputError
from ..documents import ResultJson
from ..people.accounts import Accounts
from ..people.log import SealedLog
from ..people.rations import RationedLog
from ..people.roles import ANYBODY, Caller
from ..records.archive import Archive, DiskFull
from ..records.corrections import with_corrections
from ..records.listing import Query
from ..station.admission import log_policy
from ..station.recovery import recover
from . import memory
from .lanes import SWITCHBOARD, Run, ServedLane
from .orders import Order
from .refusals import Cause, Refusal
from .starts import Starts

_TEND_EVERY_S = 0.5
_CHECKS_EVERY_S = 5.0
_TIDY_EVERY_S = 3600.0
_CLOSE_WITHIN_S = 10.0

log = structlog.get_logger()


class Site:
    def __init__(self, archive: Archive, lanes: Sequence[ServedLane]) -> None:
        self.archive = archive
        self.lanes = {lane.name: lane for lane in lanes}
        self.accounts = Accounts(archive)
        self.log = RationedLog(SealedLog(archive))
        self.disk_full = False
        self.tended_at = time.monotonic()
        self.closed = threading.Event()
        self._checks_seen = (-1, -math.inf)  # the size of the ledger when the checks were looked up, and the time
        self._unlogged = ""  # why the last changes could not be logged
        self._starts = Starts(archive.folder)
        self._turns = {name: asyncio.Lock() for name in self.lanes}
        self._tender = threading.Thread(target=self._tend, name="lanes", daemon=True)

    def open(self) -> None:
        """Close the tests that the last run left open, and begin to watch the instruments."""
        try:
            self.archive.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            if error.errno != errno.ENOSPC:  # which can pass, and meanwhile is reported
                raise self.archive.unwritable(error) from None
        self._recover()
        self._log_changes(self.lanes.values())
        for lane in self.lanes.values():
            page = self.archive.search(Query(lane=lane.name), limit=1)
            lane.count, lane.last = page.total, next((entry.as_json() for entry in page.tests), None)
            lane.tend()
        self._look_up_checks()
        self._check_disk()
        self._tender.start()

    def close(self) -> None:
        """Abort every test, and wait until each is sealed."""
        for lane in self.lanes.values():
            lane.stop()
        deadline = time.monotonic() + _CLOSE_WITHIN_S
        for lane in self.lanes.values():
            lane.close(max(0.0, deadline - time.monotonic()))
        self.log.count_omitted(at_once=True)
        self.closed.set()
        if self._tender.is_alive():
            self._tender.join(1.0)

    def lane(self, name: str) -> ServedLane:
        if name not in self.lanes:
            raise Refusal(Cause.NOT_FOUND, f"There is no lane `{name:.80}`. Choose from: {', '.join(self.lanes)}.")
        return self.lanes[name]

    def run(self, test_id: str) -> Run | None:
        """Find a test that is running, or that ended a moment ago."""
        return next((run for lane in self.lanes.values() for run in lane.runs if run.plan.id == test_id), None)

    def result(self, test_id: str) -> ResultJson | None:
        """Fetch a result, perhaps from the disk. A test that is unknown, or still running, gives None."""
        run = self.run(test_id)
        if run is None:
            return self.archive.result(test_id)
        if (result := run.result) and result["recording"]:
            return with_corrections(result, Path(result["recording"]))
        return result

    async def start(
        self, lane: ServedLane, order: Order, key: str | None = None, caller: Caller = ANYBODY
    ) -> tuple[str, bool]:
        """Start a test, and return its id and whether it is new. A key that has started a test gives that one again."""
        async with self._turns[lane.name]:
            return await run_in_threadpool(self._start, lane, order, key, caller)

    def note_correction(self, test_id: str) -> None:
        """Show a corrected test as it now stands, on the lane whose last test it is."""
        entry = self.archive.find(test_id)
        for lane in self.lanes.values():
            if entry and lane.last and lane.last["id"] == test_id:
                lane.last = entry.as_json()

    def _start(self, lane: ServedLane, order: Order, key: str | None, caller: Caller) -> tuple[str, bool]:
        if key is None:
            return lane.start(order, caller=caller).plan.id, True
        if test_id := self._starts.recall(lane.name, key, order, self._exists):
            return test_id, False
        run = lane.start(order, lambda plan: self._starts.note(lane.name, key, order, plan.id), caller)
        return run.plan.id, True

    def _exists(self, test_id: str) -> bool:
        return bool(self.run(test_id) or self.archive.find(test_id))

    def _tend(self) -> None:
        tidy_at = time.monotonic() + 60
        while not self.closed.wait(_TEND_EVERY_S):
            for lane in self.lanes.values():
                try:
                    lane.tend()
                except Exception:
                    lane.log.exception("lane could not be watched")
            self._look_up_checks()
            self._log_changes(())
            self.log.count_omitted()
            memory.give_back()
            was_full = self.disk_full
            self._check_disk()
            if not self.disk_full and (was_full or time.monotonic() >= tidy_at):
                tidy_at = time.monotonic() + _TIDY_EVERY_S
                self._recover()  # a test that a full disk cut short can be sealed only now
                self._starts.forget_old()
            self.tended_at = time.monotonic() - (SWITCHBOARD.stalled_s if SWITCHBOARD else 0.0)

    def _look_up_checks(self) -> None:
        """Notice a check that another process has sealed or annulled in this data folder."""
        try:
            size = self.archive.ledger.path.stat().st_size
        except OSError:
            size = 0
        seen_size, seen_at = self._checks_seen
        if size != seen_size and time.monotonic() - seen_at >= _CHECKS_EVERY_S:
            self._checks_seen = (size, time.monotonic())
            for lane in self.lanes.values():
                lane.look_up_checks()

    def _log_changes(self, lanes: Iterable[ServedLane]) -> None:
        """Put these lanes' policies in the sealed log if they are new, and any edit of the users' file by hand."""
        try:
            for lane in lanes:
                log_policy(lane.station, SealedLog(self.archive))
            self.accounts.log_any_edit()
        except (OSError, InputError) as error:
            if str(error) != self._unlogged:
                log.error("users or policy could not be checked against the sealed log", error=str(error))
            self._unlogged = str(error)

    def _check_disk(self) -> None:
        try:
            self.archive.check_space()
        except (DiskFull, OSError) as error:
            if not self.disk_full:
                log.error("disk full", error=str(error))
            self.disk_full = True
        else:
            self.disk_full = False

    def _recover(self) -> None:
        try:
            for result in recover(self.archive):
                log.warning("cut test closed as aborted", lane=result.get("station"), test=result["id"])
        except (OSError, InputError) as error:
            log.error("cut tests could not be closed", error=str(error))
