"""The noise test's scenarios, and its default instruments."""

from typing import Any

from ..device import Wire
from ..noise_world import Cue, Driver, Effect, Make, Mishap, NoiseWorld, Vehicle, wild_reading
from ..scene import Casting, Scene, certified, device_for
from ..tachometer import Glitch, Phase, Slip, SpeedSensor, obd

_CLIP_ON = (Glitch(Slip.ZERO, Phase.TOP), Glitch(Slip.DOUBLE, Phase.IDLE), Glitch(Slip.HALF, Phase.FALL, chance=0.5))
_MOTORCYCLE = Make(rated_rpm=9500.0, idle_rpm=(1300.0, 1800.0), engine="spark", category="L")
_TRUCK = Make(rated_rpm=1900.0, idle_rpm=(550.0, 750.0), category="N3")

SCENARIOS = {
    "normal": Vehicle(lambda _: 83.0),
    "loud-exhaust": Vehicle(lambda _: 97.0),
    "scattered-runs": Vehicle(lambda run: (86.0, 82.0, 85.5)[run - 1] if run <= 3 else 81.5, scatter_db=0.15),
    "loud-background": Vehicle(lambda _: 80.0, background_db=74.0),
    "overload": Vehicle(lambda run: 101.0 if run == 2 else 83.0, top_db=100.0),
    "drifting-calibrator": Vehicle(lambda _: 83.0, drift_db=0.8),
    "unsteady-foot": Vehicle(lambda _: 83.0, wobble=lambda run: 0.09 if run in (1, 3) else 0.015),
    "overshoot": Vehicle(lambda _: 87.0, driver=Driver(overshoot=0.15), bark_db=None),
    "clip-on-tachometer": Vehicle(lambda _: 83.0, sensor=SpeedSensor(glitches=_CLIP_ON)),
    "injector-clamp": Vehicle(lambda _: 83.0, sensor=SpeedSensor(silent_on_overrun=True), spin_up_s=2.0),
    "late-obd": Vehicle(lambda _: 89.0, sensor=obd(refresh_hz=2.5, late_s=1.3)),
    "loud-idle": Vehicle(lambda _: 83.0, idle_under_db=7.0),
    "cold-engine": Vehicle(lambda _: 83.0, fast_idle=1.7),
    "cooling-fan": Vehicle(lambda _: 83.0, mishaps=(Mishap(Effect.FAN, Cue.RELEASE, 3.0, 66.0, run=1),)),
    "horn": Vehicle(lambda _: 83.0, mishaps=(Mishap(Effect.SOUND, Cue.PRESS, 3.0, 98.0, lasts_s=0.6, run=2),)),
    "wild-reading": Vehicle(lambda _: 83.0, mishaps=(wild_reading(117.0, 3.2, run=2),)),
    "compressor": Vehicle(lambda _: 87.0, mishaps=(Mishap(Effect.SOUND, Cue.RELEASE, 3.0, 85.0, 22.0, run=1),)),
    "microphone-knocked": Vehicle(
        lambda _: 94.0, mishaps=(Mishap(Effect.MUFFLE, Cue.RELEASE, 2.5, 12.0, 30.0, run=1),)
    ),
    "frozen-meter": Vehicle(lambda _: 94.0, mishaps=(Mishap(Effect.FREEZE, Cue.RELEASE, 2.5, lasts_s=30.0, run=1),)),
    "clipping-meter": Vehicle(lambda _: 103.0, clips_at_db=96.0),
    "overloaded-throughout": Vehicle(lambda _: 104.0, top_db=100.0),
    "another-vehicles-speed": Vehicle(lambda _: 94.0, is_heard=False),
    "motorcycle": Vehicle(lambda _: 86.0, spin_up_s=0.8, make=_MOTORCYCLE),
    "loud-motorcycle": Vehicle(lambda _: 101.0, spin_up_s=0.8, make=_MOTORCYCLE),
    "truck": Vehicle(lambda _: 85.0, spin_up_s=1.8, idle_under_db=8.0, make=_TRUCK),
    "loud-truck": Vehicle(lambda _: 95.0, spin_up_s=1.8, idle_under_db=8.0, make=_TRUCK),
}

_LIMIT_DB = 90.0
_DUTCH_PROFILE = "nl-apk-noise"
_DUTCH_ALLOWANCE_DB = 2.0
_HEAVY = ("M2", "M3", "N2", "N3")
_DRIVERS = {"sound": "nti-xl2", "tachometer": "modbus"}
_CERTIFICATES: dict[str, dict[str, Any]] = {
    "sound": {"level": {"half_width": 0.7}, "calibrator": {"expanded": 0.2, "coverage_factor": 2}},
}


def build(vehicle: Vehicle, cast: Casting) -> Scene:
    papers = _papers(vehicle.make, cast)
    facts = papers | {key: value for key, value in cast.options.items() if value is not None}
    target_rpm = max(facts.get("target_rpm") or _usual_target_rpm(cast.profile, facts), 1.0)
    governed_rpm = facts.get("governed_rpm") or 1.1 * max(facts["rated_rpm"], target_rpm)
    world = NoiseWorld(vehicle, cast.seed, target_rpm, governed_rpm, prompted=cast.prompted)
    scene = Scene(world, {}, {}, papers, demo_speed=3.0)
    for role, default in _DRIVERS.items():
        if (driver := cast.drivers.get(role, default)) != "none":
            scene.wires[role] = Wire(device_for(role, driver, world))
            scene.instruments[role] = {"driver": driver, **certified(_CERTIFICATES.get(role, {}))}
    return scene


def _papers(make: Make, cast: Casting) -> dict[str, Any]:
    """Give the options of a test of this vehicle. A limit is left out where it would hide a registered value."""
    papers: dict[str, Any] = {"rated_rpm": max(cast.options.get("rated_rpm") or make.rated_rpm, 1.0)}
    if cast.profile is not None:  # it may choose the speed by these
        papers |= {"engine": make.engine, "category": make.category}
    if cast.profile == _DUTCH_PROFILE:
        papers["registered_value"] = _LIMIT_DB - _DUTCH_ALLOWANCE_DB
    elif cast.options.get("registered_value") is None:
        papers["limit"] = _LIMIT_DB
    return papers


def _usual_target_rpm(profile: str | None, facts: dict[str, Any]) -> float:
    """Give the speed that an operator who knows the regulation holds, with no prompt to follow."""
    rated_rpm: float = facts["rated_rpm"]
    if profile == _DUTCH_PROFILE:
        if str(facts["category"]).upper() in _HEAVY:
            return 1500.0
        return 3500.0 if facts["engine"] == "spark" else 2000.0
    if rated_rpm > 5000 and profile == "eu-134-2014":
        return 0.5 * rated_rpm
    if rated_rpm > 5000 and profile == "eu-540-2014":
        return max(3750.0, 0.5 * rated_rpm)
    return 0.75 * rated_rpm
