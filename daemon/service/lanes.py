"""A lane in service: it takes orders from any thread, runs one test at a time, and watches its instruments between."""

import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import structlog

from ...config import messages
from ...config.documents import Document
from ...config.notices import InputError, Notice
from ...drivers.clock import Clock
from ...drivers.switchboard import Switchboard
from ..documents import ResultJson
from ..people.roles import ANYBODY, Caller
from ..procedures import catalog
from ..procedures.base import Origin, Profile
from ..procedures.options import read_options
from ..records.archive import Archive, DiskFull
from ..records.listing import EntryJson
from ..station.admission import admit
from ..station.checks.plans import with_reference
from ..station.checks.standing import CheckNeeded, Standing, standings
from ..station.config import Station
from ..station.lane import Lane, LiveTest, Operator
from ..station.offline import judge_entered
from ..station.plan import Plan
from ..station.vitals import Health
from .metrics import LaneMetrics
from .orders import CheckOrder, Order, choose_profile, offered_profiles, usable_procedures
from .outbox import Outbox
from .refusals import Cause, Refusal, refusal_for

SWITCHBOARD = Switchboard() if sys.platform == "linux" else None  # one for the process

_REMEMBERED = 8  # tests, for event streams that are a moment behind
_BLOCKING = (Health.MISSING, Health.SILENT)  # a test itself waits for one that connects or warms up


@dataclass
class Run:
    """One test of a lane. It has a result only once the lane is free for the next."""

    plan: Plan
    number: int  # counted on this lane
    live: LiveTest | None = None
    result: ResultJson | None = None
    over: threading.Event = field(default_factory=threading.Event)


class ServedLane:
    def __init__(self, station: Station, archive: Archive, clock: Clock | None = None) -> None:
        self.name, self.station = station.name, station
        self.profiles = offered_profiles(station)
        self.metrics = LaneMetrics()
        self.outbox = Outbox(archive.folder, self.name) if station.mqtt else None
        self.lane = Lane(archive, clock, None if clock else SWITCHBOARD)
        self.lane.on_poll = self.metrics.polled
        self.runs: tuple[Run, ...] = ()  # the newest last
        self.count = 0  # of its tests, those in the archive included
        self.last: ResultJson | EntryJson | None = None  # the newest finished test
        self.checks: list[Standing] = []  # for its status; a test that begins looks in the archive itself
        self.log = structlog.get_logger(lane=self.name)
        self._lock = threading.RLock()
        self._looking_up = threading.Lock()  # so that an older answer never replaces a newer one
        self._stopping = False
        self._said: list[str] | None = None

    @property
    def running(self) -> Run | None:
        return next((run for run in self.runs[-1:] if run.result is None), None)

    @property
    def procedures(self) -> list[str]:
        """The procedures for which it has the instruments. Typed-in values need none."""
        polled = {name for name, each in self.station.instruments.items() if each.port}
        needs = {name: each.needs for name, each in usable_procedures().items() if each.live}
        fitting = [name for name, roles in needs.items() if polled and polled.issuperset(roles or ())]
        return sorted(fitting, key=lambda name: needs[name] is None)  # one that takes any instrument comes last

    def health(self) -> dict[str, tuple[Health, Notice | None]]:
        """Tell the health of each instrument that has a port."""
        lane, instruments = self.lane, self.station.instruments
        now_s = lane.clock.now()
        return {
            name: lane.vitals[name].health(now_s)
            if name in lane.vitals
            else (Health.CONNECTING, Notice("instrument_connecting", instrument=name))
            for name, each in instruments.items()
            if each.port
        }

    def obstacles(self, order: Order) -> list[Notice]:
        """List the reasons why this test would come to nothing now."""
        if order.values:
            return []
        definition, health = catalog.definition(order.procedure), self.health()
        needed = health if definition.needs is None else [*definition.needs, *definition.uses]
        return [why for name, (state, why) in health.items() if why and name in needed and state in _BLOCKING]

    def profile_for(self, order: Order) -> Profile:
        name = order.profile or self.station.default_profile_name(order.procedure)
        return choose_profile(self.profiles, order.procedure, name)

    def usual_options(self, order: Order) -> Mapping[str, Any]:
        """Return the options that this lane gives a test by itself. Only a simulated vehicle brings any."""
        return {}

    def start(self, order: Order, before: Callable[[Plan], None] | None = None, caller: Caller = ANYBODY) -> Run:
        """`before` may put the test's id on disk. Raises `Refusal` or `InputError`, and then no test began."""
        with self._lock:
            if self._stopping:
                raise Refusal(Cause.STOPPING, "The service is stopping. Try again when it is back.")
            if running := self.running:
                busy = Notice("lane_busy", lane=self.name, test=running.plan.id)
                raise Refusal(Cause.LANE_BUSY, messages.say(busy), [busy])
            profile = self.profile_for(order)
            if isinstance(order, CheckOrder):
                profile = with_reference(profile, order.reference, "`reference`")
            if obstacles := self.obstacles(order):
                self._plan(order, profile, {}, caller)  # waiting for the lane would not mend a fault of the order
                raise self._not_ready(obstacles)
            defaults, operator = self._prepare(order)
            plan = self._plan(order, profile, defaults, caller)
            run = Run(plan, self.count + 1)
            try:
                result = self._begin(run, order, operator, before)
            except BaseException:
                if self.outbox:
                    self.outbox.remove(plan.id)
                raise
            self.count, self.runs = run.number, (*self.runs[1 - _REMEMBERED :], run)
            self.log.info("test started", test=plan.id, procedure=order.procedure, profile=profile.name)
            if result:
                self._finish(run, result)
            else:
                threading.Thread(target=self._follow, args=(run,), name="result", daemon=True).start()
            return run

    def tend(self) -> None:
        """Call it every second or so: it keeps the watch going, and logs what changed. It never waits."""
        if not self._lock.acquire(blocking=False):
            return
        try:
            if self._stopping or self.running:
                return
            self._watch()
        finally:
            self._lock.release()
        health = self.health().values()
        problems = [messages.say(why) for _, why in health if why]
        if problems != self._said and all(state is not Health.CONNECTING for state, _ in health):
            self._said = problems
            if problems:
                self.log.warning("lane not ready", reasons=problems)
            else:
                self.log.info("lane ready")

    def look_up_checks(self) -> None:
        """Bring `checks` into step with the archive. If that cannot be read, what was known stays."""
        with self._looking_up:
            try:
                self.checks = standings(self.station, self.lane.archive)
            except (OSError, InputError) as error:
                self.log.error("checks could not be looked up", error=str(error))

    def stop(self) -> None:
        """Take no more orders, and abort the test that runs."""
        with self._lock:
            self._stopping = True
            if (run := self.running) and run.live:
                run.live.abort("aborted_by_shutdown")

    def close(self, timeout_s: float) -> None:
        self.stop()
        if run := self.running:
            run.over.wait(timeout_s)
        self.lane.close()

    def _not_ready(self, reasons: Sequence[Notice]) -> Refusal:
        sentences = " ".join(map(messages.say, reasons))
        return Refusal(Cause.LANE_NOT_READY, f"Lane {self.name} is not ready. {sentences}", reasons)

    def _watch(self) -> None:
        self.lane.watch(self.station)

    def _prepare(self, order: Order) -> tuple[Mapping[str, Any], Operator | None]:
        """Return the defaults of the test's options, and whoever answers its prompts."""
        return {}, None

    def _plan(self, order: Order, profile: Profile, defaults: Mapping[str, Any], caller: Caller) -> Plan:
        options = read_options(Document({**defaults, **order.options}))
        plan = Plan(self.station, profile, options, Origin.ENTERED if order.values else Origin.LIVE)
        try:
            return admit(plan, self.lane.archive, caller)
        except DiskFull as error:
            raise self._disk_refusal(error) from None

    def _disk_refusal(self, error: Exception) -> Refusal:
        self.log.error("test refused", error=str(error))
        return refusal_for(Cause.DISK_FULL, Notice("disk_full", folder=str(self.lane.archive.folder)))

    def _begin(
        self, run: Run, order: Order, operator: Operator | None, before: Callable[[Plan], None] | None
    ) -> ResultJson | None:
        """Returns the result, for a test that has one at once."""
        archive = self.lane.archive
        try:
            archive.check_space()
            if before:
                before(run.plan)
            if self.outbox:
                self.outbox.expect(run.plan.id)
            if order.values:
                return judge_entered(run.plan, order.values, archive)
            run.live = self.lane.start(run.plan, operator)
        except CheckNeeded as error:
            self.look_up_checks()
            raise self._not_ready(error.reasons) from None
        except (DiskFull, OSError) as error:
            raise self._disk_refusal(error) from None
        return None

    def _follow(self, run: Run) -> None:
        assert run.live is not None
        result = run.live.wait()
        assert result is not None
        with self._lock:
            self._finish(run, result)
            self.tend()

    def _finish(self, run: Run, result: ResultJson) -> None:
        self.metrics.finished(result)
        if run.plan.definition.check:
            self.look_up_checks()
        self.last = result
        run.result, run.live = result, None
        run.over.set()
        if self.outbox:
            self.outbox.release(run.plan.id)
        reasons = [reason["code"] for reason in result["reasons"]]
        self.log.info("test finished", test=run.plan.id, verdict=result["verdict"], reasons=reasons)
