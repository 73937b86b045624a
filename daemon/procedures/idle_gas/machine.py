"""The idle-gas test's state machine. `TRANSITIONS`, at the foot of this file, is the whole of its flow.

The engine's speed moves the test on. Where nothing measures it, the operator confirms each speed instead.
"""

from enum import StrEnum, auto

from ....config.notices import InputError, Notice
from ...metrology.decisions import Verdict, at_most
from ..base import Origin, Outcome, Setup, View
from ..startup import SteadyTest
from ..transitions import Table
from ..verdicts import refuse_single_limit
from .limits import raised_counts, vehicle_class
from .profile import IdleGasProfile
from .samples import GASES, Phase, Sample, take_sample
from .verdict import conclude

_SPEED_SMOOTHED_S = 0.9  # under a second, so that a log with one row a second is taken as it stands
_LOOK_EVERY_S = 0.2
_LOG_SLACK_S = 0.5  # a log's rows do not place the ends of a hold exactly
_RUNNING_RPM = 200.0  # an analyser with no speed sensor fitted sends 0


class State(StrEnum):
    CONNECTING = auto()
    WARMING = auto()
    CALIBRATION = auto()
    PROBE_IN = auto()
    PRECONDITION = auto()
    TO_IDLE = auto()
    READ_IDLE = auto()
    TO_RAISED = auto()
    READ_RAISED = auto()
    DONE = auto()
    INVALID = auto()


_PHASES = {
    State.PRECONDITION: Phase.RAISED,
    State.TO_IDLE: Phase.IDLE,
    State.READ_IDLE: Phase.IDLE,
    State.TO_RAISED: Phase.RAISED,
    State.READ_RAISED: Phase.RAISED,
}
_READING = (State.READ_IDLE, State.READ_RAISED)


class IdleGasTest(SteadyTest[State]):
    def __init__(self, setup: Setup[IdleGasProfile]) -> None:
        first = State.CONNECTING if setup.origin is Origin.LIVE else State.PRECONDITION
        super().__init__(setup, setup.profile.checks, TRANSITIONS, first)
        refuse_single_limit(setup)
        self._setup, self._timing = setup, setup.profile.timing
        speeds, options = setup.profile.speeds, setup.options
        self._targets_rpm = {
            Phase.IDLE: options.idle_rpm or speeds.idle_rpm,
            Phase.RAISED: options.raised_rpm or speeds.raised_rpm,
        }
        if self._targets_rpm[Phase.RAISED] - self._targets_rpm[Phase.IDLE] <= 2 * speeds.within_rpm:
            raise InputError("raised idle must lie well above idle. Check --idle-rpm and --raised-rpm.")
        if self._live and (lacking := [each for each in GASES if each not in setup.meter("gas").quantities]):
            raise InputError(f"instrument `gas` does not read {' or '.join(lacking)}. Name its channels so.")
        self._precondition_s = _precondition_s(setup)
        self._by_speed = True
        self._looked_s = -_LOOK_EVERY_S
        self._at_speed_since_s: float | None = None
        self._held_s = self._longest_held_s = self._lapsed_s = 0.0
        self._samples: list[Sample] = []
        self._objection: Notice | None = None  # to the latest interval

    def end(self, time_s: float) -> None:
        if self._samples and not raised_counts(self._setup):
            self.finished = True
        else:
            self.stop(Verdict.INVALID, *self._refusal())

    def view(self) -> View:
        state, phase = self._state, _PHASES.get(self._state)
        cycles = [each.row() for each in self._samples]
        if phase is None:
            prompt = self._start_prompt() or Notice("prompt.gas_probe_in")
            return View(state.value, prompt, None, state in (State.CALIBRATION, State.PROBE_IN), cycles)
        rpm, within = self._targets_rpm[phase], self._setup.profile.speeds.within_rpm
        asks = not self._by_speed and self._at_speed_since_s is None
        prompt = Notice("prompt.confirm_speed" if asks else f"prompt.{state}", rpm=rpm, within=within)
        gauge = {"target_rpm": rpm, "low_rpm": rpm - within, "high_rpm": rpm + within}
        return View(state.value, prompt, self._countdown_s(), asks, cycles, gauge if self._by_speed else None)

    def outcome(self) -> Outcome:
        warnings = self._certificate_warnings()
        if self._samples:
            if not self._by_speed:
                warnings.append(Notice("speeds_not_verified"))
            if self._live and self._unattended():
                warnings.append(Notice("gas_zero_not_confirmed"))
            checked = self._setup.profile.checks.co_plus_co2_min_percent is not None
            if checked and any("co2_percent" not in each.extremes for each in self._samples):
                warnings.append(Notice("dilution_not_checked"))
        return conclude(self._setup, self._samples, warnings, self.stopped)

    def _countdown_s(self) -> float | None:
        if self._at_speed_since_s is None:
            return None
        if self._state is State.PRECONDITION:
            return max(0.0, self._precondition_s - self._held_s)
        left_s = self._earliest_reading_s(self._at_speed_since_s) - self._now_s
        return left_s if left_s > 0 else None

    def _earliest_reading_s(self, at_speed_since_s: float) -> float:
        """Gas from before the speed was reached must first leave the hose."""
        return at_speed_since_s + self._timing.settle_s + self._timing.interval_s

    def _rpm(self) -> float | None:
        return self._channels.recent("rpm", self._now_s, _SPEED_SMOOTHED_S, self._timing.gap_over_s)

    def _observe(self) -> None:
        now_s, elapsed_s, phase = self._now_s, self._now_s - self._looked_s, _PHASES.get(self._state)
        if elapsed_s < _LOOK_EVERY_S and not self._answered:
            return
        self._looked_s = now_s
        self._channels.forget_before(now_s - self._timing.interval_s - self._timing.gap_over_s)
        if phase is None:
            return
        if self._state is State.PRECONDITION:
            self._by_speed |= self._engine_seen()
            self._count_preconditioning(elapsed_s)
        if not self._speed_fits(phase) or elapsed_s > self._timing.gap_over_s:
            self._at_speed_since_s = None
            self._objection = Notice("speed_not_held")
        elif self._at_speed_since_s is None:
            self._at_speed_since_s = now_s
        elif self._state in _READING and at_most(self._earliest_reading_s(self._at_speed_since_s), now_s):
            taken = take_sample(self._channels, phase, now_s, self._setup.profile)
            if isinstance(taken, Sample):
                self._samples.append(taken)
            else:
                self._objection = taken

    def _speed_fits(self, phase: Phase) -> bool:
        if not self._by_speed:
            return self._answered or self._at_speed_since_s is not None
        rpm = self._rpm()
        return rpm is not None and at_most(abs(rpm - self._targets_rpm[phase]), self._setup.profile.speeds.within_rpm)

    def _count_preconditioning(self, elapsed_s: float) -> None:
        """A foot may slip for a moment. After a longer lapse the count starts again."""
        if self._at_speed_since_s is not None and elapsed_s <= self._timing.gap_over_s:
            self._held_s, self._lapsed_s = self._held_s + elapsed_s, 0.0
            self._longest_held_s = max(self._longest_held_s, self._held_s)
        else:
            self._lapsed_s += elapsed_s
            if self._lapsed_s > self._timing.lapse_s:
                self._held_s = 0.0

    def _enter(self, state: State) -> None:
        if state is State.PRECONDITION:
            self._by_speed = self._unattended() or self._setup.meter("tachometer").polled or self._engine_seen()
        if state not in _READING:
            self._at_speed_since_s = None
        self._objection = None

    def _engine_seen(self) -> bool:
        return (self._rpm() or 0.0) > _RUNNING_RPM

    def _refusal(self) -> list[Notice]:
        if (phase := _PHASES.get(self._state)) is None:
            return [Notice("meter_not_ready")]
        target = {"rpm": self._targets_rpm[phase], "within": self._setup.profile.speeds.within_rpm}
        if self._by_speed and not self._channels.series["rpm"]:
            return [Notice("gas_needs_speed")]
        if self._state is State.PRECONDITION:
            held_s = int(self._longest_held_s)
            return [Notice("not_preconditioned", held_s=held_s, least_s=self._precondition_s, **target)]
        if self._state not in _READING:
            return [Notice(f"{phase}_not_reached", **target)]
        seconds = int(min(self._now_s - self._since_s, self._timing.read_within_s))
        return [Notice(f"no_{phase}_reading", seconds=seconds, **target), *filter(None, [self._objection])]

    # The guards of the table.

    def _instruments_ready(self) -> bool:
        needed = [*GASES, *(["rpm"] if self._setup.meter("tachometer").polled else [])]
        return not self._channels.warming and all(self._channels.series[each] for each in needed)

    def _confirmed(self) -> bool:
        return self._answered or self._unattended()

    def _preconditioned(self) -> bool:
        return at_most(self._precondition_s, self._held_s + (0.0 if self._live else _LOG_SLACK_S))

    def _at_speed(self) -> bool:
        return self._at_speed_since_s is not None

    def _stable(self) -> bool:
        return bool(self._samples) and self._samples[-1].phase is _PHASES[self._state]

    def _not_stable_in_time(self) -> bool:
        return self._now_s - self._since_s > self._timing.read_within_s

    def _prompt_ignored(self) -> bool:
        return self._live and self._now_s - self._since_s > self._precondition_s + self._timing.give_up_after_s

    def _overdue_but_not_judged(self) -> bool:
        overdue = self._not_stable_in_time() if self._state in _READING else self._prompt_ignored()
        return overdue and not raised_counts(self._setup)


def _precondition_s(setup: Setup[IdleGasProfile]) -> float:
    row, timing, ambient_c = vehicle_class(setup), setup.profile.timing, setup.options.ambient_c
    if row is None or not row.catalyst:
        return timing.precondition_s
    frost = ambient_c is not None and ambient_c < 0
    return timing.precondition_catalyst_frost_s if frost else timing.precondition_catalyst_s


TRANSITIONS: Table[State] = Table(
    [
        (State.CONNECTING, IdleGasTest._instrument_warming, State.WARMING),
        (State.CONNECTING, IdleGasTest._instruments_ready, State.CALIBRATION),
        (State.CONNECTING, IdleGasTest._never_ready, State.INVALID),
        (State.WARMING, IdleGasTest._instruments_ready, State.CALIBRATION),
        (State.WARMING, IdleGasTest._warm_up_overdue, State.INVALID),
        (State.CALIBRATION, IdleGasTest._in_date_or_overridden, State.PROBE_IN),
        (State.CALIBRATION, IdleGasTest._unattended, State.INVALID),
        (State.PROBE_IN, IdleGasTest._confirmed, State.PRECONDITION),
        (State.PRECONDITION, IdleGasTest._preconditioned, State.TO_IDLE),
        (State.PRECONDITION, IdleGasTest._prompt_ignored, State.INVALID),
        (State.TO_IDLE, IdleGasTest._at_speed, State.READ_IDLE),
        (State.TO_IDLE, IdleGasTest._prompt_ignored, State.INVALID),
        (State.READ_IDLE, IdleGasTest._stable, State.TO_RAISED),
        (State.READ_IDLE, IdleGasTest._not_stable_in_time, State.INVALID),
        (State.TO_RAISED, IdleGasTest._at_speed, State.READ_RAISED),
        (State.TO_RAISED, IdleGasTest._overdue_but_not_judged, State.DONE),
        (State.TO_RAISED, IdleGasTest._prompt_ignored, State.INVALID),
        (State.READ_RAISED, IdleGasTest._stable, State.DONE),
        (State.READ_RAISED, IdleGasTest._overdue_but_not_judged, State.DONE),
        (State.READ_RAISED, IdleGasTest._not_stable_in_time, State.INVALID),
    ]
)
