"""The idle-gas test's state machine. `TRANSITIONS`, at the foot of this file, is the whole of its flow.

The engine's speed moves the test on. Where nothing measures it, the operator confirms each speed instead.

Each reading passes four steps. `holds.py` finds when the speed was held, `samples.py` measures, `doubts.py` doubts,
and this machine accepts the first reading that is not void. It waits only on one that still creeps, and keeps that in
case no better comes. A log is followed to its end, to warn of later readings that would fail.
"""

from dataclasses import replace
from enum import StrEnum, auto

from ....config.notices import InputError, Notice
from ...documents import GaugeJson
from ...metrology.decisions import Verdict, at_most
from ..base import Origin, Outcome, Setup, View
from ..doubts import voiding
from ..startup import SteadyTest, start_up
from ..transitions import Table
from ..verdicts import refuse_single_limit
from .afterwards import with_zero_seen_afterwards
from .doubts import STILL_CHANGING, doubts_of, slipped
from .evidence import KEPT_S, Evidence
from .history import GASES, History
from .holds import Hold, Phase
from .limits import limits_for, may_have_catalyst, raised_counts, vehicle_class
from .profile import IdleGasProfile
from .samples import SYMBOLS, Sample, result_name, take_sample
from .verdict import conclude, surely_fails

_SPEED_SMOOTHED_S = 0.9  # under a second, so that a log with one row a second is taken as it stands
_LOOK_EVERY_S = 0.2
_RETRY_AFTER_S = 0.9  # after an interval that was stable, and in doubt
_OUTDATED_S = 3.0  # a creeping reading is given up once the gases are unstable this long after it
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
        self._hold = Hold(self._targets_rpm, setup.profile)
        self._history = History(self._channels, self._timing.gap_over_s)
        self._limits = limits_for(setup, options.cylinders or setup.profile.small_up_to_cylinders)
        self._held_s = self._longest_held_s = 0.0  # in preconditioning
        self._counted_until_s = 0.0
        self._retry_at_s = 0.0
        self._samples: list[Sample] = []
        self._creeping: Sample | None = None
        self._thinned_by: float | None = None  # a factor, from preconditioning to the reading at raised idle
        self._objection: Notice | None = None  # to the latest interval
        self._advice: Notice | None = None  # why the latest stable interval was void
        self._later_failures: dict[str, Notice] = {}  # by the result's name

    def tick(self, time_s: float) -> None:
        super().tick(time_s)
        if self._state is State.DONE and not self._live:
            self.finished = self.stopped is not None

    def end(self, time_s: float) -> None:
        self._accept(self._creeping)
        if len(self._samples) >= (len(Phase) if raised_counts(self._setup) else 1):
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
        prompt = self._advice or Notice("prompt.confirm_speed" if asks else f"prompt.{state}", rpm=rpm, within=within)
        gauge: GaugeJson = {"target_rpm": rpm, "low_rpm": rpm - within, "high_rpm": rpm + within}
        return View(state.value, prompt, self._countdown_s(), asks, cycles, gauge if self._by_speed else None)

    def outcome(self) -> Outcome:
        warnings = self._certificate_warnings()
        if self._samples:
            if not self._by_speed:
                warnings.append(Notice("speeds_not_verified"))
            if self._live and self._unattended():
                warnings.append(Notice("gas_zero_not_confirmed"))
            checked = self._setup.profile.checks.co_plus_co2_min_percent is not None
            if checked and any(
                each.extremes.keys().isdisjoint(("co2_percent", "o2_percent")) for each in self._samples
            ):
                warnings.append(Notice("dilution_not_checked"))
        samples = with_zero_seen_afterwards(self._samples_in_hindsight(), self._history, self._setup.profile.doubts)
        stopped = self.stopped
        if stopped and self._raised_was_unreadable and surely_fails(samples, self._setup):
            warnings += stopped[1]
            stopped = None
        outcome = conclude(self._setup, samples, warnings, stopped)
        if outcome.verdict in (Verdict.PASS, Verdict.CONDITIONAL_PASS):
            return replace(outcome, warnings=[*outcome.warnings, *self._later_failures.values()])
        return outcome

    @property
    def _raised_was_unreadable(self) -> bool:
        return self.stopped is not None and any(each.code == "no_raised_reading" for each in self.stopped[1])

    def _samples_in_hindsight(self) -> list[Sample]:
        """A probe that had slipped by the second reading may have done so before the first."""
        if self._thinned_by is None:
            return self._samples
        idle, raised = self._samples
        doubts = {}
        for gas in GASES:
            others = [doubt for doubt in idle.doubts[gas] if doubt.notice.code != "gas_probe_slipped"]
            doubts[gas] = [*others, slipped(self._thinned_by, idle.extremes[gas].midpoint)]
        return [replace(idle, doubts=doubts), raised]

    @property
    def _at_speed_since_s(self) -> float | None:
        """Since when the engine has been at the speed that the present state asks for."""
        hold = self._hold
        return hold.since_s if hold.phase is not None and hold.phase is _PHASES.get(self._state) else None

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
        now_s = self._now_s
        if self._creeping and self._not_stable_in_time():
            self._accept(self._creeping)
        elapsed_s = now_s - self._looked_s
        if elapsed_s < _LOOK_EVERY_S and not self._answered:
            return
        self._looked_s = now_s
        self._channels.forget_before(now_s - max(KEPT_S, 2 * self._timing.interval_s + self._timing.gap_over_s))
        self._follow_speed(unseen=elapsed_s > self._timing.gap_over_s)
        hold = self._hold
        settled = hold.in_band and now_s - hold.since_s >= self._timing.settle_s
        self._history.note(now_s, hold.phase if settled else None)
        if self._state in (State.PRECONDITION, State.TO_IDLE) and hold.phase is Phase.RAISED:
            self._history.preconditioned_s = hold.until_s(now_s)
        if self._state is State.PRECONDITION:
            self._count_preconditioning()
        readable = settled and now_s >= self._retry_at_s and at_most(self._earliest_reading_s(hold.since_s), now_s)
        if self._state not in _READING:
            if readable and any(sample.phase is hold.phase for sample in self._samples):
                self._look_for_later_failure()
        elif self._at_speed_since_s is None:
            self._accept(self._creeping)
            self._objection = self._objection or Notice("speed_not_held")
        elif readable and not self._stable():
            self._attempt()

    def _follow_speed(self, *, unseen: bool) -> None:
        if self._state is State.PRECONDITION and not self._by_speed and self._engine_seen():
            self._by_speed = True
            self._hold.begin(None, self._now_s)
        if unseen:
            self._hold.begin(None, self._now_s)
        if self._by_speed:
            self._hold.follow(self._now_s, self._rpm())
        elif self._answered and self._hold.phase is None:
            self._hold.begin(_PHASES.get(self._state), self._now_s)

    def _count_preconditioning(self) -> None:
        """A foot may slip for a moment. After a longer lapse the count starts again."""
        if (since_s := self._at_speed_since_s) is None:
            return
        if since_s - self._counted_until_s > self._timing.lapse_s:
            self._held_s = 0.0
        until_s = self._hold.until_s(self._now_s)
        self._held_s += max(0.0, until_s - max(since_s, self._counted_until_s))
        self._counted_until_s = until_s
        self._longest_held_s = max(self._longest_held_s, self._held_s)

    def _measure(self) -> Sample | Notice:
        assert self._hold.phase is not None
        if not self._hold.was_steady():
            return Notice("speed_not_held")
        return take_sample(self._channels, self._hold.phase, self._now_s, self._setup.profile, self._hold.since_s)

    def _evidence(self, sample: Sample) -> Evidence:
        setup = self._setup
        fuel_percent = setup.profile.doubts.fuel_percent.get((setup.options.limit_class or "").lower())
        return Evidence(
            sample, self._history, setup.profile, may_have_catalyst(setup), self._hold.since_s, fuel_percent
        )

    def _attempt(self) -> None:
        """Measure the latest interval, doubt it, and accept it unless it is void or may yet settle."""
        taken = self._measure()
        if isinstance(taken, Notice):
            self._objection = taken
            if self._creeping and self._now_s - (self._creeping.end_s or 0.0) > _OUTDATED_S:
                self._creeping = None
            return
        self._retry_at_s = self._now_s + _RETRY_AFTER_S
        evidence = self._evidence(taken)
        sample = replace(taken, doubts=doubts_of(evidence))
        doubts = [doubt for gas in GASES for doubt in sample.doubts[gas]]
        self._advice = next(iter(voiding(doubts)), None)
        if self._advice is not None:
            self._creeping = None
        elif any(doubt.notice.code in STILL_CHANGING for doubt in doubts):
            self._creeping = sample
        else:
            self._accept(sample)

    def _accept(self, sample: Sample | None) -> None:
        if sample is None:
            return
        self._samples.append(sample)
        self._creeping = None
        if sample.phase is Phase.RAISED and not (evidence := self._evidence(sample)).measures_air:
            self._thinned_by = evidence.thinning()

    def _look_for_later_failure(self) -> None:
        """The engine is held again, or still, at a speed that has been read."""
        assert self._hold.phase is not None
        self._retry_at_s = self._now_s + _RETRY_AFTER_S
        for gas in GASES:
            name = result_name(gas, self._hold.phase)
            line = self._setup.meter("gas").facts.calibration.quantities.get(gas)
            correction = line.correction if line else 0.0
            limit = self._limits.get(name)
            if (
                not limit
                or name in self._later_failures
                or self._history.latest.get(gas, 0) + correction <= limit.value
            ):
                continue
            taken = self._measure()
            if isinstance(taken, Sample) and not at_most(
                value := taken.extremes[gas].midpoint + correction, limit.value
            ):
                symbol, unit = SYMBOLS[gas]
                facts = {"gas": symbol, "unit": unit, "limit": limit.value, "time_s": round(self._now_s)}
                self._later_failures[name] = Notice("later_readings_fail", value=round(value, 3), **facts)

    def _enter(self, state: State) -> None:
        if state is State.PRECONDITION:
            self._by_speed = self._unattended() or self._setup.meter("tachometer").polled or self._engine_seen()
            self._counted_until_s = self._now_s
        if state not in _READING and not self._by_speed:
            self._hold.begin(None, self._now_s)
        self._objection = self._advice = None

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
        return [
            Notice(f"no_{phase}_reading", seconds=seconds, **target),
            *filter(None, [self._advice or self._objection]),
        ]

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
        *start_up(IdleGasTest, then=State.PROBE_IN),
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
