"""The bench test's state machine. `TRANSITIONS`, at the foot of this file, is the whole of its flow.

It prompts and measures; it never moves the brake or the throttle. Live, a point ends when its time is up and it is
steady. In a trace nobody saw the prompts, so a point ends when the engine leaves it, with its last steady window.
"""

from dataclasses import replace
from enum import StrEnum, auto

from ....config.notices import InputError, Notice
from ...metrology.decisions import Verdict, at_most
from ..base import Origin, Outcome, Setup, View
from ..startup import SteadyTest, start_up
from ..transitions import Table
from .averaging import average, averaged
from .chain import Chain
from .points import Point
from .profile import BenchProfile
from .quantities import channel
from .targets import ENGINE_DATA, as_options, given_data, lacking_data, targets
from .typed import ambient, parse_value, to_type
from .validity import checked, with_ranges_applied
from .verdict import check_options, conclude

_LOOK_EVERY_S = 0.5
_SEARCHED_S = 30.0  # of a trace, back from where the engine left a point: the load may change before the speed


class State(StrEnum):
    CONNECTING = auto()
    WARMING = auto()
    CALIBRATION = auto()
    ENGINE_DATA = auto()
    SET_POINT = auto()
    HOLD_POINT = auto()
    TYPE_VALUE = auto()
    POINT_OVER = auto()
    DONE = auto()
    INVALID = auto()


class BenchTest(SteadyTest[State]):
    def __init__(self, setup: Setup[BenchProfile]) -> None:
        first = State.CONNECTING if setup.origin is Origin.LIVE else State.ENGINE_DATA
        super().__init__(setup, setup.profile.checks, TRANSITIONS, first)
        check_options(setup)
        self._setup, self._profile, self._timing = setup, setup.profile, setup.profile.timing
        self._chain = Chain(setup)
        self._engine = given_data(setup.options)
        self._lacking = lacking_data(setup.profile, self._engine)
        self._to_type = to_type(setup, self._chain) if self._live else []
        self._refuse_questions()
        self._points: list[Point] = []
        self._asked = Point(0)  # the present point, with no readings yet
        self._averaged: Point | None = None
        self._objection: Notice | None = None  # to the latest window
        self._typed: dict[str, float] = {}
        self._last_typed: dict[str, float] = {}
        self._prompted_s = self._looked_s = self._on_target_at_s = 0.0
        self._on_target_since_s: float | None = None
        self._left = False  # a trace has left the point, after holding it long enough

    def entry(self, time_s: float, text: str) -> None:
        if self._state is State.ENGINE_DATA and self._lacking:
            if (value := parse_value(text, ENGINE_DATA[self._lacking[0]])) <= 0:
                raise InputError(f"`{text}` is not possible for an engine. Check the value and its unit.")
            self._engine[self._lacking.pop(0)] = value
        elif self._state is State.TYPE_VALUE and (quantity := self._wanted()):
            self._typed[quantity] = parse_value(text, quantity)

    def confirm(self, time_s: float) -> None:
        super().confirm(time_s)
        if self._state is State.TYPE_VALUE and (quantity := self._wanted()) in self._last_typed:
            self._typed[quantity] = self._last_typed[quantity]

    def end(self, time_s: float) -> None:
        if self._state is State.HOLD_POINT and not self._live:
            self._take_last_window(self._now_s)
            self.tick(self._now_s)
        if not self.finished:
            later = range(len(self._points) + 2, len(self._profile.points) + 1)
            self.stop(Verdict.INVALID, *self._why_unfinished(), *(Notice("mode_missing", mode=each) for each in later))

    def view(self) -> View:
        state, rows = self._state, [point.row for point in self._points]
        if prompt := self._start_prompt():
            return View(state.value, prompt, confirm=state is State.CALIBRATION, cycles=rows)
        if state is State.ENGINE_DATA:
            return View(state.value, Notice(f"prompt.{self._lacking[0]}"), confirm=True, cycles=rows, asks_value=True)
        target = self._asked.target
        gauge = target.gauge()
        if state is State.TYPE_VALUE:
            return View(state.value, self._question(), confirm=True, cycles=rows, gauge=gauge, asks_value=True)
        facts = {"mode": self._asked.mode, "modes": len(self._profile.points), "rpm": target.rpm}
        facts |= {"within_rpm": target.within_rpm}
        load = "full_load" if self._profile.points[self._asked.mode - 1].load_percent else "no_load"
        if target.torque_nm:
            load = "torque"
            facts |= {"torque_nm": round(target.torque_nm, 1), "within_nm": round(target.within_nm, 1)}
        left_s = self._due_s() - self._now_s if state is State.HOLD_POINT else 0.0
        asks = state is State.SET_POINT and self._set_by_hand()
        return View(
            state.value, Notice(f"prompt.{state}.{load}", **facts), left_s if left_s > 0 else None, asks, rows, gauge
        )

    def outcome(self) -> Outcome:
        warnings = self._certificate_warnings()
        for name in dict.fromkeys([*averaged(self._channels), *self._channels.faulty]):
            if modes := [point.mode for point in self._points if point.readings and name not in point.readings]:
                warnings.append(Notice("channel_left_out", quantity=name, modes=modes))
        if self._points and self._set_by_hand():
            warnings.append(Notice("points_set_by_hand"))
        return conclude(self._setup, self._chain, self._points, warnings, self.stopped)

    def _refuse_questions(self) -> None:
        """Nobody answers in a trace or an unattended test."""
        if self._lacking and (self._unattended() or not self._live):
            raise InputError(
                f"profile {self._profile.name} sets its points by the engine's data."
                f" Give {', '.join(as_options(self._lacking))}."
            )
        if self._to_type and self._unattended():
            raise InputError(
                f"no instrument on a port gives {', '.join(self._to_type)}."
                " Add one to the station file, or test without --unattended and type the values in."
            )

    def _wanted(self) -> str:
        """The next quantity to type, or nothing."""
        return next((name for name in self._to_type if name not in self._typed), "")

    def _question(self) -> Notice:
        quantity = self._wanted()
        facts = {"mode": self._asked.mode, "quantity": quantity, "unit": channel(quantity).unit or "-"}
        if quantity in self._last_typed:
            return Notice("prompt.type_value_again", last=self._last_typed[quantity], **facts)
        return Notice("prompt.type_value", **facts)

    def _set_by_hand(self) -> bool:
        return any(name in self._to_type for name in self._asked.target.bands())

    def _due_s(self) -> float:
        since_s = self._now_s if self._on_target_since_s is None else self._on_target_since_s
        return max(self._prompted_s + self._timing.lasts_s, since_s + self._timing.hold_s)

    def _observe(self) -> None:
        now_s, elapsed_s, timing = self._now_s, self._now_s - self._looked_s, self._timing
        if elapsed_s < _LOOK_EVERY_S and not self._answered:
            return
        self._looked_s = now_s
        if self._state in (State.SET_POINT, State.HOLD_POINT) and self._averaged is None:
            self._follow_engine(unseen=elapsed_s > timing.gap_over_s)
        self._channels.forget_before(now_s - timing.average_s - timing.smoothing_s - _SEARCHED_S)

    def _follow_engine(self, *, unseen: bool) -> None:
        holding = self._on_target_since_s is not None
        if self._within_tolerance() and not (unseen and holding):
            self._on_target_at_s = self._now_s
            if not holding:
                self._on_target_since_s = self._now_s
            elif self._live and at_most(self._due_s(), self._now_s):
                self._take_window(self._now_s)
        elif holding:
            if not self._live:
                self._take_last_window(self._on_target_at_s - self._timing.smoothing_s)
            self._on_target_since_s = None

    def _within_tolerance(self) -> bool:
        if self._set_by_hand() and not self._answered and self._on_target_since_s is None:
            return False
        for name, (wanted, within) in self._asked.target.bands().items():
            if name not in self._to_type:
                value = self._channels.recent(name, self._now_s, self._timing.smoothing_s, self._timing.gap_over_s)
                if value is None or not at_most(abs(self._chain.corrected(name, value) - wanted), within):
                    return False
        return True

    def _take_window(self, end_s: float) -> None:
        others = [*self._to_type, *self._stand_ins()]
        taken = average(self._asked, end_s, self._channels, others, self._profile, self._chain)
        self._averaged, self._objection = (taken, None) if isinstance(taken, Point) else (None, taken)

    def _take_last_window(self, end_s: float) -> None:
        since_s = self._on_target_since_s
        if since_s is not None and at_most(since_s + self._timing.hold_s, self._now_s):
            self._left = True
            earliest_s = min(end_s, max(end_s - _SEARCHED_S, since_s + self._timing.average_s))
            while self._averaged is None and end_s >= earliest_s:
                self._take_window(end_s)
                end_s -= 1.0

    def _stand_ins(self) -> dict[str, float]:
        return ambient(self._setup, {*self._channels.sources, *averaged(self._channels)})

    def _enter(self, state: State) -> None:
        if state is State.POINT_OVER:
            self._points.append(self._finished_point())
            self._last_typed |= self._typed
        elif state is State.SET_POINT and self._state is not State.HOLD_POINT:
            index = len(self._points)
            target = targets(self._profile, self._engine)[index]
            self._asked = Point(index + 1, target=target, weight=self._profile.points[index].weight)
            self._averaged = self._objection = self._on_target_since_s = None
            self._typed, self._left, self._prompted_s = {}, False, self._now_s

    def _finished_point(self) -> Point:
        if self._averaged is None:
            return replace(self._asked, faults=self._why_unfinished())
        given = {name: [value] for name, value in (self._stand_ins() | self._typed).items()}
        point = replace(self._averaged, readings={**self._averaged.readings, **given})
        point = with_ranges_applied(point, self._typed, self._setup)
        return checked(point, self._profile.needs, self._setup, self._chain)

    def _why_unfinished(self) -> list[Notice]:
        if self._objection is not None:
            return [self._objection]
        asked, mode = self._asked, len(self._points) + 1
        if silent := [name for name in asked.target.bands() if name not in (*averaged(self._channels), *self._to_type)]:
            return [Notice("mode_lacks", mode=mode, quantities=silent)]
        if asked.mode != mode:
            return [Notice("mode_missing", mode=mode)]
        return [Notice("mode_never_steady", mode=mode, rpm=asked.target.rpm, hold_s=self._timing.hold_s)]

    def _refusal(self) -> list[Notice]:
        return list(self._points[-1].faults) if self._points else [Notice("meter_not_ready")]

    # The guards of the table.

    def _instruments_ready(self) -> bool:
        heard = {self._channels.sources.get(name) for name in averaged(self._channels)}
        return not self._channels.warming and heard >= set(self._channels.sources.values())

    def _engine_known(self) -> bool:
        return not self._lacking

    def _on_target(self) -> bool:
        return self._on_target_since_s is not None

    def _off_target(self) -> bool:
        return self._on_target_since_s is None

    def _steady_and_averaged(self) -> bool:
        return self._averaged is not None

    def _never_steady(self) -> bool:
        return self._now_s - self._prompted_s > self._timing.give_up_after_s if self._live else self._left

    def _all_typed(self) -> bool:
        return not self._wanted()

    def _cycle_spoilt(self) -> bool:
        return self._profile.weighted and bool(self._points[-1].faults)

    def _last_point(self) -> bool:
        return len(self._points) == len(self._profile.points)

    def _more_points(self) -> bool:
        return not self._last_point()


TRANSITIONS: Table[State] = Table(
    [
        *start_up(BenchTest, then=State.ENGINE_DATA),
        (State.ENGINE_DATA, BenchTest._engine_known, State.SET_POINT),
        (State.SET_POINT, BenchTest._on_target, State.HOLD_POINT),
        (State.SET_POINT, BenchTest._never_steady, State.POINT_OVER),
        (State.HOLD_POINT, BenchTest._steady_and_averaged, State.TYPE_VALUE),
        (State.HOLD_POINT, BenchTest._never_steady, State.POINT_OVER),
        (State.HOLD_POINT, BenchTest._off_target, State.SET_POINT),
        (State.TYPE_VALUE, BenchTest._all_typed, State.POINT_OVER),
        (State.POINT_OVER, BenchTest._cycle_spoilt, State.INVALID),
        (State.POINT_OVER, BenchTest._last_point, State.DONE),
        (State.POINT_OVER, BenchTest._more_points, State.SET_POINT),
    ]
)
