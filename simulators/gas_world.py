"""A petrol car in an idle-gas test: its engine, its operator, the probe, and the analyser at the end of the hose."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import exp, inf, sin
from random import Random
from typing import Any, NamedTuple

from .routine import Routine
from .tachometer import SpeedSensor, Tachometer
from .world import STEP_S, World

_AIR = {"co_percent": 0.0, "hc_ppm": 0.0, "co2_percent": 0.04, "o2_percent": 20.9, "nox_ppm": 0.0}
_NOISE = {"co_percent": 0.003, "hc_ppm": 0.8, "co2_percent": 0.03, "o2_percent": 0.01, "nox_ppm": 1.0}
_ENGINE_S = 0.6  # a time constant
_STEPS_AT_ONCE = 5  # nothing here is quick, so the world moves only at every fifth step
_LIGHT_OFF_SPREAD_S = 8.0
_WILD_HC_PPM = 900.0
_GOOD_TACHOMETER = SpeedSensor(noise_rpm=8.0)
_RAISED = {"precondition": True, "to_idle": False, "read_idle": False, "to_raised": True, "read_raised": True}
_READING_S = 2.0  # the operator's time over a question
_ROUTINE = ((5.0, False), (135.0, True), (45.0, False), (45.0, True))  # without prompts: how long, and whether raised


class Moment(NamedTuple):
    """A time in the test. Hold 1 is preconditioning, 2 is idle, and 3 is raised idle."""

    hold: int
    after_s: float


@dataclass(frozen=True)
class Analyser:
    """The default is a good one. Each mapping is by quantity."""

    reads_air: bool = True  # it has channels of CO2 and O2
    hose_s: float = 3.0  # a delay
    response_s: float = 1.5  # a time constant
    noise: float = 1.0  # as a multiple of the usual
    offsets: Mapping[str, float] = field(default_factory=dict)  # a wrong zero, or HC that hangs up in the hose
    tops: Mapping[str, float] = field(default_factory=dict)  # where its ranges end
    tops_declared: bool = False  # in the station file
    freezes_at: Moment | None = None
    wild_every_s: float = inf  # one reading of HC is far too high


@dataclass(frozen=True)
class Car:
    limit_class: str
    idle: tuple[float, float]  # CO in %, and HC in ppm
    raised: tuple[float, float]
    carburettor: bool = False
    hunting: float = 0.0  # the mixture swings by this part of itself
    air_drawn_in: float = 0.0  # as a part of the sample
    speed_sensor: bool = True
    cylinders: int = 4
    carbon_percent: float = 14.9  # the CO2 of its fuel, burnt completely
    cold: tuple[float, float] | None = None  # its CO and HC until the catalyst lights off
    lights_off_at_s: float = 60.0
    slips_at: Moment | None = None  # when the probe begins to draw that air; None is from the start
    put_back_after_s: float = inf
    analyser: Analyser = Analyser()
    tachometer: SpeedSensor = _GOOD_TACHOMETER


class GasWorld(World):
    def __init__(
        self,
        car: Car,
        seed: int,
        idle_rpm: float,
        raised_rpm: float,
        *,
        prompted: bool,
        routine: Sequence[tuple[float, bool]] = _ROUTINE,
        probe_in_at_s: float = 0.0,
    ) -> None:
        """An operator who is not `prompted` keeps to the `routine`, and puts the probe in at `probe_in_at_s`."""
        super().__init__()
        self.car = car
        self._prompted = prompted
        random = Random(seed)
        self._sensor = Random(seed + 1)
        self._idle_rpm = idle_rpm + random.uniform(-40, 40)
        self._raised_rpm = raised_rpm + random.uniform(-40, 40)
        self.rpm = self._idle_rpm
        self.raised = False
        self._tachometer = Tachometer(car.tachometer, seed, self._idle_rpm)
        self._tachometer.step(self.rpm, STEP_S)
        self._probe_in_at_s = inf if prompted else probe_in_at_s
        self._routine = Routine(routine)
        self._holds_began_s = [0.0]  # each change of the pedal begins a hold
        self._hose = deque([_AIR] * round(car.analyser.hose_s / STEP_S / _STEPS_AT_ONCE))
        self._cell = dict(_AIR)
        self._shown: dict[str, float] = {}
        self._wild_at_s = car.analyser.wild_every_s
        self._asked: tuple[str, float] = ("", 0.0)

    def step(self, dt_s: float) -> None:
        if self._steps % _STEPS_AT_ONCE:
            return
        dt_s *= _STEPS_AT_ONCE
        if not self._prompted:
            self.raised = self._routine.at(self.time_s)
        if self.raised == (len(self._holds_began_s) % 2 == 1):
            self._holds_began_s.append(self.time_s)
        self.rpm += ((self._raised_rpm if self.raised else self._idle_rpm) - self.rpm) * dt_s / _ENGINE_S
        self._tachometer.step(self.rpm, dt_s)
        self._hose.append(self._sample() if self.time_s >= self._probe_in_at_s else _AIR)
        for quantity, value in self._hose.popleft().items():
            self._cell[quantity] += (value - self._cell[quantity]) * dt_s / self.car.analyser.response_s

    def value(self, quantity: str) -> float:
        self._routine.polled(self.time_s)
        analyser = self.car.analyser
        if quantity == "rpm":
            return self._tachometer.rpm if self.car.speed_sensor else 0.0
        if quantity == "lambda":  # the balance of oxygen, without the fuel's hydrogen
            carbon = self._cell["co2_percent"] + self._cell["co_percent"]
            return min(9.999, 1 + (self._cell["o2_percent"] - self._cell["co_percent"] / 2) / (1.42 * carbon))
        if analyser.freezes_at and self._since_s(analyser.freezes_at) >= 0 and quantity in self._shown:
            return self._shown[quantity]
        shown = max(0.0, self._cell[quantity] + self._sensor.gauss(0, analyser.noise * _NOISE[quantity]))
        if quantity == "hc_ppm" and self.time_s >= self._wild_at_s:
            self._wild_at_s = self.time_s + analyser.wild_every_s
            shown += _WILD_HC_PPM
        self._shown[quantity] = min(shown + analyser.offsets.get(quantity, 0.0), analyser.tops.get(quantity, inf))
        return self._shown[quantity]

    def see(self, view: Mapping[str, Any]) -> bool | None:
        state = view["state"]
        self.raised = _RAISED.get(state, False)
        if state in _RAISED or state == "probe_in":
            self._probe_in_at_s = min(self._probe_in_at_s, self.time_s + _READING_S)
        if state != self._asked[0]:
            self._asked = (state, self.time_s)
        return view["confirm"] and self.time_s - self._asked[1] >= _READING_S

    def _since_s(self, moment: Moment) -> float:
        """Negative until the moment comes."""
        if moment.hold >= len(self._holds_began_s):
            return -inf
        return self.time_s - self._holds_began_s[moment.hold] - moment.after_s

    def _sample(self) -> dict[str, float]:
        car = self.car
        part = (self.rpm - self._idle_rpm) / (self._raised_rpm - self._idle_rpm)
        swing = 1 + car.hunting * sin(self.time_s)
        co, hc = (swing * (low + part * (high - low)) for low, high in zip(car.idle, car.raised, strict=True))
        if car.cold:
            unlit = 1 / (1 + exp(min(50.0, (self.time_s - car.lights_off_at_s) / _LIGHT_OFF_SPREAD_S)))
            co += unlit * (car.cold[0] - co)
            hc += unlit * (car.cold[1] - hc)
        co2 = car.carbon_percent - 0.7 * co
        gas = {"co_percent": co, "hc_ppm": hc, "co2_percent": co2, "o2_percent": 0.3, "nox_ppm": 60.0}
        slipped = car.slips_at is None or 0 <= self._since_s(car.slips_at) < car.put_back_after_s
        air = car.air_drawn_in if slipped else 0.0
        return {name: value + air * (_AIR[name] - value) for name, value in gas.items()}
