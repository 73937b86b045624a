"""The live test: count the room's air, put the probe in, raise the speed if the profile asks, and count at idle."""

from enum import StrEnum, auto

from ....config.notices import Notice
from ..base import Outcome, Setup, View
from ..startup import SteadyTest, start_up
from ..transitions import Table
from . import COUNT
from .acceptance import accept, fails_before_its_end, waiting_for
from .doubts import is_like
from .evidence import Phase
from .profile import ParticlesProfile
from .signals import Signals
from .verdict import conclude

_LOOK_EVERY_S = 0.25
_SPEED_OVER_S = 0.5  # the speed is the median of this time
_PROBE_UNASKED_S = 15.0  # an unattended test leaves this long for putting the probe in


class State(StrEnum):
    CONNECTING = auto()
    WARMING = auto()
    CALIBRATION = auto()
    PROBE_TO_ROOM = auto()
    COUNT_ROOM = auto()
    PROBE_IN = auto()
    LET_SETTLE = auto()
    RAISE_SPEED = auto()
    BACK_TO_IDLE = auto()
    COUNT_EXHAUST = auto()
    DONE = auto()
    INVALID = auto()


class ParticlesTest(SteadyTest[State]):
    def __init__(self, setup: Setup[ParticlesProfile]) -> None:
        super().__init__(setup, setup.profile.checks, TRANSITIONS, State.CONNECTING)
        self._setup = setup
        self._timing = setup.profile.timing
        self._signals = Signals(self._channels, setup)
        self._evidence = self._signals.evidence
        self._idling = self._signals.idling
        self._look_at_s = 0.0
        self._idle_since_s = 0.0  # while the count settles: since when the engine has idled
        self._idle_rpm = 0.0  # before the rise
        self._rise_is_due = setup.profile.rise_first
        self._ended: Phase | None = None  # the present phase, once it is over
        self._accepted = False

    def end(self, time_s: float) -> None:
        self.finished = True  # `conclude` says if the phases are too few

    def view(self) -> View:
        state = self._state
        valid = self._evidence.valid
        needed = self._setup.profile.acceptance.phases
        asks = state in (State.CALIBRATION, State.PROBE_TO_ROOM, State.PROBE_IN)
        counting = state is State.COUNT_EXHAUST
        return View(
            state.value,
            self._start_prompt() or self._prompt(),
            countdown_s=self._countdown_s(),
            confirm=asks and not self._unattended(),
            cycles=self._evidence.rows(),
            waiting=waiting_for(valid, self._setup) if counting else None,
            progress={"attempt": len(valid) + 1, "needed": needed} if counting else None,
        )

    def outcome(self) -> Outcome:
        warnings = [*self._certificate_warnings(), *self._signals.warnings()]
        if self._unattended():
            warnings.append(Notice("particles.probe_not_confirmed"))
        return conclude(self._setup, self._evidence, warnings, self.stopped)

    def _prompt(self) -> Notice:
        if self._state is State.PROBE_IN:
            return Notice("particles.probe_in_again" if self._evidence.phases else "particles.probe_in")
        if self._state is State.LET_SETTLE and self._idling.measured and not self._idles():
            return Notice("particles.bring_to_idle", low=self._idling.low_rpm, high=self._idling.high_rpm)
        return Notice(f"prompt.{self._state}")

    def _countdown_s(self) -> float | None:
        ends_s = {
            State.COUNT_ROOM: self._since_s + self._timing.room_s,
            State.LET_SETTLE: self._idle_since_s + self._timing.settle_s,
            State.COUNT_EXHAUST: self._since_s + self._timing.phase_s,
        }
        if self._unattended():
            ends_s[State.PROBE_IN] = self._since_s + _PROBE_UNASKED_S
        if not self._idling.measured:
            ends_s[State.RAISE_SPEED] = self._since_s + self._setup.profile.speed.unseen_rise_s
        left_s = ends_s.get(self._state, self._now_s) - self._now_s
        return left_s if left_s > 0 else None

    def _observe(self) -> None:
        if self._now_s < self._look_at_s:
            return
        self._look_at_s = self._now_s + _LOOK_EVERY_S
        if self._state is State.LET_SETTLE and self._idling_broke():
            self._idle_since_s = self._now_s
        elif self._state is State.COUNT_EXHAUST and (phase := self._phase_if_over()):
            self._ended = phase
            self._evidence.phases.append(phase)
            self._signals.note_levels(self._since_s, self._now_s, settling=False)
            self._accepted = accept(self._evidence.valid, self._setup) is not None

    def _idling_broke(self) -> bool:
        """A glitch does not start the settling again, but it cannot end in one."""
        from_s = self._now_s - 2 * self._setup.profile.speed.longest_glitch_s
        return not self._idles() and self._idling.fault(from_s, self._now_s) is not None

    def _phase_if_over(self) -> Phase | None:
        """A phase ends when its time is up, as soon as it is void, or as soon as it fails the vehicle."""
        timing = self._timing
        if self._in_state_s() <= timing.gap_over_s:
            return None
        phase = self._signals.phase(self._since_s, min(self._now_s, self._since_s + timing.phase_s))
        if phase.faults or self._in_state_s() >= timing.phase_s:
            return phase
        return phase if fails_before_its_end(phase, self._evidence.valid, self._setup) else None

    def _enter(self, state: State) -> None:
        if self._state is State.COUNT_ROOM and state is State.PROBE_IN:
            self._evidence.room = self._room()
        elif self._state is State.LET_SETTLE:
            self._signals.note_levels(self._since_s, self._now_s, settling=True)
        elif self._state is State.BACK_TO_IDLE:
            self._signals.expect_puff(self._now_s)
        if state is State.RAISE_SPEED:
            self._idle_rpm = self._idling.rpm(self._idle_since_s, self._now_s) or self._idling.high_rpm
            self._rise_is_due = False
        self._idle_since_s = self._now_s
        self._ended = None

    def _room(self) -> float | None:
        """With nobody to say that the probe is out, a high count is taken for exhaust."""
        room = self._signals.level(self._now_s - self._timing.room_s / 2, self._now_s)
        is_exhaust = room is not None and room > self._setup.profile.doubts.room_up_to and self._unattended()
        return None if is_exhaust else room

    def _refusal(self) -> list[Notice]:
        if self._state is State.COUNT_ROOM:
            return [Notice("particles.room_unsteady")]
        if self._state is State.RAISE_SPEED:
            return [Notice("particles.no_rise", rpm=self._setup.profile.speed.rise_by_rpm)]
        if self._state in (State.LET_SETTLE, State.BACK_TO_IDLE):
            return [self._idling.fault(self._since_s, self._now_s) or Notice("particles.speed_lost")]
        return [Notice("meter_not_ready")]

    def _in_state_s(self) -> float:
        return self._now_s - self._since_s

    def _rpm(self) -> float | None:
        return self._channels.recent("rpm", self._now_s, _SPEED_OVER_S, self._timing.gap_over_s)

    # The guards of the table.

    def _instruments_ready(self) -> bool:
        return bool(self._channels.series[COUNT]) and not self._channels.warming

    def _room_counted(self) -> bool:
        """The last vehicle's exhaust must have left the hose, so the two halves of the time must agree."""
        thresholds = self._setup.profile.doubts
        half_s = self._timing.room_s / 2
        if self._in_state_s() < self._timing.room_s:
            return False
        first = self._signals.level(self._now_s - 2 * half_s, self._now_s - half_s)
        second = self._signals.level(self._now_s - half_s, self._now_s)
        if first is None or second is None:
            return False
        return is_like(first, second, thresholds) or max(first, second) < thresholds.zero_under

    def _probe_had_time(self) -> bool:
        return self._unattended() and self._in_state_s() >= _PROBE_UNASKED_S

    def _idles(self) -> bool:
        return not self._idling.measured or self._idling.is_idle(self._rpm())

    def _settled(self) -> bool:
        return self._now_s - self._idle_since_s >= self._timing.settle_s and self._idles()

    def _settled_before_the_rise(self) -> bool:
        return self._rise_is_due and self._settled()

    def _speed_rose(self) -> bool:
        if self._idling.measured:
            return self._idling.has_risen(self._rpm(), self._idle_rpm)
        return self._in_state_s() >= self._setup.profile.speed.unseen_rise_s

    def _back_at_idle(self) -> bool:
        """The prompt stays long enough to be read, also where nothing measures the speed."""
        return self._in_state_s() >= self._setup.profile.speed.unseen_rise_s and self._idles()

    def _waited_too_long(self) -> bool:
        return self._in_state_s() > self._timing.give_up_after_s

    def _decided(self) -> bool:
        return self._accepted

    def _too_many_void(self) -> bool:
        return len(self._evidence.phases) - len(self._evidence.valid) >= self._setup.profile.acceptance.max_void

    def _probe_came_out(self) -> bool:
        return self._ended is not None and any(fault.code == "particles.probe_out" for fault in self._ended.faults)

    def _phase_void(self) -> bool:
        return self._ended is not None and bool(self._ended.faults)

    def _phase_over(self) -> bool:
        return self._ended is not None


TRANSITIONS = Table(
    [
        *start_up(ParticlesTest, then=State.PROBE_TO_ROOM),
        (State.PROBE_TO_ROOM, ParticlesTest._confirmed, State.COUNT_ROOM),
        (State.PROBE_TO_ROOM, ParticlesTest._unattended, State.COUNT_ROOM),
        (State.COUNT_ROOM, ParticlesTest._room_counted, State.PROBE_IN),
        (State.COUNT_ROOM, ParticlesTest._waited_too_long, State.INVALID),
        (State.PROBE_IN, ParticlesTest._confirmed, State.LET_SETTLE),
        (State.PROBE_IN, ParticlesTest._probe_had_time, State.LET_SETTLE),
        (State.LET_SETTLE, ParticlesTest._settled_before_the_rise, State.RAISE_SPEED),
        (State.LET_SETTLE, ParticlesTest._settled, State.COUNT_EXHAUST),
        (State.LET_SETTLE, ParticlesTest._waited_too_long, State.INVALID),
        (State.RAISE_SPEED, ParticlesTest._speed_rose, State.BACK_TO_IDLE),
        (State.RAISE_SPEED, ParticlesTest._waited_too_long, State.INVALID),
        (State.BACK_TO_IDLE, ParticlesTest._back_at_idle, State.LET_SETTLE),
        (State.BACK_TO_IDLE, ParticlesTest._waited_too_long, State.INVALID),
        (State.COUNT_EXHAUST, ParticlesTest._decided, State.DONE),
        (State.COUNT_EXHAUST, ParticlesTest._too_many_void, State.DONE),
        (State.COUNT_EXHAUST, ParticlesTest._probe_came_out, State.PROBE_IN),
        (State.COUNT_EXHAUST, ParticlesTest._phase_void, State.LET_SETTLE),
        (State.COUNT_EXHAUST, ParticlesTest._phase_over, State.COUNT_EXHAUST),
    ]
)
