"""One test as a function of its events. A live test and a replay both end here, and nothing here does I/O."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ...config.notices import Notice
from ...drivers.events import Event, Kind
from ...drivers.protocol import Job
from ...drivers.readings import CONDITION, FINITE, MEASURED, Reading, Status
from ..documents import OverrideJson, ResultJson, ViewJson
from ..metrology.decisions import Verdict
from ..procedures.base import Origin, View
from ..procedures.meters import Meter
from ..procedures.screening import Screening
from .attendance import Attendance
from .plan import Plan
from .policy import Forbidden
from .result import result_document, spell_out

_CHECK_EVERY_S = 0.25
_STALE_AFTER_S = 1.5  # a live value older than this is not shown
_TX, _RX = Kind.TX, Kind.RX  # an enum is slow to give a member, and every event is compared with these


class Session:
    def __init__(self, plan: Plan, on_reading: Callable[[Reading], None] | None = None) -> None:
        self.plan = plan
        instruments = plan.instruments()
        live = plan.origin is Origin.LIVE
        self.protocols = {name: each.protocol() for name, each in instruments.items() if live and each.port}
        meters = {name: Meter(name, each.facts, driver=each.driver) for name, each in instruments.items()}
        for name, protocol in self.protocols.items():
            meters[name] = replace(meters[name], quantities=protocol.quantities, jobs=protocol.jobs)
        self.procedure = plan.definition.start(plan.setup(meters))
        self.time_s = 0.0
        self.on_reading = on_reading
        self._attendance = Attendance(self.protocols, plan.definition.extras)
        self._screening = Screening(meters.values())
        self._check_at_s = 0.0
        self._overrides: list[OverrideJson] = []  # those that were confirmed at a prompt
        self._latest: dict[str, Reading] = {}
        tachometer = self.protocols.get("tachometer")
        self._speed_source = "tachometer" if tachometer and "rpm" in tachometer.quantities else None

    def apply(self, event: Event) -> None:
        """Apply an event. They must come in order of time, and are ignored once the procedure has finished."""
        procedure = self.procedure
        if procedure.finished:
            return
        time_s, kind, source, data = event
        self.time_s = time_s
        if kind is _TX:  # nearly all events are bytes, so these two kinds skip `Protocol.apply`
            self.protocols[source].sent(data)
            return
        if kind is not _RX:
            self._note(event)
        elif readings := self.protocols[source].received(data, time_s):
            self._attendance.heard_s[source] = time_s
            self._deliver(readings)
        if not procedure.finished:
            procedure.tick(time_s)
        if time_s >= self._check_at_s:
            self._check_at_s = time_s + _CHECK_EVERY_S
            if absentees := self._attendance.absentees(time_s):
                procedure.stop(Verdict.INVALID, *absentees)

    def view(self, language: str = "en") -> ViewJson:
        """Return what the operator should see now, as JSON."""
        view = self.procedure.view()
        fresh = [each for each in self._latest.values() if self.time_s - each.time_s <= _STALE_AFTER_S]
        live = {each.quantity: each.value for each in fresh if each.status in MEASURED}
        shown: ViewJson = {
            "id": self.plan.id,
            "procedure": self.plan.profile.procedure,
            "vehicle": self.plan.options.vehicle,
            "time_s": self.time_s,
            "state": view.state,
            "prompt": spell_out(view.prompt, language),
            "countdown_s": view.countdown_s,
            "confirm": view.confirm,
            "asks_value": view.asks_value,
            "live": self.plan.definition.with_derived(live),
            "cycles": spell_out(view.cycles, language),
            "gauge": view.gauge,
            "band": view.band,
            "waiting": spell_out(view.waiting, language) if view.waiting else None,
            "progress": view.progress,
        }
        if self.is_override(view):
            forbidden = Forbidden.OVERRIDES in self.plan.station.policy.forbid
            shown["override"] = "forbidden" if forbidden else "allowed"
            if forbidden:  # the usual sentence invites a confirmation
                shown["prompt"] = spell_out(Notice(f"prompt.no_override.{view.state}", **view.prompt.params), language)
        return shown

    def is_override(self, view: View) -> bool:
        """Tell whether confirming this view would override a failed check."""
        prompt = self.plan.definition.every_prompt.get(view.state) if view.confirm else None
        return prompt is not None and prompt.override

    def result(self) -> ResultJson:
        """Return the result document. A test that has not finished is `aborted`."""
        self.procedure.stop(Verdict.ABORTED, Notice("recording_cut"))
        warnings = self._attendance.warnings()
        return result_document(self.plan, self.procedure.outcome(), self.protocols, warnings, self._overrides)

    def _deliver(self, readings: Iterable[Reading]) -> None:
        ordinary = self._screening.ordinary
        for reading in readings:
            quantity = reading.quantity
            lowest, highest = ordinary.get(quantity, FINITE)
            if not lowest <= reading.value < highest:
                if (screened := self._screening.screen(reading)) is None:
                    continue
                reading = screened
            if quantity == "rpm" and self._speed_source and reading.source != self._speed_source:
                continue  # a tachometer comes before the smoke meter's own speed
            if quantity != CONDITION:
                self._latest[quantity] = reading
            self.procedure.reading(reading)
            if self.on_reading:
                self.on_reading(reading)

    def _note(self, event: Event) -> None:
        time_s, kind, source, data = event
        match kind:
            case Kind.ROW:
                self._deliver([Reading(name, value, time_s) for name, value in data.items()])
            case Kind.TIMEOUT:
                self.protocols[source].apply(event)
            case Kind.UP:
                self._attendance.down.pop(source, None)
                self.protocols[source].apply(event)
            case Kind.DOWN:
                self._attendance.down[source] = data
                self.protocols[source].apply(event)
                self._deliver([Reading(CONDITION, 0.0, time_s, Status.FAULT, source)])
            case Kind.DONE | Kind.FAILED:
                self.procedure.job_ended(time_s, source, Job(data), done=kind is Kind.DONE)
            case Kind.CONFIRM:
                self._overrides += [data] if data else []
                self.procedure.confirm(time_s)
            case Kind.ENTRY:
                self.procedure.entry(time_s, data)
            case Kind.ABORT:
                self.procedure.stop(Verdict.ABORTED, Notice(data))
            case Kind.END:
                self.procedure.end(time_s)
