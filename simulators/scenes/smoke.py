"""The smoke test's scenarios, and its default instruments."""

from dataclasses import replace
from typing import Any

from ..device import Wire
from ..engine import Quirks
from ..mishaps import START, Mishaps, Moment
from ..operator import Habits, Press
from ..scene import Casting, Scene, certified, device_for
from ..smoke_cell import Optics
from ..smoke_world import SmokeWorld, Vehicle
from ..tachometer import Glitch, Phase, Slip, SpeedSensor, obd


def _clearing(settled_per_m: float, cycle: int) -> float:
    """Soot left in the exhaust blows out over the first cycles."""
    return settled_per_m * (1 + 0.5 * 0.3 ** (cycle - 1))


def _clean(**changes: Any) -> Vehicle:
    """An honest test passes it, with about 0.8 1/m against a limit of 3."""
    return replace(Vehicle(lambda cycle: _clearing(0.8, cycle)), **changes)


def _smoky(**changes: Any) -> Vehicle:
    """An honest test fails it, with about 3.8 1/m."""
    return replace(Vehicle(lambda cycle: _clearing(3.9, cycle), scatter=0.01), **changes)


def _slipping(slip: Slip, *phases: Phase) -> Vehicle:
    return _clean(speed_sensor=SpeedSensor(glitches=tuple(Glitch(slip, phase, chance=0.6) for phase in phases)))


def _pressing(press: Press, cycles: range, *, takes_advice: bool = False) -> Vehicle:
    habits = Habits(lambda cycle: press if cycle in cycles else Press(), takes_advice=takes_advice)
    return _smoky(habits=habits, quirks=Quirks(pedal_limits_fuel=True))


_GENTLE, _PART_THROTTLE = Press(travel_s=2.6), Press(depth=0.55)
_FROM_THE_THIRD = range(3, 100)

_TIDY = {
    "clean": _clean(),
    "smoky": _smoky(),
    "never-settling": Vehicle(lambda cycle: 1.0 if cycle % 2 else 1.7),
    "decreasing-at-first": Vehicle(lambda cycle: 1.5 - 0.06 * cycle if cycle <= 7 else 1.16, scatter=0.003),
    "particle-filter": Vehicle(lambda _: 0.0, idle_smoke_per_m=0.0),
    "slow-press": _clean(pedal_travel_s=lambda cycle: 5.0 if cycle == 3 else 0.6),
    "cold-engine": Vehicle(lambda cycle: _clearing(1.2, cycle), oil_c=38.0),
    "meter-dropping-out": _clean(silent_in_cycle=4),
}
_ENGINES = {
    "governor-overshoot": _clean(quirks=Quirks(overshoot=0.15)),
    "hunting-idle": _clean(quirks=Quirks(hunting_rpm=90)),
    "heavy-truck": _clean(idle_rpm=550, governed_rpm=2200, spin_up_s=2.6, habits=Habits(pressed_s=4.5)),
    "quick-car": _clean(idle_rpm=850, governed_rpm=4900, spin_up_s=0.6, pedal_travel_s=lambda _: 0.3),
    "bouncing-limiter": _clean(quirks=Quirks(limiter_bounce=0.06)),
    "turbo-lag": _clean(quirks=Quirks(turbo_lag_s=2.5)),
    "puff-on-release": _smoky(quirks=Quirks(release_puff=0.7), habits=Habits(pressed_s=5.0)),
    "wandering-idle-smoke": _smoky(idle_smoke_per_m=0.2, idle_wander_per_m=0.04),
    "sooty-first-presses": Vehicle(lambda cycle: 0.9 + 3.2 * 0.3 ** (cycle - 1)),
    "particle-filter-clears": Vehicle(lambda cycle: 0.005 + 0.3 * 0.15 ** (cycle - 1), idle_smoke_per_m=0.0),
    "particle-filter-offset": Vehicle(lambda _: 0.0, idle_smoke_per_m=0.02),
    "saturating-smoke": Vehicle(lambda _: 24.0),
    "fast-idle": _clean(quirks=Quirks(fast_idle_rpm=400, fast_idle_s=40)),
    "stall": _clean(mishaps=Mishaps(engine_stalls=Moment(2, 6.0))),
}
_PROBES_AND_METERS = {
    "probe-falls-out": _smoky(mishaps=Mishaps({Moment(2, 8.0): 0.0})),
    "probe-falls-out-mid-puff": _smoky(mishaps=Mishaps({Moment(6, 0.5): 0.0})),
    "probe-half-out": _smoky(mishaps=Mishaps({Moment(3, 8.0): 0.5})),
    "probe-put-back": _smoky(mishaps=Mishaps({Moment(2, 8.0): 0.0, Moment(4, 8.0): 1.0})),
    "probe-never-in": _smoky(mishaps=Mishaps({START: 0.0})),
    "meter-freezes-at-idle": _smoky(mishaps=Mishaps(meter_freezes=Moment(2, 10.0))),
    "meter-freezes-in-puff": _smoky(hose_s=0.5, mishaps=Mishaps(meter_freezes=Moment(2, 1.2))),
    "meter-frozen": _smoky(optics=Optics(zero_error_per_m=0.3), mishaps=Mishaps(meter_freezes=Moment(0, 0.1))),
    "display-stops-at-9.99": Vehicle(lambda _: 13.0, scatter=0.01, optics=Optics(highest_per_m=9.99)),
    "display-stops-below-limit": _smoky(optics=Optics(highest_per_m=2.5)),
    "wild-readings": _clean(mishaps=Mishaps(wild_readings_per_m={Moment(4, 3.0): 9.99, Moment(5, 2.0): 0.0})),
    "zero-drifts-down": _smoky(optics=Optics(drift_per_m_per_s=-0.015)),
    "zeroed-in-smoke": _smoky(idle_smoke_per_m=1.2, soot_per_m=lambda _: 2.3, mishaps=Mishaps(probe_in_at_zero=True)),
    "fouling-lenses": Vehicle(lambda _: 2.8, scatter=0.01, optics=Optics(fouling_per_s=0.015)),
    "noisy-meter": _clean(optics=Optics(noise_per_m=0.015)),
    "long-hose": _clean(hose_s=2.0),
    "slow-clearing-cell": _clean(idle_smoke_per_m=0.3, optics=Optics(clearing_s=4.0)),
}
_SPEED_SENSORS = {
    "clip-on-drops-out": _slipping(Slip.ZERO, Phase.IDLE, Phase.TOP),
    "clip-on-halves": _slipping(Slip.HALF, Phase.TOP),
    "clip-on-doubles": _slipping(Slip.DOUBLE, Phase.IDLE),
    "clip-on-bursts": _slipping(Slip.BURST, Phase.IDLE, Phase.FALL),
    "injector-clamp": _clean(speed_sensor=SpeedSensor(silent_on_overrun=True)),
    "late-obd": _smoky(hose_s=0.3, speed_sensor=obd(refresh_hz=2.5, late_s=1.3)),
    "tachometer-dies": _clean(speed_sensor=SpeedSensor(dies_at_s=45)),
    "another-vehicles-speed": _smoky(mishaps=Mishaps(neighbours_speed=True)),
}
_OPERATORS = {
    "gentle-after-full": _pressing(_GENTLE, _FROM_THE_THIRD),
    "gentle-before-full": _pressing(_GENTLE, range(1, 4)),
    "gentle-every-other": _pressing(_GENTLE, range(2, 100, 2)),
    "part-throttle": _pressing(_PART_THROTTLE, _FROM_THE_THIRD),
    "pumped-pedal": _smoky(habits=Habits(lambda _: Press(travel_s=0.15, pumps=2, pressed_s=4.5))),
    "foot-holds-idle-up": _smoky(habits=Habits(resting_pedal=0.35, foot_rests_from_s=20)),
    "blips": _clean(habits=Habits(lambda _: Press(blip=0.11))),
    "long-holds": _clean(habits=Habits(pressed_s=7.0)),
    "long-waits": _clean(habits=Habits(rest_s=30.0)),
    "operator-takes-advice": _pressing(_GENTLE, _FROM_THE_THIRD, takes_advice=True),
}
SCENARIOS = _TIDY | _ENGINES | _PROBES_AND_METERS | _SPEED_SENSORS | _OPERATORS

_DRIVERS = {"smoke": "nanhua-nht6", "tachometer": "modbus"}
_CERTIFICATES: dict[str, dict[str, Any]] = {
    "smoke": {"k": {"expanded": 0.05, "coverage_factor": 2}, "n": {"expanded": 2.0, "coverage_factor": 2}},
}


# What each shipped profile asks of a vehicle. With these facts `clean` passes and `smoky` fails.
_FACTS: dict[str | None, dict[str, Any]] = {
    "nl-apk": {"first_registered": "2005-06-01"},
    "uk-mot": {"first_registered": "2005-06-01"},
    "sae-j1667": {"model_year": 2005, "power_kw": 250},
    "gb-3847": {"class": "a"},
    "un-r24": {"registered_value": 2.0},
}
_LONG_REST_S = 10.6  # for a method that prescribes 10 s, where no prompt says when to press


def build(vehicle: Vehicle, cast: Casting) -> Scene:
    profile = cast.profile and cast.profile.lower()
    if profile == "nl-apk" and not cast.prompted and vehicle.habits.rest_s is None:
        vehicle = replace(vehicle, habits=replace(vehicle.habits, rest_s=_LONG_REST_S))
    world = SmokeWorld(vehicle, cast.seed, prompted=cast.prompted)
    world.waits_for_a_reader = cast.left_running and not (cast.faults or vehicle.silent_in_cycle)

    def dropped_out() -> bool:
        return len(world.true_peaks) == vehicle.silent_in_cycle and 1.0 < world.time_s - world.pressed_s < 3.0

    scene = Scene(world, {}, {}, {"engine": "turbocharged", **_FACTS.get(profile, {})})
    for role, driver in (_DRIVERS | dict(cast.drivers)).items():
        if driver != "none" or role == "smoke":
            device = device_for(role, driver, world)
            scene.wires[role] = Wire(device, dropped_out) if role == "smoke" else Wire(device)
            scene.instruments[role] = {"driver": driver, **certified(_CERTIFICATES.get(role, {}))}
    return scene
