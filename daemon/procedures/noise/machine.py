"""The noise test's state machine. `TRANSITIONS`, at the foot of this file, is the whole of its flow.

The states prompt the operator; they do not measure. Runs are found in the readings alone, by `Watch`, so an
operator who ignores a prompt is judged by what the engine did. Each run passes four steps:

    find: revs.py, swells.py    measure: measure.py, window.py    doubt: doubts.py, result_doubts.py
    accept: rounding.py, tally.py, verdict.py
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import dropwhile

from ....config.notices import Notice
from ....drivers.readings import Reading, Status
from ...metrology.decisions import Verdict
from ..base import Origin, Outcome, Setup, View
from ..chosen_limits import chosen_limit
from ..conformity import Certificates, undated_certificates
from ..startup import GuidedTest
from ..transitions import Table
from .budgets import rounding_of
from .checks import BackgroundLevel, Checks, calibrator_db
from .documents import NoiseKeysJson
from .doubts import Evidence, doubted
from .profile import NoiseProfile
from .revs import Band, Revs
from .runs import Sound
from .states import QUESTIONS, RUNNING, State
from .tally import Tally
from .target import speed_warnings, target_speed
from .verdict import conclude
from .watch import Watch

_ZEROS_KEPT = 200


class NoiseTest(GuidedTest[State]):
    READY_WITHIN_S = 40.0  # long enough for a meter that stays silent to be named as such first

    def __init__(self, setup: Setup[NoiseProfile]) -> None:
        meters = map(setup.meter, ("sound", "tachometer"))
        first = State.CONNECTING if setup.origin is Origin.LIVE else State.START_ENGINE
        certificates = Certificates(meters, setup, setup.profile.checks.expired_calibration)
        super().__init__(setup, TRANSITIONS, first, certificates)
        self._setup, self._profile = setup, setup.profile
        self._attended = self._live and not setup.options.unattended
        self._band = self._target_band() if self._live else None
        self._progress_s = self._ready_s = 0.0
        self._checks = Checks(setup.profile)
        self._watch = Watch(setup, partial(self.commands.ask, "sound"))
        self._tally = self._new_tally()
        self._zeros: deque[Reading] = deque(maxlen=_ZEROS_KEPT)  # a trace's last speeds before the engine turned
        self._placed = 1  # the position at which the microphone stands
        if any("rpm" in meter.quantities for meter in setup.meters.values()):
            self._watch.restart(self._band)

    def reading(self, reading: Reading) -> None:
        if reading.quantity == "rpm" and self._band is None:
            self._await_speed(reading)
        self._watch.add(reading)
        if reading.quantity == "rpm" and reading.status is Status.OK:
            in_run = self._revs is not None and self._pressed()
            self._checks.background.speed(reading.time_s, reading.value, in_run=in_run)
        if self._checks.add(reading) and (self._state is State.BACKGROUND or not self._attended):
            self._checks.background.level(reading.time_s, reading.value, on_trust=self._attended and not self._revs)

    def confirm(self, time_s: float) -> None:
        super().confirm(time_s)
        self._answered = self._asks()

    def tick(self, time_s: float) -> None:
        self._now_s = time_s
        self._watch.tick(time_s)
        self._take_runs()
        self._follow_table()

    def end(self, time_s: float) -> None:
        self._watch.end()
        self._take_runs()
        if self._band is None:  # speeds that are all zero do not show that the engine was stopped
            self._checks.background = BackgroundLevel(self._profile)
        if not self._tally.accepted and (too_slow := self._watch.too_slow()):
            self.stop(Verdict.INVALID, too_slow)
        elif not (self._tally.runs and self._checks.latest):
            no_runs = Notice("no_runs") if self._revs else Notice("no_runs_in_level")
            self.stop(Verdict.INVALID, no_runs if self._checks.latest else Notice("no_levels"))
        elif self._check_failed() or self._tally.exhausted:
            self.stop(Verdict.INVALID, *self._refusal())
        elif self._attended or not self._tally.accepted:
            self.stop(Verdict.INVALID, Notice("runs_ended_early"), *self._tally.objections())
        self.finished = True

    def view(self) -> View:
        due_s = self._due_s()
        countdown_s = None if due_s is None else max(0.0, due_s - self._now_s)
        gauge = self._band.as_json() if self._band and self._revs and self._state in RUNNING else None
        view = View(self._state.value, self._prompt(), countdown_s, self._asks(), self._tally.rows, gauge)
        if self._state not in RUNNING or self._tally.accepted:
            return view
        return replace(view, waiting=self._tally.waiting(), progress=self._tally.progress())

    def outcome(self) -> Outcome:
        warnings = list(self._warnings()) if self._tally.runs else []
        extra: NoiseKeysJson = {"target": self._band.as_json() if self._band else None}
        if self._band:
            extra["target_chosen_by"] = target_speed(self._setup).chosen_by
        return conclude(self._setup, self._tally, self._checks, warnings, self.stopped, extra)

    @property
    def _revs(self) -> Revs | None:
        """The finder, if there is a speed signal."""
        return self._watch.revs

    def _await_speed(self, reading: Reading) -> None:
        """A trace has a speed signal from its first speed that is not zero. A column of zeros is a dead tachometer."""
        if reading.value == 0:
            self._zeros.append(reading)
            return
        self._band = self._target_band()
        self._watch.restart(self._band)
        self._tally = self._new_tally()
        for zero in self._zeros:
            self._watch.add(zero)

    def _new_tally(self) -> Tally:
        setup = self._setup
        return Tally(setup.profile.acceptance, setup.options.positions, chosen_limit(setup), rounding_of(setup))

    def _target_band(self) -> Band:
        return Band.around(target_speed(self._setup).rpm, self._profile.hold.within)

    def _asks(self) -> bool:
        if self._state is State.START_ENGINE:  # a smoke meter that stands in for a tachometer may have no sensor
            return self._attended and not (self._revs and self._setup.meter("tachometer").polled)
        return self._state in QUESTIONS

    def _prompt(self) -> Notice:
        state = self._state
        if state is State.METER_SETTINGS and (wrong := self._checks.wrong_setting):
            return wrong
        if state is State.CALIBRATION:
            return self._certificates.prompt()
        if state in (State.MICROPHONE, State.NEXT_POSITION):
            return Notice(f"prompt.{state}", position=self._tally.position, positions=self._setup.options.positions)
        if state is State.BACKGROUND and self._due_s() is None:
            return Notice("prompt.stop_engine")
        if state is State.START_ENGINE and self._asks():
            return Notice("prompt.start_engine_unless_speed" if self._revs else "prompt.start_engine_and_confirm")
        if state in (State.REV_UP, State.HOLD) and self._band:
            speeds = {name: round(rpm) for name, rpm in self._band._asdict().items()}
            return Notice("prompt.rev_up" if state is State.REV_UP else "prompt.hold_speed", **speeds)
        return Notice(f"prompt.{state}")

    def _warnings(self) -> Iterator[Notice]:
        yield from self._certificates.warnings()
        if self._band:
            yield from speed_warnings(self._setup, self._band.target_rpm)
        if self._checks.background.level_db is None:
            yield Notice("background_not_measured")
        if not self._attended:
            yield Notice("calibrator_not_checked")
            if self._setup.options.positions > 1:
                yield Notice("positions_not_confirmed")
        if self._live:
            yield from undated_certificates([self._setup.meter("sound")])
            yield from self._checks.unstated()

    def _take_runs(self) -> None:
        while self._watch.sounds:
            sound = self._watch.sounds.popleft()
            if self._state in RUNNING and sound.span.press_s >= self._ready_s:
                settled = len(self._tally.used)
                self._tally.add(doubted(Evidence(sound, self._earlier(), self._watch.lead_in, self._profile)))
                self._progress_s = self._now_s
                if len(self._tally.used) > settled:
                    self._watch.forget_lead_in(math.inf)

    def _earlier(self) -> list[Sound]:
        """The runs here that the next is compared with. Speech, which is never steady, is not among them.

        Where nobody confirms a move, the first runs may be spare ones at the last position, if they sound like it.
        """
        tally, profile = self._tally, self._profile
        sounds = [run.sound for run in tally.valid_here if run.sound and run.sound.steady_for(profile.hold.least_s)]
        if self._attended or not tally.used:
            return sounds
        there_db = [run.sound.hold_db for run in tally.used[-1] if run.sound and run.sound.hold_db]

        def is_spare(sound: Sound) -> bool:
            return any(abs((sound.hold_db or 0.0) - each) <= profile.doubts.nudged_db for each in there_db)

        return list(dropwhile(is_spare, sounds))

    def _enter(self, state: State) -> None:
        if state in (State.INVALID, State.DONE):
            return
        if self._state is State.START_ENGINE and self._answered:
            self._watch.restart(None)
        elif state in RUNNING and self._state not in RUNNING:
            self._placed, self._progress_s = self._tally.position, self._now_s
            if self._attended:  # a run that began before the microphone was in place is none
                self._ready_s = self._now_s
                self._watch.forget_lead_in(self._now_s)

    def _refusal(self) -> list[Notice]:
        """Why the test cannot go on from the present state."""
        if objection := self._check_objection() or self._checks.wrong_setting:
            return [objection]
        if self._tally.exhausted:
            return [Notice("runs_not_settled", runs=self._profile.acceptance.max_runs), *self._tally.objections()]
        match self._state:
            case State.CONNECTING:
                return [Notice("meter_not_ready")]
            case State.CALIBRATOR_BEFORE | State.CALIBRATOR_AFTER:
                rule = self._profile.calibrator
                return [Notice("calibrator_unread", levels_db=rule.levels_db, within_db=rule.reads_within_db)]
        return [Notice("gave_up", minutes=self._profile.timing.give_up_after_s / 60)]

    def _check_objection(self) -> Notice | None:
        return self._checks.objection(min(map(min, self._tally.levels_db), default=math.inf))

    def _due_s(self) -> float | None:
        """When the present prompt ends, if it is timed."""
        timing, background = self._profile.timing, self._checks.background
        if self._state is State.HOLD and (since_s := self._watch.finder.hold_since_s) is not None:
            # A level starts to rise well before the operator has found the speed on the vehicle's own counter.
            return since_s + max(timing.hold_s, self._profile.hold.least_s) * (1 if self._revs else 3)
        if self._state is State.REST:
            return self._since_s + timing.rest_s
        if self._state is State.BACKGROUND and (not self._revs or background.engine_stopped(self._now_s)):
            return self._now_s + self._profile.background.listen_s - background.heard_s
        return None

    # The guards of the table.

    def _meter_is_set_wrongly(self) -> bool:
        return self._live and not self._tally.runs and self._checks.wrong_setting is not None

    def _set_right(self) -> bool:
        return self._checks.wrong_setting is None

    def _instruments_ready(self) -> bool:
        return bool(self._watch.levels.polled) and bool(self._watch.finder.history)

    def _in_date_attended(self) -> bool:
        return self._attended and self._in_date_or_overridden()

    def _calibrator_read(self) -> bool:
        level_db = calibrator_db(self._watch.levels, self._since_s, self._now_s, self._profile.calibrator)
        if self._state is State.CALIBRATOR_BEFORE:
            self._checks.calibrator_before_db = level_db
        else:
            self._checks.calibrator_after_db = level_db
        return level_db is not None

    def _calibrator_read_wrongly(self) -> bool:
        return self._calibrator_read() and self._check_failed()

    def _calibrator_overdue(self) -> bool:
        return self._now_s - self._since_s > self._profile.calibrator.settle_s

    def _time_is_up(self) -> bool:
        due_s = self._due_s()
        return due_s is not None and self._now_s >= due_s

    def _engine_runs(self) -> bool:
        if revs := self._revs:
            idling = revs.idle.rpm is not None and not self._checks.background.engine_stopped(self._now_s)
            return idling or self._answered or revs.hold_since_s is not None
        return self._answered or not self._attended

    def _pressed(self) -> bool:
        return self._watch.finder.press_s is not None

    def _back_at_idle(self) -> bool:
        return not self._pressed()

    def _in_band(self) -> bool:
        return self._watch.finder.hold_since_s is not None

    def _out_of_band(self) -> bool:
        return not self._in_band()

    def _run_ended(self) -> bool:
        return self._back_at_idle() and self._progress_s > self._since_s

    def _check_failed(self) -> bool:
        return self._check_objection() is not None

    def _background_too_loud(self) -> bool:
        return self._live and self._check_failed()

    def _accepted_attended(self) -> bool:
        return self._attended and self._tally.accepted

    def _accepted_unattended(self) -> bool:
        return self._live and self._tally.accepted  # a trace is read to its end, where its background may lie

    def _position_settled(self) -> bool:
        return self._attended and self._placed < self._tally.position

    def _out_of_runs_or_time(self) -> bool:
        waited_s = self._now_s - (self._progress_s if self._state in RUNNING else self._since_s)
        return self._live and (self._tally.exhausted or waited_s > self._profile.timing.give_up_after_s)


_BEFORE_RUNS = [State.CONNECTING, State.CALIBRATOR_ON, State.CALIBRATOR_BEFORE, State.START_ENGINE, State.REST]
_ENDINGS: list[tuple[Callable[[NoiseTest], bool], State]] = [
    (NoiseTest._background_too_loud, State.INVALID),
    (NoiseTest._accepted_attended, State.CALIBRATOR_AGAIN),
    (NoiseTest._accepted_unattended, State.DONE),
    (NoiseTest._position_settled, State.NEXT_POSITION),
    (NoiseTest._out_of_runs_or_time, State.INVALID),
]

TRANSITIONS = Table(
    [
        *((state, NoiseTest._meter_is_set_wrongly, State.METER_SETTINGS) for state in _BEFORE_RUNS),
        (State.METER_SETTINGS, NoiseTest._set_right, State.CONNECTING),
        (State.METER_SETTINGS, NoiseTest._unattended, State.INVALID),
        (State.METER_SETTINGS, NoiseTest._out_of_runs_or_time, State.INVALID),
        (State.CONNECTING, NoiseTest._instruments_ready, State.CALIBRATION),
        (State.CONNECTING, NoiseTest._never_ready, State.INVALID),
        (State.CALIBRATION, NoiseTest._in_date_attended, State.CALIBRATOR_ON),
        (State.CALIBRATION, NoiseTest._in_date_or_overridden, State.START_ENGINE),
        (State.CALIBRATION, NoiseTest._unattended, State.INVALID),
        (State.CALIBRATOR_ON, NoiseTest._confirmed, State.CALIBRATOR_BEFORE),
        (State.CALIBRATOR_BEFORE, NoiseTest._calibrator_read_wrongly, State.INVALID),
        (State.CALIBRATOR_BEFORE, NoiseTest._calibrator_read, State.MICROPHONE),
        (State.CALIBRATOR_BEFORE, NoiseTest._calibrator_overdue, State.INVALID),
        (State.MICROPHONE, NoiseTest._confirmed, State.BACKGROUND),
        (State.BACKGROUND, NoiseTest._time_is_up, State.START_ENGINE),
        (State.BACKGROUND, NoiseTest._out_of_runs_or_time, State.INVALID),
        *((state, guard, ending) for state in sorted(RUNNING) for guard, ending in _ENDINGS),
        (State.START_ENGINE, NoiseTest._engine_runs, State.REST),
        (State.REST, NoiseTest._pressed, State.REV_UP),
        (State.REST, NoiseTest._time_is_up, State.REV_UP),
        (State.REV_UP, NoiseTest._in_band, State.HOLD),
        (State.REV_UP, NoiseTest._run_ended, State.REST),
        (State.HOLD, NoiseTest._time_is_up, State.RELEASE),
        (State.HOLD, NoiseTest._out_of_band, State.REV_UP),
        (State.RELEASE, NoiseTest._back_at_idle, State.REST),
        (State.NEXT_POSITION, NoiseTest._confirmed, State.REST),
        (State.CALIBRATOR_AGAIN, NoiseTest._confirmed, State.CALIBRATOR_AFTER),
        (State.CALIBRATOR_AFTER, NoiseTest._calibrator_read_wrongly, State.INVALID),
        (State.CALIBRATOR_AFTER, NoiseTest._calibrator_read, State.DONE),
        (State.CALIBRATOR_AFTER, NoiseTest._calibrator_overdue, State.INVALID),
    ]
)
