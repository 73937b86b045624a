"""The noise test's scenarios, and its default instruments."""

from typing import Any

from ..device import Wire
from ..noise_world import NoiseWorld, Vehicle
from ..scene import Casting, Scene, certified, device_for

SCENARIOS = {
    "normal": Vehicle(lambda _: 83.0),
    "loud-exhaust": Vehicle(lambda _: 97.0),
    "scattered-runs": Vehicle(lambda run: (86.0, 82.0, 85.5)[run - 1] if run <= 3 else 81.5, scatter_db=0.15),
    "loud-background": Vehicle(lambda _: 80.0, background_db=74.0),
    "overload": Vehicle(lambda run: 101.0 if run == 2 else 83.0, top_db=100.0),
    "drifting-calibrator": Vehicle(lambda _: 83.0, drift_db=0.8),
    "unsteady-foot": Vehicle(lambda _: 83.0, wobble=lambda run: 0.09 if run in (1, 3) else 0.015),
}

_RATED_RPM, _LIMIT_DB = 4000.0, 90.0
_DRIVERS = {"sound": "nti-xl2", "tachometer": "modbus"}
_CERTIFICATES: dict[str, dict[str, Any]] = {
    "sound": {"level": {"half_width": 0.7}, "calibrator": {"expanded": 0.2, "coverage_factor": 2}},
}


def build(vehicle: Vehicle, cast: Casting) -> Scene:
    rated_rpm = max(cast.options.get("rated_rpm") or _RATED_RPM, 1.0)
    governed_rpm = cast.options.get("governed_rpm") or 1.1 * rated_rpm
    world = NoiseWorld(vehicle, cast.seed, 0.75 * rated_rpm, governed_rpm, prompted=cast.prompted)
    scene = Scene(world, {}, {}, {"rated_rpm": rated_rpm, "limit": _LIMIT_DB}, demo_speed=3.0)
    for role, default in _DRIVERS.items():
        if (driver := cast.drivers.get(role, default)) != "none":
            scene.wires[role] = Wire(device_for(role, driver, world))
            scene.instruments[role] = {"driver": driver, **certified(_CERTIFICATES.get(role, {}))}
    return scene
