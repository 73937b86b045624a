"""A speed sensor as workshops have them: noisy, late, and now and then wrong.

A world steps its `Tachometer` with the engine's true speed, and gives `rpm` to whoever asks. All chance is drawn in
`step`, so the reading is the same however often it is polled.

    sensor = SpeedSensor(glitches=(Glitch(Slip.ZERO, Phase.TOP),))
    tachometer = Tachometer(sensor, seed=1, idle_rpm=700)
    tachometer.step(engine.rpm, dt_s, fuelled=engine.fuel > 0)

A glitch is tied to a phase of a rev, which the tachometer reads from the true speed: idle, rise, top, fall, and
idle again. Its faults apply in the order of a real chain: the pick-up, then the delay, then the refresh.
"""

import math
from collections import deque
from collections.abc import Container
from dataclasses import dataclass
from enum import StrEnum
from random import Random

_OFF_IDLE_RATIO = 1.3
_STEADY_RPM_PER_S = 150.0
_FALLEN_RATIO = 0.85  # of the rev's highest speed, which is lower than a governor's overshoot settles
_BURST_RATIO, _BURST_HOLD_S = (1.3, 3.5), 0.1


class Slip(StrEnum):
    """What a clip-on pick-up does when it misses pulses, or counts too many."""

    ZERO = "zero"
    HALF = "half"
    DOUBLE = "double"
    BURST = "burst"  # wild high values, each unlike the last


class Phase(StrEnum):
    IDLE = "idle"
    RISE = "rise"
    TOP = "top"
    FALL = "fall"


_FACTORS = {Slip.ZERO: 0.0, Slip.HALF: 0.5, Slip.DOUBLE: 2.0}
_BEGINS_WITHIN_S = {Phase.IDLE: (0.5, 4.5), Phase.RISE: (0.0, 0.4), Phase.TOP: (0.1, 0.9), Phase.FALL: (0.0, 0.5)}


@dataclass(frozen=True)
class Glitch:
    slip: Slip
    phase: Phase
    lasts_s: tuple[float, float] = (0.2, 1.0)  # drawn between these
    chance: float = 1.0  # in each rev
    revs: Container[int] | None = None  # counted from 1, the idle before the first being 0; None is every one


@dataclass(frozen=True)
class SpeedSensor:
    """The default is a good sensor."""

    noise_rpm: float = 6.0
    glitches: tuple[Glitch, ...] = ()
    silent_on_overrun: bool = False  # a clamp on an injector pipe feels nothing while the fuel is cut
    refresh_hz: float | None = None  # OBD gives 2-5; the last value stands in between
    unevenness: float = 0.0  # each interval between refreshes is longer or shorter by up to this part
    late_s: float = 0.0
    dies_at_s: float = math.inf
    sticks_when_dead: bool = False  # it keeps its last value, rather than reading 0
    factor: float = 1.0  # as when it is set for the wrong number of cylinders


def obd(refresh_hz: float = 3.0, late_s: float = 0.5, unevenness: float = 0.4) -> SpeedSensor:
    """The engine's own control unit, which is exact but slow."""
    return SpeedSensor(noise_rpm=2.0, refresh_hz=refresh_hz, unevenness=unevenness, late_s=late_s)


class Tachometer:
    def __init__(self, sensor: SpeedSensor, seed: int, idle_rpm: float) -> None:
        self.sensor = sensor
        self.rpm = 0.0  # what it shows
        self.refreshes = 0  # a logger that writes a row for each new value watches this
        self.phase = Phase.IDLE
        self.revs = 0
        self._random = Random(f"tachometer {seed}")
        self._off_idle_rpm = _OFF_IDLE_RATIO * idle_rpm
        self._time_s = 0.0
        self._true_rpm = 0.0
        self._highest_rpm = 0.0  # of this rev
        self._slips: list[tuple[float, float, Slip]] = []  # when each begins and ends
        self._burst = (0.0, 1.0)  # until when this factor holds
        self._on_the_way: deque[float] = deque()
        self._refresh_at_s = 0.0
        self._enter(Phase.IDLE)

    def step(self, true_rpm: float, dt_s: float, *, fuelled: bool | None = None) -> None:
        """Where the world does not say whether fuel is injected, a falling speed means that it is not."""
        sensor = self.sensor
        self._time_s += dt_s
        rpm_per_s = (true_rpm - self._true_rpm) / dt_s
        self._true_rpm = true_rpm
        if sensor.glitches:
            self._follow_phase(true_rpm, rpm_per_s)
        picked_up_rpm = true_rpm * sensor.factor * (self._slip_factor() if self._slips else 1.0)
        if sensor.silent_on_overrun and not (rpm_per_s > -2 * _STEADY_RPM_PER_S if fuelled is None else fuelled):
            picked_up_rpm = 0.0
        self._on_the_way.append(picked_up_rpm)
        arrived = len(self._on_the_way) > sensor.late_s / dt_s
        arrived_rpm = self._on_the_way.popleft() if arrived else self._on_the_way[0]
        if self._time_s >= self._refresh_at_s:
            self._refresh(arrived_rpm)

    def _refresh(self, rpm: float) -> None:
        sensor = self.sensor
        self.refreshes += 1
        if sensor.refresh_hz:
            stretch = 1 + sensor.unevenness * self._random.uniform(-1, 1)
            self._refresh_at_s = self._time_s + stretch / sensor.refresh_hz
        if self._time_s < sensor.dies_at_s:
            self.rpm = rpm and max(0.0, rpm + self._random.gauss(0, sensor.noise_rpm))
        elif not sensor.sticks_when_dead:
            self.rpm = 0.0

    def _follow_phase(self, rpm: float, rpm_per_s: float) -> None:
        self._highest_rpm = max(self._highest_rpm, rpm)
        if rpm < self._off_idle_rpm:
            if self.phase is not Phase.IDLE:
                self._enter(Phase.IDLE)
        elif self.phase is Phase.IDLE:
            self.revs += 1
            self._highest_rpm = rpm
            self._enter(Phase.RISE)
        elif self.phase is Phase.RISE and rpm_per_s < _STEADY_RPM_PER_S:
            self._enter(Phase.TOP)
        elif self.phase is Phase.TOP and rpm < _FALLEN_RATIO * self._highest_rpm:
            self._enter(Phase.FALL)

    def _enter(self, phase: Phase) -> None:
        self.phase = phase
        for glitch in self.sensor.glitches:
            applies = glitch.phase is phase and (glitch.revs is None or self.revs in glitch.revs)
            if applies and self._random.random() < glitch.chance:
                begins_s = self._time_s + self._random.uniform(*_BEGINS_WITHIN_S[phase])
                self._slips.append((begins_s, begins_s + self._random.uniform(*glitch.lasts_s), glitch.slip))

    def _slip_factor(self) -> float:
        self._slips = [each for each in self._slips if each[1] > self._time_s]
        slip = next((slip for begins_s, _, slip in self._slips if begins_s <= self._time_s), None)
        if slip is not Slip.BURST:
            return _FACTORS[slip] if slip else 1.0
        if self._time_s >= self._burst[0]:
            self._burst = (self._time_s + _BURST_HOLD_S, self._random.uniform(*_BURST_RATIO))
        return self._burst[1]
