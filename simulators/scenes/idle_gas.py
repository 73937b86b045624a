"""The idle-gas test's scenarios, and its default instruments."""

from dataclasses import replace
from typing import Any

from ..device import Wire
from ..gas_world import Analyser, Car, GasWorld, Moment
from ..scene import Casting, Scene, certified, device_for
from ..tachometer import Glitch, Phase, Slip, SpeedSensor, obd

_CO_AND_HC = Analyser(reads_air=False)
_CLIP_ON = SpeedSensor(glitches=tuple(Glitch(slip, phase) for slip in Slip for phase in (Phase.IDLE, Phase.TOP)))
_CLEAN = Car("three-way", (0.18, 55), (0.09, 32))
_RICH = Car("petrol", (4.6, 900), (2.5, 420), carburettor=True)
_MISFIRING = Car("petrol", (1.0, 3400), (0.8, 700), cylinders=6)

SCENARIOS = {
    "clean": _CLEAN,
    "dead-catalyst": Car("three-way", (0.85, 210), (0.62, 140)),
    "carburettor": Car("petrol", (2.4, 640), (1.1, 310), carburettor=True),
    "hunting": Car("petrol", (2.4, 640), (1.1, 310), carburettor=True, hunting=0.6),
    "probe-half-out": Car("three-way", (0.85, 210), (0.62, 140), air_drawn_in=0.75),
    "no-speed-sensor": Car("lpg", (1.2, 420), (0.6, 230), speed_sensor=False),
    "probe-falls-out": replace(_RICH, air_drawn_in=1.0, slips_at=Moment(2, 3.0), analyser=_CO_AND_HC),
    "probe-slips": replace(_RICH, air_drawn_in=0.45, slips_at=Moment(2, 3.0)),
    "probe-put-back": replace(_CLEAN, air_drawn_in=1.0, slips_at=Moment(2, 3.0), put_back_after_s=25.0),
    "catalyst-lights-off": Car("three-way", (0.0, 9), (0.0, 5), cold=(2.5, 320), analyser=_CO_AND_HC),
    "frozen-analyser": replace(_RICH, raised=(1.2, 420), analyser=Analyser(freezes_at=Moment(1, 25.0))),
    "saturated": replace(_MISFIRING, analyser=Analyser(tops={"hc_ppm": 2000}, tops_declared=True)),
    "flat-top": replace(_MISFIRING, analyser=Analyser(tops={"hc_ppm": 2000})),
    "zero-too-low": Car("three-way", (0.7, 70), (0.25, 40), analyser=Analyser(offsets={"co_percent": -0.35})),
    "hc-hang-up": replace(_CLEAN, analyser=Analyser(offsets={"hc_ppm": 70})),
    "slow-analyser": Car("petrol", (3.62, 700), (1.2, 420), analyser=Analyser(response_s=12.0)),
    "wild-rows": replace(_CLEAN, analyser=Analyser(wild_every_s=14.0)),
    "clip-on-tachometer": replace(_CLEAN, tachometer=_CLIP_ON),
    "obd-speed": replace(_CLEAN, tachometer=obd(refresh_hz=2.0, late_s=1.3)),
}

_CERTIFICATES: dict[str, dict[str, Any]] = {"gas": {"co_percent": {"half_width": 0.06}, "hc_ppm": {"half_width": 12}}}


def build(car: Car, cast: Casting) -> Scene:
    idle_rpm, raised_rpm = cast.options.get("idle_rpm", 800), cast.options.get("raised_rpm", 2200)
    world = GasWorld(car, cast.seed, idle_rpm, raised_rpm, prompted=cast.prompted)
    options = {"class": car.limit_class, "cylinders": car.cylinders, "carburettor": car.carburettor}
    scene = Scene(world, {}, {}, options, demo_speed=12.0)
    for role, driver in ({"gas": "infrakar-m"} | dict(cast.drivers)).items():
        if driver != "none":
            scene.wires[role] = Wire(device_for(role, driver, world))
            scene.instruments[role] = {"driver": driver, **certified(_CERTIFICATES.get(role, {}))}
    if "gas" in scene.instruments:
        if car.analyser.tops_declared:
            scene.instruments["gas"]["range"] = dict(car.analyser.tops)
        if not car.analyser.reads_air:
            scene.instruments["gas"]["ignore"] = ["co2_percent", "o2_percent", "lambda"]
    return scene
