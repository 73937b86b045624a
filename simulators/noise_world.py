"""A vehicle in a noise test: its engine, its exhaust, the yard around it, and an operator with a calibrator.

There are two microphones. The meter's suffers every `Mishap`. The other stands where it should in a quiet yard, and
gives the truth.
"""

import math
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from random import Random
from typing import Any

from .engine import Engine
from .sound import AudibleWorld, Microphone, exhaust_db
from .tachometer import SpeedSensor, Tachometer
from .world import STEP_S

_CALIBRATOR_DB = 94.0
_CALIBRATOR_ON = {"calibrator_on": True, "microphone": False, "calibrator_again": True}  # by the prompt
_ENGINE_ON = {"microphone": False, "start_engine": True, "calibrator_again": False}
_READING_S = 0.7
_REACTION_S = 0.25
_PROMPTED_REST_S = 4.0
_GIVES_UP_S = 6.0  # on finding the speed
_OVERSHOOT_S = 1.4
_BARK_S = 0.04
_QUIET_YARD_DB = 48.0
_BAND = 0.03  # of the target speed
_FLUTTER_S = 0.1
_HIGHEST_IDLE = 0.6  # of the target speed


class Effect(Enum):
    SOUND = auto()  # another source, of `db`
    FAN = auto()  # likewise, but it is the vehicle's own, and so part of the truth
    MUFFLE = auto()  # the microphone is knocked away or covered, and loses `db`
    FREEZE = auto()  # the meter stands still
    WILD = auto()  # one reading is `db`
    CALIBRATOR = auto()  # it is on the microphone


class Cue(Enum):
    BEGINNING = auto()
    ENGINE_START = auto()
    PRESS = auto()
    RELEASE = auto()


@dataclass(frozen=True)
class Mishap:
    """It begins `after_s` after its cue. `run` says which press or release that is, and None means every one."""

    effect: Effect
    cue: Cue
    after_s: float
    db: float = 0.0
    lasts_s: float = math.inf
    run: int | None = None


DOOR = Mishap(Effect.SOUND, Cue.RELEASE, 3.0, 103.0, lasts_s=0.03, run=1)


@dataclass(frozen=True)
class Driver:
    """The last three time an operator who has no prompts to follow."""

    travel_s: float = 1.5  # of the pedal
    overshoot: float = 0.0  # as a part of the target speed
    stopped_s: float = 6.0
    pressed_s: float = 4.5
    resting_s: float = 5.0


@dataclass(frozen=True)
class Make:
    """What a vehicle's papers say, and how its engine idles. The default is a diesel car."""

    rated_rpm: float = 4000.0
    idle_rpm: tuple[float, float] = (620.0, 820.0)  # each vehicle's lies between these
    engine: str = "turbocharged"
    category: str = "M1"


@dataclass(frozen=True)
class Vehicle:
    level_db: Callable[[int], float]  # at the target speed, by the run's number
    scatter_db: float = 0.3
    background_db: float = 48.0
    wobble: Callable[[int], float] = lambda _: 0.008  # of the foot, as a part of the target speed
    top_db: float = 130.0  # of the meter's range
    drift_db: float = 0.1  # of the meter, by the second calibration
    idle_under_db: float | None = None  # how much quieter it idles; None is as its speed gives
    fast_idle: float = 1.0  # a cold engine starts at this many times its idle speed, and slows over `warms_in_s`
    warms_in_s: float = 25.0
    spin_up_s: float = 1.35
    bark_db: float | None = 5.0  # over the run's level: the exhaust barks as the fuel is cut
    bark_after_s: float = 0.15
    flutter_db: float = 0.0  # the scatter of its sound from one moment to the next
    clips_at_db: float = math.inf  # the meter's limit, of which it says nothing
    is_heard: bool = True  # False: the speed is this vehicle's, and the microphone is at another, which idles
    driver: Driver = field(default_factory=Driver)
    sensor: SpeedSensor = field(default_factory=SpeedSensor)
    mishaps: tuple[Mishap, ...] = (DOOR,)
    make: Make = field(default_factory=Make)


@dataclass
class TrueRun:
    """The highest levels of one run, each over its run-down too."""

    from_press_db: float = 0.0
    from_hold_db: float = 0.0
    from_last_second_db: float = 0.0


class NoiseWorld(AudibleWorld):
    def __init__(self, vehicle: Vehicle, seed: int, target_rpm: float, governed_rpm: float, *, prompted: bool) -> None:
        super().__init__()
        self.vehicle = vehicle
        self.target_rpm = target_rpm
        self._prompted = prompted
        self._random = Random(seed)
        self._idle_rpm = min(self._random.uniform(*vehicle.make.idle_rpm), _HIGHEST_IDLE * target_rpm)
        self.engine = Engine(self._idle_rpm, governed_rpm, vehicle.spin_up_s, running=False)
        self.tachometer = Tachometer(vehicle.sensor, seed, self._idle_rpm * vehicle.fast_idle)
        self.microphone.top_db = vehicle.top_db
        self.microphone.clips_at_db = vehicle.clips_at_db
        self.true_runs: list[TrueRun] = []
        self._true_microphone = Microphone()
        self._last_second: deque[float] = deque(maxlen=round(1 / STEP_S))  # of the hold
        self._run_db = vehicle.level_db(1)
        self._flutter = (0.0, 0.0)  # until when this many decibels are added
        self._calibrating = self._down = False
        self._started_s: float | None = None
        self._changed_s = 0.0  # when the pedal last went down or came up
        self._change_at_s = math.inf if prompted else vehicle.driver.stopped_s + vehicle.driver.resting_s
        self._asked: tuple[str, float] = ("", 0.0)
        self._mishaps: list[tuple[float, Mishap]] = []  # with when each begins
        self._wild_db: float | None = None
        self._cue(Cue.BEGINNING)

    @property
    def true_peaks(self) -> list[float]:
        """Of each run, from the press to idle."""
        return [run.from_press_db for run in self.true_runs]

    def step(self, dt_s: float) -> None:
        now_s, engine = self.time_s, self.engine
        if not self._prompted:
            engine.running = now_s >= self.vehicle.driver.stopped_s
        if engine.running and self._started_s is None:
            self._started_s = now_s
            self._cue(Cue.ENGINE_START)
        if now_s >= self._change_at_s:
            self._move_foot(now_s)
        since_s = round(now_s - self._changed_s, 6)
        self._drive(since_s)
        engine.step(dt_s)
        self.tachometer.step(engine.rpm, dt_s, fuelled=engine.fuel > 0 or not engine.running)
        self._hear(dt_s, since_s)
        self._note_truth()

    def value(self, quantity: str) -> float:
        if quantity == "level_db" and self._wild_db is not None:
            wild_db, self._wild_db = self._wild_db, None
            return wild_db
        return {"rpm": self.tachometer.rpm, "level_db": self.microphone.level_db, "oil_c": self.engine.oil_c}[quantity]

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
        rested = self.time_s - self._changed_s > _PROMPTED_REST_S
        if state == "release" if self._down else state == "rev_up" and rested:
            self._change_at_s = min(self._change_at_s, self.time_s + _REACTION_S)
        return view["confirm"] and self.time_s - self._asked[1] >= (3 if state == "start_engine" else 1) * _READING_S

    def _cue(self, cue: Cue) -> None:
        due = (each for each in self.vehicle.mishaps if each.cue is cue and each.run in (None, len(self.true_runs)))
        self._mishaps += [(round(self.time_s + each.after_s, 6), each) for each in due]

    def _move_foot(self, now_s: float) -> None:
        self._down = not self._down
        self._changed_s = now_s
        if self._down:
            self.true_runs.append(TrueRun())
            self._run_db = self._random.gauss(self.vehicle.level_db(len(self.true_runs)), self.vehicle.scatter_db)
        else:
            self.true_runs[-1].from_last_second_db = max(self._last_second, default=0.0)
        self._cue(Cue.PRESS if self._down else Cue.RELEASE)
        driver = self.vehicle.driver
        if self._prompted:
            self._change_at_s = now_s + _GIVES_UP_S if self._down else math.inf
        else:
            lasts_s = driver.pressed_s if self._down else driver.resting_s
            self._change_at_s = now_s + lasts_s + self._random.uniform(0, 0.4)

    def _drive(self, since_s: float) -> None:
        vehicle, engine, driver = self.vehicle, self.engine, self.vehicle.driver
        coldness = max(0.0, 1 - (self.time_s - (self._started_s or 0.0)) / vehicle.warms_in_s)
        engine.idle_rpm = self._idle_rpm * (1 + (vehicle.fast_idle - 1) * coldness)
        if not self._down:
            engine.pedal = 0.0
            return
        too_far = max(0.0, 1 - abs(since_s - driver.travel_s) / _OVERSHOOT_S)
        part = 1 + vehicle.wobble(len(self.true_runs)) * math.sin(5 * since_s) + driver.overshoot * too_far**2
        pedal = (part * self.target_rpm - engine.idle_rpm) / (engine.governed_rpm - engine.idle_rpm)
        engine.pedal = pedal * min(1.0, since_s / driver.travel_s)

    def _exhaust_db(self, rpm: float) -> float:
        """The idle is as loud in every run. Between it and the run's level, the sound follows the speed's logarithm."""
        vehicle = self.vehicle
        idle_db = exhaust_db(self._idle_rpm, self.target_rpm, vehicle.level_db(1))
        if vehicle.idle_under_db is not None:
            idle_db = vehicle.level_db(1) - vehicle.idle_under_db
        if rpm <= self._idle_rpm:
            return exhaust_db(rpm, self._idle_rpm, idle_db)
        part = math.log(rpm / self._idle_rpm) / math.log(self.target_rpm / self._idle_rpm)
        return idle_db + part * (self._run_db - idle_db)

    def _hear(self, dt_s: float, since_s: float) -> None:
        vehicle, now_s = self.vehicle, round(self.time_s, 6)
        if vehicle.flutter_db and now_s >= self._flutter[0]:
            self._flutter = (now_s + _FLUTTER_S, self._random.gauss(0, vehicle.flutter_db))
        own = [self._exhaust_db(self.engine.rpm) + self._flutter[1]]
        barks = self.true_runs and not self._down and 0 <= round(since_s - vehicle.bark_after_s, 6) < _BARK_S
        if barks and vehicle.bark_db is not None:
            own.append(self._run_db + vehicle.bark_db)
        self._mishaps = [(from_s, each) for from_s, each in self._mishaps if now_s < round(from_s + each.lasts_s, 6)]
        effects = [(each.effect, each.db) for from_s, each in self._mishaps if from_s <= now_s]
        own += [level_db for effect, level_db in effects if effect is Effect.FAN]
        self._true_microphone.step(dt_s, _QUIET_YARD_DB, *own)
        if not vehicle.is_heard:
            own = [self._exhaust_db(min(self.engine.rpm, self._idle_rpm)) + self._flutter[1]]
        lost_db = sum(level_db for effect, level_db in effects if effect is Effect.MUFFLE)
        heard = [vehicle.background_db, *(level_db - lost_db for level_db in own)]
        self.microphone.frozen = False
        for effect, level_db in effects:
            if effect is Effect.SOUND:
                heard.append(level_db)
            elif effect is Effect.FREEZE:
                self.microphone.frozen = True
            elif effect is Effect.WILD:
                self._wild_db = level_db
        sealed = self._calibrating or any(effect is Effect.CALIBRATOR for effect, _ in effects)
        self.microphone.step(dt_s, *([_CALIBRATOR_DB] if sealed else heard))

    def _note_truth(self) -> None:
        rpm = self.engine.rpm
        if not self.true_runs or not (self._down or rpm > 1.05 * self.engine.idle_rpm):
            return
        run, level_db = self.true_runs[-1], self._true_microphone.level_db
        run.from_press_db = max(run.from_press_db, level_db)
        run.from_hold_db = max(run.from_hold_db, level_db)
        if not self._down:
            run.from_last_second_db = max(run.from_last_second_db, level_db)
        elif abs(rpm / self.target_rpm - 1) <= _BAND:
            self._last_second.append(level_db)
        else:
            run.from_hold_db = 0.0
            self._last_second.clear()


def wild_reading(level_db: float, after_press_s: float, run: int | None) -> Mishap:
    return Mishap(Effect.WILD, Cue.PRESS, after_press_s, level_db, lasts_s=STEP_S, run=run)
