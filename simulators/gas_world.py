"""A petrol car in an idle-gas test: its engine, its operator, and the hose to the analyser."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from math import sin
from random import Random
from typing import Any

from .routine import Routine
from .world import STEP_S, World

_AIR = {"co_percent": 0.0, "hc_ppm": 0.0, "co2_percent": 0.04, "o2_percent": 20.9, "nox_ppm": 0.0}
_NOISE = {"co_percent": 0.003, "hc_ppm": 0.8, "co2_percent": 0.03, "o2_percent": 0.01, "nox_ppm": 1.0}
_HOSE_S, _CELL_S, _ENGINE_S = 3.0, 1.5, 0.6  # a delay, and two time constants
_RAISED = {"precondition": True, "to_idle": False, "read_idle": False, "to_raised": True, "read_raised": True}
_READING_S = 2.0  # the operator's time over a question
_ROUTINE = ((5.0, False), (135.0, True), (45.0, False), (45.0, True))  # without prompts: how long, and whether raised


@dataclass(frozen=True)
class Car:
    limit_class: str
    idle: tuple[float, float]  # CO in %, and HC in ppm
    raised: tuple[float, float]
    carburettor: bool = False
    hunting: float = 0.0  # the mixture swings by this part of itself
    air_drawn_in: float = 0.0  # as a part of the sample
    speed_sensor: bool = True


class GasWorld(World):
    def __init__(self, car: Car, seed: int, idle_rpm: float, raised_rpm: float, *, prompted: bool) -> None:
        super().__init__()
        self.car, self._prompted = car, prompted
        random, self._sensor = Random(seed), Random(seed + 1)
        self._idle_rpm, self._raised_rpm = idle_rpm + random.uniform(-40, 40), raised_rpm + random.uniform(-40, 40)
        self.rpm = self._idle_rpm
        self.raised = False
        self._probe_in = not prompted
        self._routine = Routine(_ROUTINE)
        self._hose = deque([_AIR] * round(_HOSE_S / STEP_S))
        self._cell = dict(_AIR)
        self._asked: tuple[str, float] = ("", 0.0)

    def step(self, dt_s: float) -> None:
        if not self._prompted:
            self.raised = self._routine.at(self.time_s)
        self.rpm += ((self._raised_rpm if self.raised else self._idle_rpm) - self.rpm) * dt_s / _ENGINE_S
        self._hose.append(self._sample() if self._probe_in else _AIR)
        for quantity, value in self._hose.popleft().items():
            self._cell[quantity] += (value - self._cell[quantity]) * dt_s / _CELL_S

    def value(self, quantity: str) -> float:
        self._routine.polled(self.time_s)
        if quantity == "rpm":
            return self.rpm + self._sensor.gauss(0, 8) if self.car.speed_sensor else 0.0
        if quantity == "lambda":  # the balance of oxygen, without the fuel's hydrogen
            carbon = self._cell["co2_percent"] + self._cell["co_percent"]
            return min(9.999, 1 + (self._cell["o2_percent"] - self._cell["co_percent"] / 2) / (1.42 * carbon))
        return max(0.0, self._cell[quantity] + self._sensor.gauss(0, _NOISE[quantity]))

    def see(self, view: Mapping[str, Any]) -> bool | None:
        state = view["state"]
        self.raised = _RAISED.get(state, False)
        self._probe_in |= state == "probe_in" or state in _RAISED
        if state != self._asked[0]:
            self._asked = (state, self.time_s)
        return view["confirm"] and self.time_s - self._asked[1] >= _READING_S

    def _sample(self) -> dict[str, float]:
        car = self.car
        part = (self.rpm - self._idle_rpm) / (self._raised_rpm - self._idle_rpm)
        swing = 1 + car.hunting * sin(self.time_s)
        co, hc = (swing * (low + part * (high - low)) for low, high in zip(car.idle, car.raised, strict=True))
        gas = {"co_percent": co, "hc_ppm": hc, "co2_percent": 14.9 - 0.7 * co, "o2_percent": 0.3, "nox_ppm": 60.0}
        return {name: value + car.air_drawn_in * (_AIR[name] - value) for name, value in gas.items()}
