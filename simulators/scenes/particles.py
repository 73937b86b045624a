"""The particle number test's scenarios. Each has the same outcome under both shipped profiles, unless it says so."""

from dataclasses import replace
from math import inf

from ..device import Wire
from ..devices.modbus import ModbusDevice
from ..particle_world import Counter, Diesel, ParticleWorld
from ..scene import Casting, Scene, UnknownName, certified, device_for
from ..tachometer import Glitch, Phase, Slip, SpeedSensor

_COUNT = "pn_per_cm3"
_REGISTERS = {_COUNT: {"address": 0, "type": "float32"}}  # the simulator's own map, and no maker's
_CERTIFICATE = {"expanded": "10%", "coverage_factor": 2, "components": [{"name": "zero drift", "half_width": 2000}]}
_CLIP_ON = SpeedSensor(glitches=tuple(Glitch(slip, Phase.IDLE, (0.2, 0.8)) for slip in (Slip.ZERO, Slip.HALF)))
_PASSING = Diesel(150_000)
_FAILING = Diesel(1_500_000)

SCENARIOS = {
    "passing": _PASSING,
    "failing": _FAILING,
    "fast-pass": Diesel(1500),  # a working filter: cleaner than the room's air
    "cracked-filter": Diesel(500_000),  # it fails in Germany, and passes in the Netherlands
    "no-filter": Diesel(6_000_000),  # the Dutch test stops early
    "probe-in-room-air": replace(_FAILING, slips_at_s=-inf),
    "probe-falls-out": replace(_FAILING, slips_at_s=3.0),
    "probe-put-back": replace(_FAILING, slips_at_s=3.0, put_back=True),
    "probe-slips": replace(_FAILING, slips_at_s=1.0, exhaust_left=0.05),
    "dead-counter": replace(_FAILING, counter=Counter(gain=0.0)),
    "counter-dies": replace(_FAILING, counter=Counter(dies_at_s=1.0)),
    "frozen-counter": replace(_PASSING, counter=Counter(freezes_at_s=2.0)),
    "coarse-counter": Diesel(2000, counter=Counter(step=1000)),
    "saturated": Diesel(9_000_000, counter=Counter(top=5_000_000, top_declared=True)),
    "narrow-range": replace(_FAILING, counter=Counter(top=200_000, top_declared=True)),
    "wild-reading": replace(_PASSING, counter=Counter(wild_at_s=5.0)),
    "engine-stalls": replace(_PASSING, stalls_at_s=4.0),
    "foot-on-pedal": replace(_PASSING, pedal_at_s=4.0),
    "clip-on-tachometer": replace(_PASSING, tachometer=_CLIP_ON),
}


def build(diesel: Diesel, cast: Casting) -> Scene:
    if (driver := cast.drivers.get("counter", "modbus")) != "modbus":
        raise UnknownName("simulated `counter` instrument", driver, ["modbus"])
    idle_rpm = cast.options.get("idle_rpm", 800)
    world = ParticleWorld(diesel, cast.seed, idle_rpm, prompted=cast.prompted, rises=cast.profile != "nl-apk-particles")
    scene = Scene(world, {}, {}, demo_speed=12.0)
    scene.wires["counter"] = Wire(ModbusDevice(world, _REGISTERS, unit=1))
    scene.instruments["counter"] = {"driver": "modbus", "rate_hz": 2, **certified({_COUNT: _CERTIFICATE})}
    if diesel.counter.top_declared:
        scene.instruments["counter"]["range"] = {_COUNT: diesel.counter.top}
    if (driver := cast.drivers.get("tachometer", "modbus")) != "none":
        scene.wires["tachometer"] = Wire(device_for("tachometer", driver, world))
        scene.instruments["tachometer"] = {"driver": driver, "rate_hz": 5, **certified({})}
    return scene
