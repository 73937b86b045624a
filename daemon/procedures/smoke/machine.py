"""The smoke test's state machine. `TRANSITIONS`, at the foot of this file, is the whole of its flow.

The states prompt the operator; they do not measure. Cycles are found in the readings alone, by `Watch`, so an
operator who ignores a prompt is judged by what the engine did.
"""

from collections.abc import Callable
from dataclasses import replace

from ....config.notices import Notice
from ....drivers.protocol import Job
from ....drivers.readings import CONDITION, Reading, Status
from ...metrology.decisions import Verdict, at_most
from ..base import Origin, Outcome, Setup, View
from ..options import Engine
from ..startup import GuidedTest, start_up
from ..transitions import Table
from .checks import Checks
from .documents import SmokeKeysJson
from .doubts import whole
from .fitting import for_vehicle, shows_standard_opacity, taken_at_standard_path
from .profile import SmokeProfile
from .states import CYCLING, QUESTIONS, State
from .tally import Tally
from .verdict import conclude
from .watch import Watch
from .zeroing import Zeroing, clean_air_k, has_cleared

_SPEED_WAIT_S = 3.0  # a smoke meter that shows no idle by then has no speed sensor
_HOLD_MARGIN_S = 0.3  # an engine creeps up to its governor more slowly than counts as climbing
_LOOK_EVERY_S = 0.09  # during the cycles, which no prompt needs timed more finely


class SmokeTest(GuidedTest[State]):
    READY_WITHIN_S = 25.0  # an OBD adapter may search for its bus for 20 s

    def __init__(self, setup: Setup[SmokeProfile]) -> None:
        self._is_at_standard_path = shows_standard_opacity(setup)
        setup = for_vehicle(setup)
        self._checks = Checks(setup)
        first = State.CONNECTING if setup.origin is Origin.LIVE else State.IDLE
        super().__init__(setup, TRANSITIONS, first, self._checks.certificates)
        self._setup, self._profile = setup, setup.profile
        self._tachometer = setup.meter("tachometer").polled
        self._look_at_s = 0.0
        self._answered_s = 0.0
        self._zeroing = Zeroing(setup, self.commands.ask)
        self._watch = Watch(setup, self.commands.ask)
        self._tally = Tally(setup)
        self._by_speed = self._watch.by_speed
        self._pressed_cold = False

    def reading(self, reading: Reading) -> None:
        if reading.source == "sound" and reading.quantity == CONDITION:
            return  # a sound meter's fault never voids a smoke cycle
        self._checks.add(reading)
        self._watch.add(reading)

    def job_ended(self, time_s: float, source: str, job: Job, *, done: bool) -> None:
        if source != "smoke":
            return
        self._watch.job_ended(time_s, job, done=done)
        if job is Job.ZERO and self._state is State.ZEROING:
            self._zeroing.ended(time_s, done=done)

    def confirm(self, time_s: float) -> None:
        super().confirm(time_s)
        self._answered = self._state in QUESTIONS
        self._answered_s = time_s
        self._checks.oil_overridden |= self._state is State.OIL

    def tick(self, time_s: float) -> None:
        self._now_s = time_s
        if self._state in CYCLING:
            if time_s < self._look_at_s:
                return
            self._look_at_s = time_s + _LOOK_EVERY_S
            self._watch.tick(time_s)
            self._take_cycles()
        elif self._state is State.ZEROING:
            self._zeroing.tick(self._watch.signals, time_s)
        self._follow_table()

    def end(self, time_s: float) -> None:
        if self._state in CYCLING:
            self._watch.end(time_s)
            self._take_cycles()
        self._tally.end()
        if self._profile.acceptance.min_cycles_only_to_fail and not self._live:
            self._tally.waive_count()
        # A recording made under rules that did not wait for a steady zero ends while these rules still wait.
        zero_held = self._state is State.ZERO_AFTER and self._zero_after_is_within()
        if self._tally.accepted and (zero_held or not self._checks_zero_after()):
            self.finished = True
        else:
            self.stop(Verdict.INVALID, *self._shortfall())

    def view(self) -> View:
        state = self._state
        prompt = Notice(f"prompt.{state}")
        if state is State.CALIBRATION:
            prompt = self._certificates.prompt()
        elif state is State.OIL:
            prompt = self._checks.oil_prompt()
        elif state is State.CLEAN_AIR and (self._unattended() or self._answered):
            prompt = Notice("prompt.awaiting_clean_air")
        elif state is State.CLEAN_AIR and self._zeroing.by_hand:
            prompt = Notice("prompt.zero_by_hand")
        elif state in CYCLING and self._watch.speed_is_lost(self._now_s):
            prompt = Notice("speed_lost")
        due_s = self._due_s()
        countdown_s = None if due_s is None else max(0.0, due_s - self._now_s)
        asks = state in QUESTIONS and not self._unattended() and not self._answered
        view = View(state.value, prompt, countdown_s, asks, self._tally.rows, band=self._tally.band)
        if state in CYCLING and not self._tally.accepted:
            return replace(view, waiting=self._tally.waiting, progress=self._tally.progress)
        return view

    def outcome(self) -> Outcome:
        checks, tally = self._checks, self._tally
        warnings = checks.warnings() if tally.cycles else []
        if self._is_at_standard_path and any(cycle.peak and not cycle.peak.k_measured for cycle in tally.cycles):
            warnings.append(taken_at_standard_path(self._setup))
        step_per_m = self._zeroing.step_per_m if self._live else None
        outcome = conclude(
            self._setup,
            tally,
            warnings,
            self.stopped,
            checks.zero_drift_per_m,
            checks.bar_to_failing(),
            zero_step_per_m=step_per_m,
            lead_in=self._watch.lead_in,
        )
        return replace(outcome, extra={**outcome.extra, **SmokeKeysJson(checks=checks.as_json(), band=tally.band)})

    def _take_cycles(self) -> None:
        watch = self._watch
        if watch.by_speed is not self._by_speed:  # smoke that rose before the engine ran was no cycle
            self._by_speed = watch.by_speed
            unwatched = [each for each in whole(self._tally.cycles) if watch.precedes_speed(each)]
            self._tally = Tally(self._setup, earlier=unwatched)
        if not (self._tally.cycles or watch.busy or watch.cycles):
            self._checks.note_start()
        while watch.cycles:
            cycle = watch.cycles.popleft()
            if self._checks.blocked_at_start:  # the test has not begun
                self._pressed_cold = True
            else:
                self._tally.add(cycle)

    def _enter(self, state: State) -> None:
        if state is State.ZEROING:
            self._zeroing.begin(self._watch.signals, self._now_s)
        elif state is State.IDLE:  # nothing from before the probe went in is a cycle
            self._watch = Watch(self._setup, self.commands.ask)

    def _shortfall(self) -> list[Notice]:
        """Why the cycles, now that no more will come, give no result."""
        tally, signals = self._tally, self._watch.signals
        if not signals.smoke:
            return [Notice("no_smoke_readings")]
        if too_slow := signals.too_slow(by_speed=self._watch.by_speed):
            return [too_slow]
        if self._pressed_cold and not tally.cycles:
            return self._checks.cold_oil()
        if not tally.cycles:
            return [Notice("no_cycles" if self._watch.by_speed else "no_cycles_without_speed")]
        ending = Notice("not_settled", cycles=len(tally.cycles)) if tally.exhausted else Notice("ended_early")
        return [ending, *tally.objections()]

    def _refusal(self) -> list[Notice]:
        """Why the test cannot go on from the present state."""
        checks, limits = self._checks, self._profile.checks
        if self._tally.exhausted:
            return self._shortfall()
        match self._state:
            case State.CONNECTING:
                return [Notice("meter_not_ready")]
            case State.WARMING:
                return [Notice("warm_up_overdue", minutes=limits.warm_up_s / 60)]
            case State.OIL:
                return checks.cold_oil()
            case State.ZEROING if not self._zeroing.spoiled:
                return [Notice("zero_refused")]
            case State.CLEAN_AIR | State.ZEROING:
                return [Notice("not_in_clean_air", most=limits.zero_unattended_under_per_m)]
            case State.ZERO_CHECK if checks.zero_before is not None:
                return [Notice("zero_off", k=round(checks.zero_before, 3), most=limits.zero_within_per_m)]
            case State.ZERO_AFTER if checks.zero_after is not None:
                return [Notice("zero_drifted", k=round(checks.zero_after, 3), most=checks.most_drift_per_m)]
            case State.ZERO_CHECK | State.ZERO_AFTER:
                return [Notice("zero_unread")]
        gave_up = Notice("gave_up", minutes=self._profile.timing.give_up_after_s / 60)
        if self._watch.speed_is_lost(self._now_s):
            return [gave_up, Notice("speed_lost")]
        return [gave_up, Notice("never_released")] if self._state is State.RELEASE else [gave_up]

    def _due_s(self) -> float | None:
        """When the present prompt ends, if it is timed."""
        timing, finder, idle = self._profile.timing, self._watch.finder, self._watch.accelerations.idle
        if self._state is State.HOLD and finder.press_s is not None:
            due_s = finder.press_s + timing.release_prompt_after_s
            if timing.held_s and self._watch.by_speed:
                return max(due_s, self._watch.accelerations.climbed_s + timing.held_s[0] + _HOLD_MARGIN_S)
            return due_s
        if self._state is State.REST and finder.release_s is not None:
            return finder.release_s + timing.press_prompt_after_s
        if self._state is State.IDLE:
            turbocharged = self._setup.options.engine is Engine.TURBOCHARGED
            first_s = timing.idle_first_turbocharged_s if turbocharged else timing.idle_first_s
            if idle.rpm is not None:
                return idle.since_s + first_s
            return None if self._tachometer else self._since_s + max(first_s, _SPEED_WAIT_S)
        return None

    # The guards of the table.

    def _instrument_warming(self) -> bool:
        return self._checks.meter_status is Status.WARMING

    def _instruments_ready(self) -> bool:
        signals = self._watch.signals
        speed = bool(signals.series["rpm"]) or not self._tachometer
        return bool(signals.smoke) and speed and self._checks.meter_status in (Status.OK, Status.OVERLOAD)

    def _warm_up_overdue(self) -> bool:
        return self._now_s - self._since_s > self._profile.checks.warm_up_s

    def _warm_or_overridden(self) -> bool:
        return not self._checks.oil_blocks

    def _oil_found_cold(self) -> bool:
        return self._live and not self._tally.cycles and self._checks.oil_blocks

    def _warm_and_zeroed(self) -> bool:
        return self._zeroing.done and not self._checks.oil_blocks

    def _in_clean_air(self) -> bool:
        if not self._unattended():  # the last vehicle's smoke may still be clearing
            return self._answered and (self._zeroing.by_hand or self._has_cleared(self._answered_s))
        return self._zeroing.by_hand or self._zeroing.looks_safe(self._watch.signals, self._now_s)

    def _never_in_clean_air(self) -> bool:
        return self._unattended() and self._zero_overdue()

    def _zeroed_unattended(self) -> bool:
        return self._zeroing.done and self._unattended()

    def _zero_done(self) -> bool:
        return self._zeroing.done

    def _zero_refused(self) -> bool:
        return self._zeroing.refused

    def _accelerated_meanwhile(self) -> bool:
        return self._zeroing.spoiled

    def _reads_zero(self) -> bool:
        k = self._checks.zero_before = clean_air_k(self._watch.signals, self._since_s, self._now_s)
        return k is not None and at_most(abs(k), self._profile.checks.zero_within_per_m)

    def _zero_has_held(self) -> bool:
        return self._zero_after_is_within() and self._has_cleared(self._since_s)

    def _zero_after_is_within(self) -> bool:
        # The hose is still full of exhaust at first.
        k = self._checks.zero_after = clean_air_k(self._watch.signals, self._since_s + 3.0, self._now_s)
        return k is not None and at_most(abs(k), self._checks.most_drift_per_m)

    def _has_cleared(self, waiting_since_s: float) -> bool:
        """The reading has stopped falling, or has had as long as the profile allows."""
        overdue = self._now_s - waiting_since_s > self._profile.checks.zero_settle_s
        return overdue or has_cleared(self._watch.signals, self._now_s)

    def _zero_overdue(self) -> bool:
        return self._now_s - self._since_s > self._profile.checks.zero_settle_s

    def _time_is_up(self) -> bool:
        due_s = self._due_s()
        return due_s is not None and self._now_s >= due_s

    def _rested(self) -> bool:
        return not self._watch.busy and (self._watch.finder.release_s is None or self._time_is_up())

    def _pressed(self) -> bool:
        return self._watch.finder.press_s is not None and self._watch.finder.release_s is None

    def _released(self) -> bool:
        return not self._pressed()

    def _checks_zero_after(self) -> bool:
        return self._live and not self._unattended()

    def _accepted_attended(self) -> bool:
        return self._tally.accepted and self._checks_zero_after()

    def _accepted(self) -> bool:
        """A trace is read on to its end, since its later cycles may cast doubt on the accepted ones."""
        return self._tally.accepted and (self._live or self._tally.full)

    def _out_of_cycles_or_time(self) -> bool:
        overdue = self._live and self._now_s - self._since_s > self._profile.timing.give_up_after_s
        return overdue or self._tally.exhausted


_ENDINGS: list[tuple[Callable[[SmokeTest], bool], State]] = [
    (SmokeTest._accepted_attended, State.PROBE_OUT),
    (SmokeTest._accepted, State.DONE),
    (SmokeTest._out_of_cycles_or_time, State.INVALID),
]

TRANSITIONS = Table(
    [
        *start_up(SmokeTest, then=State.OIL),
        (State.OIL, SmokeTest._warm_and_zeroed, State.IDLE),
        (State.OIL, SmokeTest._warm_or_overridden, State.CLEAN_AIR),
        (State.OIL, SmokeTest._unattended, State.INVALID),
        (State.CLEAN_AIR, SmokeTest._in_clean_air, State.ZEROING),
        (State.CLEAN_AIR, SmokeTest._never_in_clean_air, State.INVALID),
        (State.ZEROING, SmokeTest._zeroed_unattended, State.IDLE),
        (State.ZEROING, SmokeTest._zero_done, State.ZERO_CHECK),
        (State.ZEROING, SmokeTest._zero_refused, State.INVALID),
        (State.ZEROING, SmokeTest._accelerated_meanwhile, State.CLEAN_AIR),
        (State.ZERO_CHECK, SmokeTest._reads_zero, State.PROBE_IN),
        (State.ZERO_CHECK, SmokeTest._zero_overdue, State.INVALID),
        (State.PROBE_IN, SmokeTest._confirmed, State.IDLE),
        *((state, guard, ending) for state in sorted(CYCLING) for guard, ending in _ENDINGS),
        (State.IDLE, SmokeTest._oil_found_cold, State.OIL),
        (State.IDLE, SmokeTest._pressed, State.HOLD),
        (State.IDLE, SmokeTest._time_is_up, State.PRESS),
        (State.PRESS, SmokeTest._oil_found_cold, State.OIL),
        (State.PRESS, SmokeTest._pressed, State.HOLD),
        (State.HOLD, SmokeTest._time_is_up, State.RELEASE),
        (State.HOLD, SmokeTest._released, State.REST),
        (State.RELEASE, SmokeTest._released, State.REST),
        (State.REST, SmokeTest._pressed, State.HOLD),
        (State.REST, SmokeTest._rested, State.PRESS),
        (State.PROBE_OUT, SmokeTest._confirmed, State.ZERO_AFTER),
        (State.ZERO_AFTER, SmokeTest._zero_has_held, State.DONE),
        (State.ZERO_AFTER, SmokeTest._zero_overdue, State.INVALID),
    ]
)
