"""A diesel with no load: inertia, an all-speed governor, and a turbocharger whose lag makes the puff of smoke."""

import math
from dataclasses import dataclass

_FRICTION = 0.3  # of full torque, at the governed speed
_GOVERNOR_GAIN = 12.0  # full fuel from an error of 1/12 of the governed speed
_PUFF_GAIN = 2.2  # makes a standard meter's peak about equal to `soot_per_m`
_CLEAN_FUEL = 0.35  # there is air for this much without any boost
_OVERSHOOT_SETTLES_S = 0.35
_LIMITER_FUEL = 0.5  # between a rev limiter's cuts
_RELEASE_PUFF_S = 0.5
_FLARE_RPM, _FLARE_S = 450.0, 1.2  # above idle, as the engine starts


@dataclass(frozen=True)
class Quirks:
    """How a sound engine departs from the textbook. The default does not."""

    overshoot: float = 0.0  # of the governed speed, before the governor catches it
    hunting_rpm: float = 0.0  # either side of idle
    hunting_period_s: float = 2.0
    limiter_bounce: float = 0.0  # the fuel is cut at the top, until the speed has fallen by this part
    turbo_lag_s: float = 0.9
    release_puff: float = 0.0  # oil smoke as the pedal comes up, as a part of the soot
    fast_idle_rpm: float = 0.0  # above idle, when cold
    fast_idle_s: float = 30.0  # by when most of that has gone
    pedal_limits_fuel: bool = False  # as in a car, where half the pedal never gives full fuel


@dataclass
class Engine:
    idle_rpm: float = 700.0
    governed_rpm: float = 2600.0
    spin_up_s: float = 1.35  # from rest to the governed speed at full torque, without friction: its inertia
    oil_c: float = 84.0
    idle_smoke_per_m: float = 0.02
    soot_per_m: float = 1.0
    running: bool = True
    pedal: float = 0.0  # 0 to 1
    quirks: Quirks = Quirks()

    def __post_init__(self) -> None:
        self.rpm = self.idle_rpm + self.quirks.fast_idle_rpm if self.running else 0.0
        self.fuel = 0.0  # 0 to 1
        self.smoke_per_m = self.idle_smoke_per_m
        self._boost = 0.0
        self._time_s = 0.0
        self._started_s = -math.inf
        self._released_s = -math.inf
        self._at_top = False  # the speed has reached its highest in this press
        self._overshoot = self.quirks.overshoot
        self._cut = False  # by the rev limiter

    def start(self) -> None:
        self.running = True
        self._started_s = self._time_s

    def step(self, dt_s: float) -> None:
        self._time_s += dt_s
        speed = self.rpm / self.governed_rpm
        friction = _FRICTION * (0.6 + 0.4 * speed)
        self._follow_top(speed, dt_s)
        self.fuel = self._governed_fuel(speed, friction) if self.running else 0.0
        drag = friction if self.fuel else 1.6 * friction  # with the fuel cut, it pumps air
        self.rpm = max(0.0, self.rpm + (self.fuel - drag) * self.governed_rpm / self.spin_up_s * dt_s)
        self._boost += (self.fuel * speed - self._boost) * dt_s / self.quirks.turbo_lag_s
        rich = max(0.0, self.fuel - _CLEAN_FUEL - 0.6 * self._boost)  # fuel for which there is no air yet
        self.smoke_per_m = self.idle_smoke_per_m + _PUFF_GAIN * self.soot_per_m * rich if self.running else 0.0
        if self._time_s - self._released_s < _RELEASE_PUFF_S:
            self.smoke_per_m += self.quirks.release_puff * self.soot_per_m

    def _follow_top(self, speed: float, dt_s: float) -> None:
        if self.pedal < 1:
            if self._at_top:
                self._released_s = self._time_s
                self._at_top = self._cut = False
                self._overshoot = self.quirks.overshoot
        elif self._at_top:
            self._overshoot *= 1 - dt_s / _OVERSHOOT_SETTLES_S
            if bounce := self.quirks.limiter_bounce:
                self._cut = speed > 1 - bounce if self._cut else speed >= 1
        else:
            self._at_top = speed > 0.995 + self._overshoot

    def _governed_fuel(self, speed: float, friction: float) -> float:
        quirks = self.quirks
        if self._at_top and quirks.limiter_bounce:
            return 0.0 if self._cut else _LIMITER_FUEL
        idle_rpm = self._wanted_idle_rpm()
        wanted = (idle_rpm + self.pedal * (self.governed_rpm - idle_rpm)) / self.governed_rpm
        if self.pedal >= 1:
            wanted += self._overshoot
        most = _CLEAN_FUEL + (1 - _CLEAN_FUEL) * self.pedal if quirks.pedal_limits_fuel else 1.0
        return min(most, max(0.0, friction + _GOVERNOR_GAIN * (wanted - speed)))

    def _wanted_idle_rpm(self) -> float:
        quirks = self.quirks
        rpm = self.idle_rpm
        if quirks.hunting_rpm:
            rpm += quirks.hunting_rpm * math.sin(math.tau * self._time_s / quirks.hunting_period_s)
        if quirks.fast_idle_rpm:
            rpm += quirks.fast_idle_rpm * math.exp(-((self._time_s / quirks.fast_idle_s) ** 2))
        if (running_s := self._time_s - self._started_s) < 3 * _FLARE_S:
            rpm += _FLARE_RPM * math.exp(-((running_s / _FLARE_S) ** 2))
        return rpm
