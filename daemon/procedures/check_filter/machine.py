"""Zero in clean air, put the filter in, and compare a steady reading with the filter's value.

A meter that already shows the filter is never zeroed: that would make the filter its zero.
"""

from collections.abc import Callable
from enum import StrEnum, auto
from statistics import fmean

from ....config.notices import Notice
from ....drivers.protocol import Job
from ....drivers.readings import CONDITION, Reading, Status
from ...metrology.decisions import Verdict, at_most
from ..base import Outcome, Procedure, Setup, View
from ..series import Series
from ..smoke.signals import peak_of
from ..transitions import Table
from .profile import FilterProfile as FilterProfile  # its home in the first release
from .verdict import conclude, filter_value

_MOVED_S = 2.0  # from a filter's going in, or from a zero, until a meter's display has followed


class State(StrEnum):
    CONNECTING = auto()
    WARMING = auto()
    CLEAN_AIR = auto()
    ZEROING = auto()
    ZERO_CHECK = auto()
    FILTER_IN = auto()
    FILTER_READ = auto()
    DONE = auto()
    INVALID = auto()


class FilterCheck(Procedure):
    def __init__(self, setup: Setup[FilterProfile]) -> None:
        super().__init__()
        self._setup = setup
        self._profile = setup.profile
        self._filter_per_m = filter_value(setup.profile)
        self._meter, self._unattended = setup.meter("smoke"), setup.options.unattended
        self._quantity = "k" if "k" in self._meter.quantities else "n"
        self._k = Series()  # good readings since the last bad one
        self._status: Status | None = None
        self._state = State.CONNECTING
        self._now_s = self._since_s = 0.0
        self._answered = False
        self._zeroed: bool | None = None
        self._zero_per_m: float | None = None
        self._means: list[float] = []

    def reading(self, reading: Reading) -> None:
        if reading.quantity not in (CONDITION, self._quantity):
            return
        self._status = reading.status
        if reading.status is not Status.OK:
            self._k = Series()
        elif reading.quantity != CONDITION:
            k = reading.value if self._quantity == "k" else peak_of(None, reading.value, self._meter.facts).k
            self._k.add(reading.time_s, k)
            self._k.forget_before(reading.time_s - self._profile.averaged_s)

    def job_ended(self, time_s: float, source: str, job: Job, *, done: bool) -> None:
        self._zeroed = done

    def confirm(self, time_s: float) -> None:
        self._answered = True

    def tick(self, time_s: float) -> None:
        self._now_s = time_s
        while not self.finished and (state := TRANSITIONS.next(self._state, self)):
            self._enter(state)

    def end(self, time_s: float) -> None:
        self.stop(Verdict.ABORTED, Notice("recording_cut"))

    def view(self) -> View:
        state = self._state
        prompt = Notice(f"prompt.{state}")
        if state is State.CLEAN_AIR:
            prompt = Notice("prompt.filter_out" if Job.ZERO in self._meter.jobs else "prompt.filter_out_by_hand")
        return View(state.value, prompt, confirm=state in (State.CLEAN_AIR, State.FILTER_IN) and not self._unattended)

    def outcome(self) -> Outcome:
        remarks = [Notice("filter_was_in")] if self._zero_per_m is None else []
        return conclude(self._setup, self._means, self._zero_per_m, remarks, self.stopped)

    def _enter(self, state: State) -> None:
        if state is State.INVALID:
            self.stop(Verdict.INVALID, Notice(_FAILURES[self._state]))
        elif state is State.DONE:
            self._means, self.finished = self._second_means(self._profile.averaged_s), True
        elif state is State.ZEROING:
            self.commands.ask("smoke", Job.ZERO)
        elif state is State.FILTER_IN:
            self._zero_per_m = self._second_means(1)[0]
        self._state, self._since_s, self._answered = state, self._now_s, False

    def _second_means(self, count: int) -> list[float]:
        """Of the last seconds; none unless each has a reading, and the meter had settled before them."""
        start_s = self._now_s - count
        if start_s < self._since_s + _MOVED_S or not self._k or self._k.times[0] > start_s:
            return []
        seconds = [self._k.between(start_s + index + 1e-6, start_s + index + 1) for index in range(count)]
        return [fmean(each) for each in seconds] if all(seconds) else []

    def _warming(self) -> bool:
        return self._status is Status.WARMING

    def _reads(self) -> bool:
        return bool(self._k)

    def _shows_filter(self) -> bool:
        return self._status is Status.OVERLOAD or (self._reads() and self._k.values[-1] > self._filter_per_m / 2)

    def _ready_to_zero(self) -> bool:
        return Job.ZERO in self._meter.jobs and self._clean_air()

    def _clean_air(self) -> bool:
        return self._answered or self._unattended

    def _zero_done(self) -> bool:
        return self._zeroed is True

    def _zero_refused(self) -> bool:
        return self._zeroed is False

    def _reads_zero(self) -> bool:
        return any(at_most(abs(mean), self._profile.zero_within_per_m) for mean in self._second_means(1))

    def _filter_confirmed(self) -> bool:
        return self._answered

    def _filter_seen(self) -> bool:
        return self._unattended and self._shows_filter()

    def _steady(self) -> bool:
        means = self._second_means(self._profile.averaged_s)
        return bool(means) and at_most(max(means) - min(means), self._profile.steady_within_per_m)

    def _out_of_time(self) -> bool:
        profile = self._profile
        patience_s = {State.WARMING: profile.warm_up_s} | dict.fromkeys(_PROMPTS, profile.give_up_after_s)
        return self._now_s - self._since_s > patience_s.get(self._state, profile.settle_s)


_PROMPTS = (State.CLEAN_AIR, State.FILTER_IN)
_FAILURES = {
    State.CONNECTING: "filter_no_reading",
    State.WARMING: "filter_no_reading",
    State.CLEAN_AIR: "filter_not_answered",
    State.ZEROING: "filter_no_zero",
    State.ZERO_CHECK: "filter_no_zero",
    State.FILTER_IN: "filter_not_answered",
    State.FILTER_READ: "filter_unsteady",
}
_ROWS: list[tuple[State, Callable[[FilterCheck], bool], State]] = [
    (State.CONNECTING, FilterCheck._warming, State.WARMING),
    (State.CONNECTING, FilterCheck._shows_filter, State.FILTER_READ),
    (State.CONNECTING, FilterCheck._reads, State.CLEAN_AIR),
    (State.WARMING, FilterCheck._reads, State.CONNECTING),
    (State.CLEAN_AIR, FilterCheck._shows_filter, State.FILTER_READ),
    (State.CLEAN_AIR, FilterCheck._ready_to_zero, State.ZEROING),
    (State.CLEAN_AIR, FilterCheck._clean_air, State.ZERO_CHECK),
    (State.ZEROING, FilterCheck._zero_done, State.ZERO_CHECK),
    (State.ZEROING, FilterCheck._zero_refused, State.INVALID),
    (State.ZERO_CHECK, FilterCheck._reads_zero, State.FILTER_IN),
    (State.FILTER_IN, FilterCheck._filter_confirmed, State.FILTER_READ),
    (State.FILTER_IN, FilterCheck._filter_seen, State.FILTER_READ),
    (State.FILTER_READ, FilterCheck._steady, State.DONE),
]
TRANSITIONS = Table([*_ROWS, *((state, FilterCheck._out_of_time, State.INVALID) for state in _FAILURES)])
