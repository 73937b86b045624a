"""A vehicle in a noise test: its engine, its exhaust, the yard around it, and an operator with a calibrator."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

from .engine import Engine
from .sound import AudibleWorld, exhaust_db

_CALIBRATOR_DB = 94.0
_CALIBRATOR_ON = {"calibrator_on": True, "microphone": False, "calibrator_again": True}  # by the prompt
_ENGINE_ON = {"microphone": False, "start_engine": True, "calibrator_again": False}
_READING_S, _REACTION_S, _PEDAL_TRAVEL_S = 0.7, 0.25, 1.5
_STOPPED_S, _PRESSED_S, _RESTING_S = 6.0, 4.5, 5.0  # when there are no prompts to follow
_GIVES_UP_S = 6.0  # on finding the speed
_BARK_S, _BARK_DB = (0.15, 0.19), 5.0  # after the release: the exhaust barks as the fuel is cut
_DOOR_AFTER_S, _DOOR_S, _DOOR_DB = 3.0, 0.03, 103.0  # after the first run, somebody slams a door


@dataclass(frozen=True)
class Vehicle:
    level_db: Callable[[int], float]  # at the target speed, by the run's number
    scatter_db: float = 0.3
    background_db: float = 48.0
    wobble: Callable[[int], float] = lambda _: 0.008  # of the foot, as a part of the target speed
    top_db: float = 130.0  # of the meter's range
    drift_db: float = 0.1  # of the meter, by the second calibration


class NoiseWorld(AudibleWorld):
    def __init__(self, vehicle: Vehicle, seed: int, target_rpm: float, governed_rpm: float, *, prompted: bool) -> None:
        super().__init__()
        self.vehicle, self.target_rpm, self._prompted = vehicle, target_rpm, prompted
        self._random = Random(seed)
        self._sensor = Random(seed + 1)  # apart, so that polling more often does not change the vehicle
        idle_rpm = min(self._random.uniform(620, 820), target_rpm / 2)
        self.engine = Engine(idle_rpm=idle_rpm, governed_rpm=governed_rpm, running=False)
        self.microphone.top_db = vehicle.top_db
        self.true_peaks: list[float] = []  # of each run, from the press to idle
        self._run_db = vehicle.level_db(1)
        self._calibrating = self._down = False
        self._changed_s = 0.0  # when the pedal last went down or came up
        self._change_at_s = math.inf if prompted else _STOPPED_S + _RESTING_S
        self._asked: tuple[str, float] = ("", 0.0)

    def step(self, dt_s: float) -> None:
        now_s, engine = self.time_s, self.engine
        if not self._prompted:
            engine.running = now_s >= _STOPPED_S
        if now_s >= self._change_at_s:
            self._move_foot(now_s)
        since_s, runs = now_s - self._changed_s, len(self.true_peaks)
        wanted_rpm = self.target_rpm * (1 + self.vehicle.wobble(runs) * math.sin(5 * since_s))
        pedal = (wanted_rpm - engine.idle_rpm) / (engine.governed_rpm - engine.idle_rpm)
        engine.pedal = pedal * min(1.0, since_s / _PEDAL_TRAVEL_S) if self._down else 0.0
        engine.step(dt_s)
        self.microphone.step(dt_s, *self._sounds_db(0.0 if self._down or not runs else round(since_s, 6)))
        if runs and (self._down or since_s < 1.0):
            self.true_peaks[-1] = max(self.true_peaks[-1], self.microphone.level_db)

    def value(self, quantity: str) -> float:
        if quantity == "rpm":
            return self.engine.rpm and max(0.0, self.engine.rpm + self._sensor.gauss(0, 6))
        return {"level_db": self.microphone.level_db, "oil_c": self.engine.oil_c}[quantity]

    def see(self, view: Mapping[str, Any]) -> bool | None:
        state = view["state"]
        if state != self._asked[0]:
            self._asked = (state, self.time_s)
            self._calibrating = _CALIBRATOR_ON.get(state, self._calibrating)
            self.engine.running = _ENGINE_ON.get(state, self.engine.running)
            if state == "calibrator_again":
                self.microphone.error_db = self.vehicle.drift_db
        if state == "rev_up":
            self.target_rpm = view["prompt"]["params"]["target_rpm"]
        rested = self.time_s - self._changed_s > _DOOR_AFTER_S + 1
        if state == "release" if self._down else state == "rev_up" and rested:
            self._change_at_s = min(self._change_at_s, self.time_s + _REACTION_S)
        return view["confirm"] and self.time_s - self._asked[1] >= (3 if state == "start_engine" else 1) * _READING_S

    def _move_foot(self, now_s: float) -> None:
        self._down, self._changed_s = not self._down, now_s
        if self._down:
            self.true_peaks.append(0.0)
            self._run_db = self._random.gauss(self.vehicle.level_db(len(self.true_peaks)), self.vehicle.scatter_db)
        if self._prompted:
            self._change_at_s = now_s + _GIVES_UP_S if self._down else math.inf
        else:
            self._change_at_s = now_s + (_PRESSED_S if self._down else _RESTING_S) + self._random.uniform(0, 0.4)

    def _sounds_db(self, released_s: float) -> list[float]:
        if self._calibrating:
            return [_CALIBRATOR_DB]  # it seals the microphone
        sounds = [self.vehicle.background_db, exhaust_db(self.engine.rpm, self.target_rpm, self._run_db)]
        if _BARK_S[0] <= released_s < _BARK_S[1]:
            sounds.append(self._run_db + _BARK_DB)
        if len(self.true_peaks) == 1 and _DOOR_AFTER_S <= released_s < _DOOR_AFTER_S + _DOOR_S:
            sounds.append(_DOOR_DB)
        return sounds
