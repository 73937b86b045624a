"""A diesel in a particle number test: its engine, its operator, the probe, and the counter at the end of the hose."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from math import exp, inf, sqrt
from random import Random
from typing import Any

from .routine import Routine
from .tachometer import SpeedSensor, Tachometer
from .world import STEP_S, World

_STEPS_AT_ONCE = 10  # nothing here is quick, so the world moves only at every tenth step
_ENGINE_S = 0.4  # a time constant
_RAISED_RPM = 2000.0
_WANDER_S = 8.0  # the time over which the exhaust's count wanders
_HOSE_S = 1.5
_READING_S = 1.5  # the operator's time over a question
_PLUME_SHARE = 0.05
_WILD_COUNT = 4e7
_GOOD_TACHOMETER = SpeedSensor(noise_rpm=8.0)
# Without prompts: how long, whether the probe is in, and whether the pedal is down.
_BEFORE_THE_RISE = ((14.0, (False, False)), (29.0, (True, False)))
_RISE = (3.0, (True, True))
_AFTER_THE_RISE = (300.0, (True, False))


@dataclass(frozen=True)
class Counter:
    """The default is a good one. Each time is from the start of the first phase."""

    response_s: float = 1.2  # a time constant
    noise: float = 0.03  # as a part of the count
    step: float = 1.0
    gain: float = 1.0
    top: float = inf
    top_declared: bool = False  # in the station file
    freezes_at_s: float = inf
    dies_at_s: float = inf
    wild_at_s: float = inf  # one reading is far too high


@dataclass(frozen=True)
class Diesel:
    """Counts are per cm³. Each time is from the start of the first phase, and may be before it only as `-inf`."""

    count: float  # at idle
    room: float = 8000.0
    wander: float = 0.05  # as a part of the count
    puff: float = 4.0  # the count is so many times higher with the pedal down
    slips_at_s: float = inf
    exhaust_left: float = 0.0  # the part of the sample that is exhaust once the probe has slipped
    put_back: bool = False  # when the operator is asked to
    stalls_at_s: float = inf  # for five seconds
    pedal_at_s: float = inf  # likewise
    out_at_s: float = inf  # likewise, the probe is out of the tailpipe
    plume_until_s: float = -inf  # until then the probe lies in the plume, and draws a twentieth of exhaust
    counter: Counter = Counter()
    tachometer: SpeedSensor = _GOOD_TACHOMETER


class ParticleWorld(World):
    def __init__(self, diesel: Diesel, seed: int, idle_rpm: float, *, prompted: bool, rises: bool = True) -> None:
        """An operator who is not `prompted` keeps to the timetable of an unattended test, with a rise if it `rises`."""
        super().__init__()
        self.diesel = diesel
        self._prompted = prompted
        self._random = Random(seed)
        self._sensor = Random(seed + 1)
        self._idle_rpm = idle_rpm + self._random.uniform(-40, 40)
        self._rpm = self._idle_rpm
        self._tachometer = Tachometer(diesel.tachometer, seed, self._idle_rpm)
        self._tachometer.step(self._rpm, STEP_S)
        self._routine = Routine([*_BEFORE_THE_RISE, *([_RISE] if rises else []), _AFTER_THE_RISE])
        self._probe_in = False
        self._pressed = False
        self._mended = False
        self._phases_from_s = inf if prompted else 65.0 if rises else 40.0
        self._wander = 0.0
        self._hose = deque([diesel.room] * round(_HOSE_S / STEP_S / _STEPS_AT_ONCE))
        self._cell = diesel.room
        self._shown = diesel.room
        self._was_wild = False
        self._asked: tuple[str, float] = ("", 0.0)

    def step(self, dt_s: float) -> None:
        if self._steps % _STEPS_AT_ONCE:
            return
        dt_s *= _STEPS_AT_ONCE
        diesel = self.diesel
        if not self._prompted:
            self._probe_in, self._pressed = self._routine.at(self.time_s)
        pressed = self._pressed or self._lately(diesel.pedal_at_s)
        wanted_rpm = 0.0 if self._lately(diesel.stalls_at_s) else _RAISED_RPM if pressed else self._idle_rpm
        self._rpm += (wanted_rpm - self._rpm) * dt_s / _ENGINE_S
        self._tachometer.step(self._rpm, dt_s)
        kept = exp(-dt_s / _WANDER_S)
        self._wander = kept * self._wander + self._random.gauss(0, diesel.wander * sqrt(1 - kept**2))
        self._hose.append(self._sample())
        arrived = self._hose.popleft()
        self._cell += ((0.0 if self._past(diesel.counter.dies_at_s) else arrived) - self._cell) * (
            dt_s / diesel.counter.response_s
        )

    def value(self, quantity: str) -> float:
        self._routine.polled(self.time_s)
        counter = self.diesel.counter
        if quantity == "rpm":
            return self._tachometer.rpm
        if self._past(counter.wild_at_s) and not self._was_wild:
            self._was_wild = True
            return _WILD_COUNT
        if not self._past(counter.freezes_at_s):
            count = counter.gain * self._cell * self._sensor.lognormvariate(0, counter.noise)
            self._shown = min(counter.top, counter.step * round(count / counter.step))
        return self._shown

    def see(self, view: Mapping[str, Any]) -> bool | None:
        state = view["state"]
        if state != self._asked[0]:
            self._asked = (state, self.time_s)
        has_read = self.time_s - self._asked[1] >= _READING_S
        self._pressed = state == "raise_speed"
        if state == "count_exhaust":
            self._phases_from_s = min(self._phases_from_s, self.time_s)
        elif state == "probe_to_room":
            self._probe_in = False
        elif state == "probe_in" and has_read:
            self._probe_in = True
            self._mended = self.diesel.put_back and self._past(self.diesel.slips_at_s)
        return bool(view["confirm"]) and has_read

    def _past(self, after_s: float) -> bool:
        return self.time_s - self._phases_from_s >= after_s

    def _lately(self, after_s: float) -> bool:
        return self._past(after_s) and not self._past(after_s + 5)

    def _sample(self) -> float:
        diesel = self.diesel
        raised = max(0.0, (self._rpm - self._idle_rpm) / (_RAISED_RPM - self._idle_rpm))
        exhaust = diesel.count * exp(self._wander) * (1 + raised * (diesel.puff - 1))
        share = min(1.0, self._rpm / self._idle_rpm) if self._probe_in else 0.0
        if self._past(diesel.slips_at_s) and not self._mended:
            share *= diesel.exhaust_left
        if self._lately(diesel.out_at_s):
            share = 0.0
        if not self._past(diesel.plume_until_s):
            share *= _PLUME_SHARE
        return diesel.room + share * (exhaust - diesel.room)
