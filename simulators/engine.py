"""A diesel with no load: inertia, an all-speed governor, and a turbocharger whose lag makes the puff of smoke."""

from dataclasses import dataclass

_FRICTION = 0.3  # of full torque, at the governed speed
_GOVERNOR_GAIN = 12.0  # full fuel from an error of 1/12 of the governed speed
_TURBO_LAG_S = 0.9
_PUFF_GAIN = 2.2  # makes a standard meter's peak about equal to `soot_per_m`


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

    def __post_init__(self) -> None:
        self.rpm = self.idle_rpm if self.running else 0.0
        self.fuel = 0.0  # 0 to 1
        self.smoke_per_m = self.idle_smoke_per_m
        self._boost = 0.0

    def step(self, dt_s: float) -> None:
        speed = self.rpm / self.governed_rpm
        wanted = (self.idle_rpm + self.pedal * (self.governed_rpm - self.idle_rpm)) / self.governed_rpm
        friction = _FRICTION * (0.6 + 0.4 * speed)
        self.fuel = min(1.0, max(0.0, friction + _GOVERNOR_GAIN * (wanted - speed))) if self.running else 0.0
        drag = friction if self.fuel else 1.6 * friction  # with the fuel cut, it pumps air
        self.rpm = max(0.0, self.rpm + (self.fuel - drag) * self.governed_rpm / self.spin_up_s * dt_s)
        self._boost += (self.fuel * speed - self._boost) * dt_s / _TURBO_LAG_S
        rich = max(0.0, self.fuel - 0.35 - 0.6 * self._boost)  # fuel for which there is no air yet
        self.smoke_per_m = self.idle_smoke_per_m + _PUFF_GAIN * self.soot_per_m * rich if self.running else 0.0
