"""The soak run's vehicles. Each is made from its number, and its true value takes no driver, line or procedure."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from sootline.simulators import noise_world, smoke_world
from sootline.simulators.engine import Engine

RATED_RPM = 4000
_TARGET_RPM = 0.75 * RATED_RPM


class Kind(NamedTuple):
    drive_in: Callable  # puts a vehicle into a world that instruments are already measuring
    true_value: Callable
    scatter: float
    tolerance: float  # of a measured value; every limit lies further than this from the truth
    unit: str
    options: dict


def _drive_in_smoky(world, number, scatter):
    random = Random(number)
    soot_per_m = random.uniform(0.6, 3.5)
    world.vehicle, world.true_peaks = smoke_world.Vehicle(lambda _: soot_per_m, scatter), []
    world.engine = Engine(idle_rpm=random.uniform(620, 820), governed_rpm=random.uniform(2400, 3400))
    world.see({"state": "probe_out", "confirm": False})
    world.cell.purge()
    world.operator.begin(world.time_s)


def _true_k(number):
    world = smoke_world.SmokeWorld(smoke_world.Vehicle(lambda _: 0.0), 0, prompted=True)
    _drive_in_smoky(world, number, scatter=0.0)
    return _first_peak(world, idle=3.0, press=8.0)


def _noisy(number, scatter):
    level_db = Random(number).uniform(75, 98)
    vehicle = noise_world.Vehicle(lambda _: level_db, scatter, drift_db=0.0)
    return noise_world.NoiseWorld(vehicle, number, _TARGET_RPM, 1.1 * RATED_RPM, prompted=True)


def _drive_in_noisy(world, number, scatter):
    vars(world).update(vars(_noisy(number, scatter)), _steps=world._steps)


def _true_level(number):
    return _first_peak(_noisy(number, scatter=0.0), start_engine=5.0, rev_up=9.5, release=11.0)


def _first_peak(world, **prompts_until_s):
    for state, until_s in prompts_until_s.items():
        world.see({"state": state, "confirm": False, "prompt": {"params": {"target_rpm": _TARGET_RPM}}})
        world.advance(until_s)
    return world.true_peaks[0]


KINDS = {
    "smoke": Kind(_drive_in_smoky, _true_k, 0.002, 0.05, "1/m", {"profile": "soak"}),
    "noise": Kind(_drive_in_noisy, _true_level, 0.02, 0.3, "dB", {"rated_rpm": RATED_RPM}),
}
