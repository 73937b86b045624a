"""A vehicle in a smoke test: its engine, its operator, and the probe in its exhaust.

Each step, the operator moves the pedal, the engine makes smoke, the probe takes its share of it, and the cell shows
that. A `Vehicle` describes all four, and its `Mishaps` are put on an agenda as the presses that they follow begin.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from random import Random
from typing import Any

from .engine import Engine, Quirks
from .mishaps import START, Mishaps, Moment
from .operator import Habits, Operator
from .smoke_cell import Optics, SmokeCell, Wander, opacity
from .sound import AudibleWorld, exhaust_db
from .tachometer import SpeedSensor, Tachometer
from .world import STEP_S

_UNREAD_S = 1.5  # longer than any test leaves between two polls
_READING_S = 0.5  # the operator's time over a question
_SETTLING_S = 7.0  # for which the operator lets a restarted engine idle
_BACKGROUND_DB, _LOUDEST_DB = 48.0, 92.0
_WANDER_S = 2.0
_UNFUELLED_GAS_C, _FULL_FUEL_GAS_C = 60.0, 130.0  # as they reach the meter
_THERMOMETER_LAG_S = 6.0


@dataclass(frozen=True)
class Vehicle:
    soot_per_m: Callable[[int], float]  # by the cycle's number
    scatter: float = 0.03  # from cycle to cycle, as a part of the soot
    idle_smoke_per_m: float = 0.02
    oil_c: float = 84.0
    pedal_travel_s: Callable[[int], float] = lambda _: 0.6
    silent_in_cycle: int | None = None
    idle_rpm: float | None = None  # None: the seed chooses
    governed_rpm: float | None = None
    hose_s: float | None = None
    spin_up_s: float = 1.35
    idle_wander_per_m: float = 0.0  # the standard deviation of the smoke at idle
    air_c: float = 20.0
    quirks: Quirks = field(default_factory=Quirks)
    habits: Habits = field(default_factory=Habits)
    optics: Optics = field(default_factory=Optics)
    speed_sensor: SpeedSensor | None = None  # None: a good one
    mishaps: Mishaps = field(default_factory=Mishaps)


class _Neighbour:
    """A vehicle in the next lane, whose operator keeps another time."""

    def __init__(self, random: Random) -> None:
        self.engine = Engine(idle_rpm=random.uniform(650, 900), governed_rpm=random.uniform(2400, 4600))
        habits = Habits(first_wait_s=random.uniform(6, 16), rest_s=random.uniform(9, 13))
        self._operator = Operator(random, lambda _: 0.6, prompted=False, habits=habits)
        self._operator.begin(0.0)

    def step(self, now_s: float, dt_s: float) -> None:
        self._operator.step(now_s, dt_s)
        self.engine.pedal = self._operator.pedal
        self.engine.step(dt_s)


class SmokeWorld(AudibleWorld):
    def __init__(self, vehicle: Vehicle, seed: int, *, prompted: bool) -> None:
        super().__init__()
        self.vehicle, self._prompted = vehicle, prompted
        self._random = random = Random(seed)
        self._sensor = Random(seed + 1)  # apart, so that polling more often does not change the vehicle
        idle_rpm = random.uniform(620, 820)
        governed_rpm = random.uniform(2400, 3400)
        hose_s = random.uniform(0.3, 1.5)
        self.engine = Engine(
            idle_rpm=vehicle.idle_rpm or idle_rpm,
            governed_rpm=vehicle.governed_rpm or governed_rpm,
            spin_up_s=vehicle.spin_up_s,
            oil_c=vehicle.oil_c,
            idle_smoke_per_m=vehicle.idle_smoke_per_m,
            quirks=vehicle.quirks,
        )
        self.cell = SmokeCell(Random(seed + 2), round((vehicle.hose_s or hose_s) / STEP_S), vehicle.optics)
        self.cell.offset = vehicle.optics.zero_error_per_m
        self.operator = Operator(Random(seed + 3), vehicle.pedal_travel_s, prompted=prompted, habits=vehicle.habits)
        self.tachometer = vehicle.speed_sensor and Tachometer(vehicle.speed_sensor, seed, self.engine.idle_rpm)
        self.true_peaks: list[float] = []  # of each cycle, as a meter without noise or rounding would show it
        self.pressed_s = 0.0
        self._wander = Wander(Random(seed + 4), _WANDER_S)
        self._neighbour = _Neighbour(Random(seed + 5)) if vehicle.mishaps.neighbours_speed else None
        self._probe_in = vehicle.mishaps.probe_in_at_zero  # as the operator believes
        self._probe_share = vehicle.mishaps.probe_share.get(START, 1.0)
        self._gas_c = vehicle.air_c
        if self._probe_in and self._probe_share:
            self._gas_c = _UNFUELLED_GAS_C
            self.cell.fill(self._probe_share * vehicle.idle_smoke_per_m)
        self._wild_per_m: float | None = None
        self._wild_was_read = False
        self._zeroings = 0
        self.waits_for_a_reader = False  # a pause in the polling means that one test is over, and not a fault
        self._read_s = 0.0
        self._asked: tuple[str, float] = ("", 0.0)
        self._agenda: list[tuple[float, Callable[[], None]]] = []  # the soonest last
        self.operator.begin(0.0)
        self._plan_mishaps()

    def step(self, dt_s: float) -> None:
        operator, engine, now_s = self.operator, self.engine, self.time_s
        if not self._prompted:
            self._follow_zeroing(now_s)
        operator.step(now_s, dt_s)
        if operator.presses > len(self.true_peaks):
            self._begin_cycle()
        if self._wild_was_read:
            self._wild_per_m, self._wild_was_read = None, False
        while self._agenda and self._agenda[-1][0] <= now_s:
            self._agenda.pop()[1]()
        if wander_per_m := self.vehicle.idle_wander_per_m:
            engine.idle_smoke_per_m = max(0.0, self.vehicle.idle_smoke_per_m + wander_per_m * self._wander.step(dt_s))
        engine.pedal = operator.pedal
        engine.step(dt_s)
        self._sample_exhaust(dt_s)
        self.microphone.step(dt_s, _BACKGROUND_DB, exhaust_db(engine.rpm, engine.governed_rpm, _LOUDEST_DB))
        if self._neighbour:
            self._neighbour.step(now_s, dt_s)
        if self.tachometer:
            self.tachometer.step(self._sensed_engine.rpm, dt_s, fuelled=self._sensed_engine.fuel > 0)
        if self.true_peaks and self.cell.true > self.true_peaks[-1]:
            self.true_peaks[-1] = self.cell.true

    def value(self, quantity: str) -> float:
        cell = self.cell
        if self.waits_for_a_reader:
            self._follow_polling()
        match quantity:
            case "rpm":
                return self.tachometer.rpm if self.tachometer else self._sensed_engine.rpm + self._sensor.gauss(0, 6)
            case "k" | "k_peak":
                return self._reading_per_m() if quantity == "k" else cell.held
            case "n" | "n_peak":
                return opacity(self._reading_per_m() if quantity == "n" else cell.held)
            case "n_unfiltered":
                return opacity(cell.shown if cell.frozen else max(0.0, cell.raw + cell.offset))
        return {"oil_c": self.engine.oil_c, "gas_c": self._gas_c, "level_db": self.microphone.level_db}[quantity]

    def see(self, view: Mapping[str, Any]) -> bool | None:
        state = view["state"]
        self.operator.see(state, self.time_s)
        if self.vehicle.habits.takes_advice:
            self.operator.advised |= any(not cycle["valid"] for cycle in view.get("cycles", ()))
        match state:
            case "probe_in" | "idle":
                self._probe_in = True
            case "clean_air":
                self._probe_in = self.vehicle.mishaps.probe_in_at_zero
            case "probe_out":
                self._probe_in = self.vehicle.mishaps.probe_in_at_zero_after
        if state != self._asked[0]:
            self._asked = (state, self.time_s)
        return view["confirm"] and self.time_s - self._asked[1] >= _READING_S

    @property
    def _sensed_engine(self) -> Engine:
        return self._neighbour.engine if self._neighbour else self.engine

    def _reading_per_m(self) -> float:
        if self._wild_per_m is None:
            return self.cell.shown
        self._wild_was_read = True
        return self._wild_per_m

    def _sample_exhaust(self, dt_s: float) -> None:
        engine, air_c = self.engine, self.vehicle.air_c
        share = self._probe_share if self._probe_in and engine.running else 0.0
        self.cell.flushed = share > 0
        self.cell.step(share * engine.smoke_per_m, dt_s)
        exhaust_c = _UNFUELLED_GAS_C + (_FULL_FUEL_GAS_C - _UNFUELLED_GAS_C) * engine.fuel
        self._gas_c += (air_c + share * (exhaust_c - air_c) - self._gas_c) * dt_s / _THERMOMETER_LAG_S

    def _begin_cycle(self) -> None:
        self.true_peaks.append(0.0)
        self.pressed_s = self.time_s
        soot_per_m = self.vehicle.soot_per_m(self.operator.presses)
        self.engine.soot_per_m = soot_per_m * self._random.gauss(1, self.vehicle.scatter)
        self._plan_mishaps()

    def _follow_polling(self) -> None:
        """A test that connects after a pause must not find the probe in the smoke of a press that nobody asked for."""
        if self.time_s - self._read_s > _UNREAD_S:
            self.true_peaks = []
            if not self.vehicle.mishaps.probe_in_at_zero:
                self.cell.fill(0.0)
                self.cell.step(0.0, STEP_S)
            self.operator.begin(self.time_s)
        self._read_s = self.time_s

    def _follow_zeroing(self, now_s: float) -> None:
        """With no prompts to see, a zero means that the next vehicle has come, with the probe still in clean air."""
        left_in = self.vehicle.mishaps.probe_in_at_zero
        if self.cell.zeroings != self._zeroings:
            self._zeroings, self.true_peaks = self.cell.zeroings, []
            if not left_in:
                self.cell.purge()
            self.operator.begin(now_s)
        self._probe_in = left_in or self.operator.presses > 0

    def _plan_mishaps(self) -> None:
        """Those that follow the press that has just begun."""
        mishaps = self.vehicle.mishaps
        planned: list[tuple[Moment | None, Callable[[], None]]] = [
            *((moment, partial(self._move_probe, share)) for moment, share in mishaps.probe_share.items()),
            *((moment, partial(self._go_wild, k)) for moment, k in mishaps.wild_readings_per_m.items()),
            (mishaps.meter_freezes, self._freeze),
            (mishaps.engine_stalls, self._stall),
        ]
        for moment, happen in planned:
            if moment and moment.press == self.operator.presses:
                self._plan(moment.after_s, happen)

    def _plan(self, after_s: float, happen: Callable[[], None]) -> None:
        self._agenda.append((self.time_s + after_s, happen))
        self._agenda.sort(key=lambda each: -each[0])

    def _move_probe(self, share: float) -> None:
        self._probe_share = share

    def _go_wild(self, k_per_m: float) -> None:
        self._wild_per_m = k_per_m

    def _freeze(self) -> None:
        self.cell.frozen = True

    def _stall(self) -> None:
        stalled_s = self.vehicle.mishaps.stalled_s
        self.engine.running = False
        self.operator.busy_until_s = self.time_s + stalled_s + _SETTLING_S
        self._plan(stalled_s, self.engine.start)
