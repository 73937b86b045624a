"""Turns the stream of readings into cycles: finds each, asks the meter for its held peak, and measures it."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ....config.notices import Notice
from ....drivers.protocol import Job
from ....drivers.readings import Reading, Status
from ..base import Origin, Setup
from ..levels import Levels
from .accelerations import Accelerations
from .cycles import Cycle, Peak, Span
from .filtering import Filtering
from .held import Held, reconcile
from .profile import SmokeProfile
from .puffs import Puffs
from .signals import Signals

_HISTORY_S = 30.0  # before the open cycle; enough for the slowest press, and it keeps memory flat
_HELD_PEAK_WAIT_S = 1.5
_LEVEL_GAP_S = 1.0  # a sound meter that was silent for longer may have missed the loudest moment


class Watch:
    def __init__(self, setup: Setup[SmokeProfile], ask: Callable[[str, Job], None]) -> None:
        self._profile, self._ask = setup.profile, partial(ask, "smoke")
        self._levels = Levels(setup.meter("sound"), partial(ask, "sound"))
        meter = setup.meter("smoke")
        self._facts = meter.facts
        self._holds = meter.facts.held_peak and not meter.facts.filter and {Job.CLEAR_PEAK, Job.READ_PEAK} <= meter.jobs
        self._filters = {name: Filtering(meter.facts) for name in ("k", "n") if meter.facts.filter}
        repeatable = setup.origin is Origin.LIVE  # a trace cannot make up for a void cycle, and gets a warning
        self._most_hidden_per_m = (repeatable and setup.profile.void.hidden_over_per_m) or math.inf
        self.signals = Signals(meter.facts, setup.profile.void.gap_over_s)
        self.accelerations = Accelerations(setup.profile)
        self.finder: Accelerations | Puffs = (
            self.accelerations if setup.meter("tachometer").polled else Puffs(setup.profile)
        )
        self.cycles: deque[Cycle] = deque()  # measured, for the machine to take
        self._waiting: deque[tuple[Span, float]] = deque()  # for their held peaks, since when
        self._held = Held()
        self._cleared_s = -math.inf
        self._cleared_for: float | None = None
        self._previous: Span | None = None
        self._forgotten_s = -math.inf

    @property
    def by_speed(self) -> bool:
        return self.finder is self.accelerations

    @property
    def busy(self) -> bool:
        """A cycle is open, or not yet measured."""
        return self.finder.press_s is not None or bool(self._waiting)

    def add(self, reading: Reading) -> None:
        quantity = reading.quantity
        if quantity in self._filters:
            reading = self._filters[quantity].apply(reading)
        if quantity in ("k_peak", "n_peak"):
            self._note_held(reading)
        elif quantity in ("level_db", "level_db_peak"):
            self._levels.add(reading)
        elif not self.signals.add(reading):
            return
        elif quantity == "rpm":
            self.accelerations.add(reading.time_s, reading.value)
            if not self.by_speed and self.accelerations.idle.rpm is not None:
                self.finder, self._previous = self.accelerations, None
                self._waiting.clear()
        elif isinstance(self.finder, Puffs) and self.signals.series[quantity] is self.signals.smoke:
            self.finder.add(reading.time_s, self.signals.as_k(reading.value))

    def job_ended(self, time_s: float, job: Job, *, done: bool) -> None:
        if job is Job.CLEAR_PEAK and done:
            self._cleared_s = time_s

    def tick(self, time_s: float) -> None:
        finder = self.finder
        finder.tick(time_s)
        self._levels.tick(time_s, in_window=finder.press_s is not None)
        while finder.ended:
            self._waiting.append((finder.ended.popleft(), time_s))
            if self._holds:
                self._ask(Job.READ_PEAK)
        if self._holds and finder.press_s is not None and finder.press_s != self._cleared_for:
            self._cleared_for = finder.press_s  # smoke takes longer to reach the meter than this takes
            self._ask(Job.CLEAR_PEAK)
        while self._waiting and self._is_measurable(self._waiting[0][1], time_s):
            self._measure(self._waiting.popleft()[0])
        if time_s - self._forgotten_s > 2 * _HISTORY_S and not self.busy:
            self._forgotten_s = time_s - _HISTORY_S
            for past in (self.signals, self.accelerations.history, self._levels):
                past.forget_before(self._forgotten_s)

    def end(self, time_s: float) -> None:
        """A window that would close within the allowed gap is whole."""
        self.tick(time_s + self._profile.void.gap_over_s)
        while self._waiting:
            self._measure(self._waiting.popleft()[0])

    def _is_measurable(self, asked_s: float, time_s: float) -> bool:
        return not self._holds or self._held.read_s > asked_s or time_s - asked_s > _HELD_PEAK_WAIT_S

    def _note_held(self, reading: Reading) -> None:
        if reading.time_s != self._held.read_s:
            self._held = Held(self._cleared_s, reading.time_s, before=(self._held.k, self._held.n))
        if reading.status in (Status.OK, Status.OVERLOAD):
            setattr(self._held, reading.quantity.removesuffix("_peak"), reading.value)

    def _measure(self, span: Span) -> None:
        previous, self._previous = self._previous, span
        if previous is not None and (unseen := self._unseen_between(previous.end_s, span.press_s)):
            self.cycles.append(unseen)
        peak = self.signals.peak(span.press_s, span.end_s)
        rest_s = None if previous is None else span.press_s - previous.release_s
        cycle = Cycle(peak, span, rest_s, list(self.signals.faults(span)))
        if self._holds and peak is not None and not cycle.signal_faults:
            if self._held.covers(span, peak, self.signals):
                peak, faults, warnings = reconcile(self._held, peak, self._facts, self._profile.held_peak)
                cycle = replace(cycle, peak=peak, signal_faults=faults, warnings=warnings)
            else:
                cycle = replace(cycle, warnings=[Notice("held_peak_missing")])
        if (peak := cycle.peak) is not None:
            cycle = replace(cycle, peak=(peak := self._with_doubts(peak, span)))
            if peak.hidden_per_m > self._most_hidden_per_m and not cycle.signal_faults:
                lost = Notice("top_lost", k=round(peak.k, 2), most=round(peak.k + peak.hidden_per_m, 2))
                cycle = replace(cycle, signal_faults=[lost])
        if (loudest := self._levels.loudest(span.press_s, span.end_s)) and loudest.gap_s <= _LEVEL_GAP_S:
            cycle.information.update(level_db=loudest.level_db, level_overload=loudest.overload)
        self.cycles.append(cycle)

    def _with_doubts(self, peak: Peak, span: Span) -> Peak:
        window = span.press_s, span.end_s
        if not peak.held and (intervals := self._profile.detection.lost_over_intervals):
            hidden_per_m = self.signals.hidden_per_m(*window, peak.k, intervals)
            peak = replace(peak, hidden_per_m=hidden_per_m, refresh_s=self.signals.slow_refresh_s(*window))
        return replace(peak, response_per_m=self.signals.response_per_m(*window))

    def _unseen_between(self, start_s: float, end_s: float) -> Cycle | None:
        """A void cycle, if one may have passed while the signal that shows cycles was lost."""
        start_s = max(start_s, self._forgotten_s)
        if end_s <= start_s:
            return None
        detection, smoke = self._profile.detection, self.signals.smoke
        gap_s = (self.signals.series["rpm"] if self.by_speed else smoke).longest_gap_s(start_s, end_s)
        values = smoke.between(start_s, end_s) or [0.0]
        puffed = self.signals.as_k(max(values)) - self.signals.as_k(values[0]) > detection.smoke_rise_per_m
        if gap_s > detection.unseen_cycle_s or (puffed and gap_s > self._profile.void.pressed_under_s):
            return Cycle(None, signal_faults=[Notice("cycle_unseen", gap_s=round(gap_s, 1))])
        return None
