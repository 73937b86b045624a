"""The idle-gas test's scenarios, and its default instruments."""

from typing import Any

from ..device import Wire
from ..gas_world import Car, GasWorld
from ..scene import Casting, Scene, certified, device_for

SCENARIOS = {
    "clean": Car("three-way", (0.18, 55), (0.09, 32)),
    "dead-catalyst": Car("three-way", (0.85, 210), (0.62, 140)),
    "carburettor": Car("petrol", (2.4, 640), (1.1, 310), carburettor=True),
    "hunting": Car("petrol", (2.4, 640), (1.1, 310), carburettor=True, hunting=0.6),
    "probe-half-out": Car("three-way", (0.85, 210), (0.62, 140), air_drawn_in=0.75),
    "no-speed-sensor": Car("lpg", (1.2, 420), (0.6, 230), speed_sensor=False),
}

_CERTIFICATES: dict[str, dict[str, Any]] = {"gas": {"co_percent": {"half_width": 0.06}, "hc_ppm": {"half_width": 12}}}


def build(car: Car, cast: Casting) -> Scene:
    idle_rpm, raised_rpm = cast.options.get("idle_rpm", 800), cast.options.get("raised_rpm", 2200)
    world = GasWorld(car, cast.seed, idle_rpm, raised_rpm, prompted=cast.prompted)
    options = {"class": car.limit_class, "cylinders": 4, "carburettor": car.carburettor}
    scene = Scene(world, {}, {}, options, demo_speed=12.0)
    for role, driver in ({"gas": "infrakar-m"} | dict(cast.drivers)).items():
        if driver != "none":
            scene.wires[role] = Wire(device_for(role, driver, world))
            scene.instruments[role] = {"driver": driver, **certified(_CERTIFICATES.get(role, {}))}
    return scene
