"""A turbocharged diesel on a brake, and the operator who sets its speed and load. It is no real engine's map."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import exp, pi, sin, sqrt
from random import Random
from typing import Any

from .routine import Routine
from .smoke_cell import opacity
from .world import World

DISPLACEMENT_L = 6.0
ENGINE_DATA = {
    "idle_rpm": 650,
    "intermediate_rpm": 1400,
    "rated_rpm": 2200,
    "max_torque_nm": 800,
    "rated_torque_nm": 672,
}

_STEPS_PER_UPDATE = 20  # a bench is slow, and a cycle is long
_BRAKE_S, _GAS_S, _WANDER_S = 1.2, 2.5, 3.0  # time constants
_GASES = ("co_ppm", "hc_ppm", "nox_ppm", "co2_percent", "o2_percent", "k")
_NOISE = {"rpm": 2.0, "torque_nm": 0.8, "intake_c": 0.05, "pressure_kpa": 0.005, "humidity_g_kg": 0.02, "k": 0.004}
_READING_S = 2.0  # the operator's time over a question
_DOSE_G = 200.0

# When there are no prompts to follow: how long each point lasts, its speed, and its part of the full load.
_SWEEP = [(55.0, (float(rpm), 1.0)) for rpm in range(1000, 2201, 200)]
_IDLE, _LOADS = (650.0, 0.0), (0.1, 0.25, 0.5, 0.75, 1.0)
_MODES = [_IDLE, *((1400.0, load) for load in _LOADS), _IDLE, *((2200.0, load) for load in _LOADS[::-1]), _IDLE]
_THIRTEEN_MODES = [(370.0, mode) for mode in _MODES]


@dataclass(frozen=True)
class Diesel:
    nox: float = 1.0  # times the usual
    smoke: float = 1.0
    intake_c: float = 25.0
    pressure_kpa: float = 100.2
    hunts_in_mode: int | None = None
    weighs_fuel: bool = False  # with scales and a stopwatch, for want of a flow meter
    thirteen_modes: bool = False  # what its operator runs when there are no prompts to follow


def full_load_nm(rpm: float) -> float:
    return 800 - 128 * ((rpm - 1400) / 800) ** 2


class BenchWorld(World):
    def __init__(self, diesel: Diesel, seed: int, *, prompted: bool) -> None:
        super().__init__()
        self.diesel, self._prompted = diesel, prompted
        self._random, self._sensor = Random(seed), Random(seed + 1)
        self._set_rpm, self._set_nm = float(ENGINE_DATA["idle_rpm"]), 0.0
        self._rpm, self._torque_nm, self._wander = self._set_rpm, 0.0, 0.0
        self._mode = 0
        self._routine = Routine(_THIRTEEN_MODES if diesel.thirteen_modes else _SWEEP)
        self._asked: tuple[object, float] = (None, 0.0)
        self.true = self.steady_state(self._rpm, 0.0)

    def steady_state(self, rpm: float, torque_nm: float) -> dict[str, float]:
        diesel, load = self.diesel, torque_nm / 800
        friction_nm = 45 + 0.028 * rpm
        fuel_kg_h = 0.182 * 2 * pi * rpm * (torque_nm + friction_nm) / 60_000
        boost = 1 + 1.1 * max(0.0, load) * min(1.0, rpm / 1700)
        air_kg_h = 0.03 * rpm * DISPLACEMENT_L * 1.17 * 0.88 * boost
        richness = 14.5 * fuel_kg_h / air_kg_h
        return {
            "rpm": rpm,
            "torque_nm": torque_nm,
            "fuel_kg_h": fuel_kg_h,
            "air_kg_h": air_kg_h,
            "co_ppm": 130 + 210 * exp(-6 * load) + 1500 * richness**3,
            "hc_ppm": 110 + 170 * exp(-3 * load),
            "nox_ppm": diesel.nox * (140 + 960 * load) * (1400 / max(rpm, 1000)) ** 0.6,
            "co2_percent": 14.6 * richness,
            "o2_percent": 20.9 * (1 - 0.96 * richness),
            "k": diesel.smoke * (0.04 + 1.9 * richness**3),
            "intake_c": diesel.intake_c,
            "pressure_kpa": diesel.pressure_kpa,
            "humidity_g_kg": 8.5,
        }

    def step(self, dt_s: float) -> None:
        if self._steps % _STEPS_PER_UPDATE:
            return
        dt_s *= _STEPS_PER_UPDATE
        if not self._prompted:
            self._set_rpm, load = self._routine.at(self.time_s)
            self._set_nm = load * full_load_nm(self._set_rpm)
        self._rpm += (self._set_rpm - self._rpm) * dt_s / _BRAKE_S
        self._torque_nm += (self._set_nm - self._torque_nm) * dt_s / _BRAKE_S
        # The engine wanders slowly, so that polled readings are correlated in time, as they are on a real bench.
        self._wander += -self._wander * dt_s / _WANDER_S + self._random.gauss(0, sqrt(2 * dt_s / _WANDER_S))
        hunting = 150 * sin(self.time_s / 3) if self._mode == self.diesel.hunts_in_mode else 0.0
        now = self.steady_state(self._rpm + 1.5 * self._wander + hunting, self._torque_nm * (1 + 0.002 * self._wander))
        self.true = now | {name: self.true[name] + (now[name] - self.true[name]) * dt_s / _GAS_S for name in _GASES}

    def value(self, quantity: str) -> float:
        self._routine.polled(self.time_s)
        if quantity == "n":
            return opacity(self.value("k"))
        true = self.true[quantity]
        return true + self._sensor.gauss(0, _NOISE.get(quantity, 0.004 * true))

    def see(self, view: Mapping[str, Any]) -> bool | str | None:
        prompt = view["prompt"]
        if view["state"] == "set_point":
            facts = prompt["params"]
            self._mode, self._set_rpm = facts["mode"], facts["rpm"]
            most_nm = max(0.0, full_load_nm(self._set_rpm))
            self._set_nm = min(most_nm, facts.get("torque_nm", most_nm if "full_load" in prompt["code"] else 0.0))
        if prompt != self._asked[0]:
            self._asked = (prompt, self.time_s)
        if not view["confirm"] or self.time_s - self._asked[1] < _READING_S:
            return None
        if view["state"] == "engine_data":
            return str(ENGINE_DATA[prompt["code"].removeprefix("prompt.")])
        return f"{self._read_by_eye(prompt['params']['quantity']):.2f}" if view["asks_value"] else True

    def _read_by_eye(self, quantity: str) -> float:
        dose = {"fuel_dose_g": _DOSE_G, "fuel_time_s": 3.6 * _DOSE_G / self.true["fuel_kg_h"]}
        return dose[quantity] if quantity in dose else self.value(quantity)
