"""A vehicle in a smoke test: its engine, its operator, and the probe in its exhaust."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

from .engine import Engine
from .operator import Operator
from .smoke_cell import SmokeCell, opacity
from .sound import AudibleWorld, exhaust_db
from .world import STEP_S

_PROBE_IN = {"probe_in": True, "idle": True, "clean_air": False, "probe_out": False}  # by the prompt
_READING_S = 0.5  # the operator's time over a question
_BACKGROUND_DB, _LOUDEST_DB = 48.0, 92.0


@dataclass(frozen=True)
class Vehicle:
    soot_per_m: Callable[[int], float]  # by the cycle's number
    scatter: float = 0.03  # from cycle to cycle, as a part of the soot
    idle_smoke_per_m: float = 0.02
    oil_c: float = 84.0
    pedal_travel_s: Callable[[int], float] = lambda _: 0.6
    silent_in_cycle: int | None = None


class SmokeWorld(AudibleWorld):
    def __init__(self, vehicle: Vehicle, seed: int, *, prompted: bool) -> None:
        super().__init__()
        self.vehicle, self._prompted = vehicle, prompted
        self._random = random = Random(seed)
        self._sensor = Random(seed + 1)  # apart, so that polling more often does not change the vehicle
        self.engine = Engine(
            idle_rpm=random.uniform(620, 820),
            governed_rpm=random.uniform(2400, 3400),
            oil_c=vehicle.oil_c,
            idle_smoke_per_m=vehicle.idle_smoke_per_m,
        )
        self.cell = SmokeCell(Random(seed + 2), round(random.uniform(0.3, 1.5) / STEP_S))
        self.cell.offset = 0.03  # until it is zeroed
        self.operator = Operator(Random(seed + 3), vehicle.pedal_travel_s, prompted=prompted)
        self.true_peaks: list[float] = []  # of each cycle, as a meter without noise or rounding would show it
        self.pressed_s = 0.0
        self._probe_in = False
        self._zeroings = 0
        self._asked: tuple[str, float] = ("", 0.0)
        self.operator.begin(0.0)

    def step(self, dt_s: float) -> None:
        operator, now_s = self.operator, self.time_s
        if not self._prompted:
            self._follow_zeroing(now_s)
        operator.step(now_s, dt_s)
        if operator.presses > len(self.true_peaks):
            self.true_peaks.append(0.0)
            self.pressed_s = now_s
            self.engine.soot_per_m = self.vehicle.soot_per_m(operator.presses) * self._random.gauss(
                1, self.vehicle.scatter
            )
        self.engine.pedal = operator.pedal
        self.engine.step(dt_s)
        self.cell.step(self.engine.smoke_per_m if self._probe_in else 0.0, dt_s)
        self.microphone.step(dt_s, _BACKGROUND_DB, exhaust_db(self.engine.rpm, self.engine.governed_rpm, _LOUDEST_DB))
        if self.true_peaks and self.cell.true > self.true_peaks[-1]:
            self.true_peaks[-1] = self.cell.true

    def value(self, quantity: str) -> float:
        cell = self.cell
        match quantity:
            case "rpm":
                return self.engine.rpm + self._sensor.gauss(0, 6)
            case "k" | "k_peak":
                return cell.shown if quantity == "k" else cell.held
            case "n" | "n_peak":
                return opacity(cell.shown if quantity == "n" else cell.held)
            case "n_unfiltered":
                return opacity(max(0.0, cell.raw + cell.offset))
        return {"oil_c": self.engine.oil_c, "level_db": self.microphone.level_db}[quantity]

    def see(self, view: Mapping[str, Any]) -> bool | None:
        state = view["state"]
        self.operator.see(state, self.time_s)
        self._probe_in = _PROBE_IN.get(state, self._probe_in)
        if state != self._asked[0]:
            self._asked = (state, self.time_s)
        return view["confirm"] and self.time_s - self._asked[1] >= _READING_S

    def _follow_zeroing(self, now_s: float) -> None:
        """With no prompts to see, a zero means that the next vehicle has come, with the probe still in clean air."""
        if self.cell.zeroings != self._zeroings:
            self._zeroings, self.true_peaks = self.cell.zeroings, []
            self.cell.purge()
            self.operator.begin(now_s)
        self._probe_in = self.operator.presses > 0
