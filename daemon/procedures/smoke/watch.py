"""Turns the stream of readings into cycles: the steps "find" and "measure" of the smoke test.

Every good reading is kept in `Signals` for half a minute. A finder says when a cycle happened: `Accelerations` by the
engine's speed, or `Puffs` by the smoke for as long as no idle speed has been seen. When a cycle's window closes, it
waits briefly for the meter's held peak, and for the few readings that show its top to be no wild row. It is then
measured and left in `cycles`. Nothing here decides whether a cycle counts: that is for `doubts.py`.
"""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ....config.notices import Notice
from ....drivers.protocol import Job
from ....drivers.readings import Reading, Status
from ...metrology.decisions import at_most
from ..base import Origin, Setup
from ..levels import Levels
from .accelerations import Accelerations
from .cycles import Cycle, LeadIn, Peak, Span
from .evidence import answered
from .filtering import Filtering
from .held import Held, reconcile
from .profile import SmokeProfile
from .puffs import Puffs
from .scale import scale_for
from .signals import Signals

_HISTORY_S = 30.0  # before the open cycle; enough for the slowest press, and it keeps memory flat
_HELD_PEAK_WAIT_S = 1.5
_READ_EARLY_S = 0.25  # in a recording, other rules may have closed the window and asked a moment sooner
_CLEAR_AFTER_S = 1.5  # from reading the held peak: the puff is gone by then, and no valid press has begun
_SPEED_LOST_S = 8.0
_BASELINE_S = 3.0
_SHORTEST_PRESS_S = 1.5  # up to full speed and down again, where the method asks for no hold
_RISE_S = 1.0  # readings lost this long before a peak could have hidden a higher one
_NEIGHBOURS = 4  # readings that must follow a peak, to show that it is no wild row
_LEVEL_GAP_S = 1.0  # a sound meter that was silent for longer may have missed the loudest moment


class Watch:
    def __init__(self, setup: Setup[SmokeProfile], ask: Callable[[str, Job], None]) -> None:
        self._profile, self._ask = setup.profile, partial(ask, "smoke")
        self._levels = Levels(setup.meter("sound"), partial(ask, "sound"))
        meter = setup.meter("smoke")
        self._facts = meter.facts
        self._holds = meter.facts.held_peak and not meter.facts.filter and {Job.CLEAR_PEAK, Job.READ_PEAK} <= meter.jobs
        response, path_m = setup.profile.filter, scale_for(setup).path_m
        self._filters = {name: Filtering(meter.facts, response, path_m) for name in ("k", "n") if meter.facts.filter}
        repeatable = setup.origin is Origin.LIVE  # a trace cannot make up for a void cycle, and gets a warning
        self._most_hidden_per_m = setup.profile.void.hidden_over_per_m if repeatable else math.inf
        self.signals = Signals(meter.facts, setup.profile.void.gap_over_s, setup.profile.void.speed_gap_over_s)
        self.accelerations = Accelerations(setup.profile)
        self.finder: Accelerations | Puffs = (
            self.accelerations if setup.meter("tachometer").polled else Puffs(setup.profile)
        )
        self.cycles: deque[Cycle] = deque()  # measured, for the machine to take
        self._waiting: deque[tuple[Span, float]] = deque()  # for their held peaks, since when
        self.lead_in = LeadIn()
        self._first_speed_s = math.inf
        self._held = Held()
        self._cleared_s = -math.inf
        self._clear_at_s: float | None = -math.inf  # None once the held peak has been cleared for the next cycle
        self._previous: Span | None = None
        self._forgotten_s = -math.inf

    @property
    def by_speed(self) -> bool:
        return self.finder is self.accelerations

    @property
    def busy(self) -> bool:
        """A cycle is open, or not yet measured."""
        return self.finder.press_s is not None or bool(self._waiting)

    def precedes_speed(self, cycle: Cycle) -> bool:
        """Whether it began before the speed sensor had sent anything, so that the engine may well have been running."""
        return cycle.span is not None and cycle.span.press_s < self._first_speed_s

    def speed_is_lost(self, time_s: float) -> bool:
        """Cycles are found by the speed, and its sensor has shown no running engine for longer than any run-down."""
        times = self.accelerations.history.times
        heard_s = times[-1] if times else min(self.signals.smoke.times[:1] or [time_s])
        return self.by_speed and time_s - heard_s > _SPEED_LOST_S

    def add(self, reading: Reading) -> None:
        if reading.quantity in self._filters:
            for filtered in self._filters[reading.quantity].add(reading):
                self._take(filtered)
        else:
            self._take(reading)

    def _take(self, reading: Reading) -> None:
        quantity = reading.quantity
        if quantity in ("k_peak", "n_peak"):
            self._note_held(reading)
        elif quantity in ("level_db", "level_db_peak"):
            self._levels.add(reading)
        elif not self.signals.add(reading):
            return
        elif quantity == "rpm":
            if reading.time_s < self._first_speed_s:
                self._first_speed_s = reading.time_s
            self.accelerations.add(reading.time_s, reading.value)
            if not self.by_speed and self.accelerations.idle.rpm is not None:
                self.finder, self._previous = self.accelerations, None
                self._waiting.clear()
        elif self.finder is not self.accelerations and self.signals.series[quantity] is self.signals.smoke:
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
                self._clear_at_s = time_s + _CLEAR_AFTER_S
        # The held peak is cleared during the rest, since a late speed signal shows the press after the puff's top.
        if self._holds and self._clear_at_s is not None and (time_s >= self._clear_at_s or finder.press_s is not None):
            self._clear_at_s = None
            self._ask(Job.CLEAR_PEAK)
        while self._waiting and self._is_measurable(*self._waiting[0], time_s):
            self._measure(self._waiting.popleft()[0])
        if time_s - self._forgotten_s > 2 * _HISTORY_S and not self.busy:
            self._forgotten_s = time_s - _HISTORY_S
            for past in (self.signals, self.accelerations.history, self._levels):
                past.forget_before(self._forgotten_s)

    def end(self, time_s: float) -> None:
        """A window that would close within the allowed gap is whole."""
        self.finder.end()
        self.tick(time_s + self._profile.void.gap_over_s)
        while self._waiting:
            self._measure(self._waiting.popleft()[0])
        if self._ends_inside_a_cycle():  # it may be the smokiest, so it must not vanish unseen
            self.cycles.append(Cycle(None, signal_faults=[Notice("cycle_cut")]))

    def _ends_inside_a_cycle(self) -> bool:
        if (press_s := self.finder.press_s) is None:
            return False
        ks = [self.signals.as_k(value) for value in self.signals.smoke.between(press_s, math.inf)] or [0.0]
        return self.by_speed or max(ks) - ks[0] > self._profile.doubts.puff_over_per_m

    def _is_measurable(self, span: Span, asked_s: float, time_s: float) -> bool:
        if time_s - asked_s > _HELD_PEAK_WAIT_S:
            return True
        smoke = self.signals.smoke
        highest = smoke.peak(span.press_s, span.end_s)
        borne_out = highest is None or len(smoke.indices(highest[0], math.inf)) > _NEIGHBOURS
        return borne_out and (not self._holds or self._held.read_s > span.end_s - _READ_EARLY_S)

    def _note_held(self, reading: Reading) -> None:
        if reading.time_s != self._held.read_s:
            self._held = Held(self._cleared_s, reading.time_s, before=(self._held.k, self._held.n))
        if reading.status in (Status.OK, Status.OVERLOAD):
            setattr(self._held, reading.quantity.removesuffix("_peak"), reading.value)

    def _measure(self, span: Span) -> None:
        signals, previous = self.signals, self._previous
        start_s = span.press_s - self._profile.timing.peak_before_press_s if span.pedal else span.press_s
        since_s = min(start_s, span.press_s - _BASELINE_S)
        if previous is None:
            self.lead_in = signals.lead_in(span.press_s)
        else:
            start_s = min(span.press_s, max(start_s, previous.end_s))
            since_s = min(start_s, max(previous.end_s, span.press_s - _HISTORY_S))
        wild = signals.drop_wild_rows(since_s - _RISE_S)
        for filtering in self._filters.values():
            wild += filtering.wild_per_m
            filtering.wild_per_m.clear()
        peak = signals.peak(start_s, span.end_s)
        from_s = span.press_s  # readings must be whole from here
        if peak and peak.time_s is not None:
            from_s = min(from_s, max(start_s, signals.smoke.times[0], peak.time_s - _RISE_S))
        if span.pedal and not at_most(*self._speed_gap_at(span.press_s)):
            span = replace(span, start_seen=False)
        rest_s = None if previous is None else span.press_s - previous.release_s
        cycle = Cycle(peak, span, rest_s, list(signals.faults(span, from_s)), lowest_rpm=self._lowest_rpm(span))
        if peak is not None:
            cycle = replace(cycle, shape=signals.shape(span, since_s, start_s))
            if cycle.found_in_smoke and not cycle.signal_faults and not answered(cycle, self._profile.doubts):
                return  # it was only wild rows, or noise
            if self._holds and not cycle.signal_faults:
                cycle = self._with_held_peak(cycle, peak, span)
            cycle = self._with_unread_top(cycle, start_s, span.end_s)
        if wild:
            cycle = replace(cycle, warnings=[*cycle.warnings, Notice("wild_reading", k=round(max(wild), 2))])
        if (loudest := self._levels.loudest(span.press_s, span.end_s)) and loudest.gap_s <= _LEVEL_GAP_S:
            cycle.information.update({"level_db": loudest.level_db, "level_overload": loudest.overload})
        if previous is not None and (unseen := self._unseen_between(previous.end_s, start_s)):
            self.cycles.append(unseen)
            cycle = replace(cycle, shape=replace(cycle.shape, stray_per_m=0.0))  # that puff was the unseen cycle's
        self._previous = span
        self.cycles.append(cycle)

    def _lowest_rpm(self, span: Span) -> float | None:
        """Of a cycle that was found in the smoke although the speed rose and fell too."""
        speeds = [] if span.pedal else self.accelerations.history.between(span.press_s - _BASELINE_S, span.end_s)
        return min(speeds) if speeds and max(speeds) - min(speeds) > self._profile.detection.over_idle_rpm else None

    def _speed_gap_at(self, time_s: float) -> tuple[float, float]:
        """The gap between the speeds on either side of a moment, and the longest that is allowed."""
        times = self.signals.series["rpm"].times
        after = min(bisect_right(times, time_s), len(times) - 1)
        return self.signals.speed_gap_s(times[max(0, after - 1)], times[after])

    def _with_held_peak(self, cycle: Cycle, polled: Peak, span: Span) -> Cycle:
        if not self._held.covers(span, polled, self.signals):
            return replace(cycle, warnings=[Notice("held_peak_missing")])
        peak, faults, warnings = reconcile(self._held, polled, self._facts, self._profile.held_peak)
        return replace(cycle, peak=peak, signal_faults=faults, warnings=warnings)

    def _with_unread_top(self, cycle: Cycle, start_s: float, end_s: float) -> Cycle:
        """Add to the peak how far its top may have passed unread. A live cycle is void if that is far."""
        assert cycle.peak is not None
        signals = self.signals
        peak = replace(
            cycle.peak, response_per_m=signals.response_per_m(start_s, end_s, self._profile.filter.response_s)
        )
        if not peak.held:
            hidden_per_m = signals.hidden_per_m(start_s, end_s, peak.k, self._profile.detection.lost_over_intervals)
            peak = replace(peak, hidden_per_m=hidden_per_m, refresh_s=signals.slow_refresh_s(start_s, end_s))
        if peak.hidden_per_m > self._most_hidden_per_m and not cycle.signal_faults:
            lost = Notice("top_lost", k=round(peak.k, 2), most=round(peak.k + peak.hidden_per_m, 2))
            return replace(cycle, peak=peak, signal_faults=[lost])
        return replace(cycle, peak=peak)

    def _unseen_between(self, start_s: float, end_s: float) -> Cycle | None:
        """A void cycle, if one may have passed while the signal that shows cycles was lost."""
        start_s = max(start_s, self._forgotten_s)
        if end_s <= start_s:
            return None
        detection, smoke = self._profile.detection, self.signals.smoke
        gap_s = (self.accelerations.history if self.by_speed else smoke).longest_gap_s(start_s, end_s)
        values = smoke.between(start_s, end_s) or [0.0]
        puffed = self.signals.as_k(max(values)) - self.signals.as_k(values[0]) > detection.smoke_rise_per_m
        shortest_press_s = max(_SHORTEST_PRESS_S, self._profile.void.pressed_under_s)
        if gap_s > detection.unseen_cycle_s or (puffed and gap_s > shortest_press_s):
            return Cycle(None, signal_faults=[Notice("cycle_unseen", gap_s=round(gap_s, 1))])
        return None
