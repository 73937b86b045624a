"""The smoke test's scenarios, and its default instruments."""

from typing import Any

from ..device import Wire
from ..scene import Casting, Scene, certified, device_for
from ..smoke_world import SmokeWorld, Vehicle


def _clearing(settled_per_m: float, cycle: int) -> float:
    """Soot left in the exhaust blows out over the first cycles."""
    return settled_per_m * (1 + 0.5 * 0.3 ** (cycle - 1))


SCENARIOS = {
    "clean": Vehicle(lambda cycle: _clearing(0.8, cycle)),
    "smoky": Vehicle(lambda cycle: _clearing(3.9, cycle), scatter=0.01),
    "never-settling": Vehicle(lambda cycle: 1.0 if cycle % 2 else 1.7),
    "decreasing-at-first": Vehicle(lambda cycle: 1.5 - 0.06 * cycle if cycle <= 7 else 1.16, scatter=0.003),
    "particle-filter": Vehicle(lambda _: 0.0, idle_smoke_per_m=0.0),
    "slow-press": Vehicle(lambda cycle: _clearing(0.8, cycle), pedal_travel_s=lambda cycle: 5.0 if cycle == 3 else 0.6),
    "cold-engine": Vehicle(lambda cycle: _clearing(1.2, cycle), oil_c=38.0),
    "meter-dropping-out": Vehicle(lambda cycle: _clearing(0.8, cycle), silent_in_cycle=4),
}

_DRIVERS = {"smoke": "nanhua-nht6", "tachometer": "modbus"}
_CERTIFICATES: dict[str, dict[str, Any]] = {
    "smoke": {"k": {"expanded": 0.05, "coverage_factor": 2}, "n": {"expanded": 2.0, "coverage_factor": 2}},
}


def build(vehicle: Vehicle, cast: Casting) -> Scene:
    world = SmokeWorld(vehicle, cast.seed, prompted=cast.prompted)

    def dropped_out() -> bool:
        return len(world.true_peaks) == vehicle.silent_in_cycle and 1.0 < world.time_s - world.pressed_s < 3.0

    scene = Scene(world, {}, {}, {"engine": "turbocharged"})
    for role, driver in (_DRIVERS | dict(cast.drivers)).items():
        if driver != "none" or role == "smoke":
            device = device_for(role, driver, world)
            scene.wires[role] = Wire(device, dropped_out) if role == "smoke" else Wire(device)
            scene.instruments[role] = {"driver": driver, **certified(_CERTIFICATES.get(role, {}))}
    return scene
