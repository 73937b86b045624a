"""Runs one smoke trial: draws a vehicle, finds its truth, and has Sootline test it with the kind's fault.

A kind gives two functions, each of which returns changes by the name of a field of `Vehicle`, of one of its parts, or
of `Lane`. The `vehicle` changes are part of an honest test. The `fault` changes are not: they are made only after an
honest twin of the world has given the truth, and the limit has been set to one side of it.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from itertools import count, pairwise
from pathlib import Path
from random import Random
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Any

from trials.evidence import evidence_folder
from trials.kinds import Kind, Trial

from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.options import Options
from sootline.daemon.records.archive import Archive
from sootline.daemon.station.config import Station
from sootline.daemon.station.offline import judge_trace
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.simulators.engine import Quirks
from sootline.simulators.mishaps import Mishaps
from sootline.simulators.operator import Habits
from sootline.simulators.scene import Casting
from sootline.simulators.scenes.smoke import build
from sootline.simulators.smoke_cell import Optics
from sootline.simulators.smoke_world import SmokeWorld, Vehicle
from sootline.simulators.world import STEP_S

from support.rig import Rig, plan_for

PROFILES = ("dstu-4276", "un-r24", "eu-2014-45")
_FEWEST_PRESSES, _HONEST_PRESSES, _BAND_PER_M = 6, 9, 0.25
_WITHIN_PER_M, _WITHIN_PART = 0.02, 0.02
_ZERO_WITHIN_PER_M = 0.05
_LAST_PUFF_S = 11.0  # from a press until its smoke has surely gone
_DECIMALS = {"k": 2, "n": 1, "rpm": 0, "oil_c": 0, "gas_c": 0}

Changes = Mapping[str, Any]


@dataclass(frozen=True)
class Lane:
    """How the vehicle is measured and judged."""

    profile: str
    limit: float | None = None  # None: a plate's value, to one side of the truth
    options: Mapping[str, Any] = field(default_factory=dict)
    slack_per_m: float = 0.0  # by which the meter's noise or offset may honestly move the value
    has_speed: bool = True
    # A trace:
    rate_hz: float = 10.0
    jitter: float = 0.0  # of each interval, as a part of it
    smoke_columns: tuple[str, ...] = ("k",)
    other_columns: tuple[str, ...] = ()
    speed_in_own_rows: bool = False
    presses: int = 15
    log_begins_s: float = 4.0
    log_ends_s: float = math.inf
    log_pauses_s: tuple[float, float] = (0.0, 0.0)
    # A live test:
    drivers: Mapping[str, str] | None = None
    held_peak: bool | None = None
    prompted: bool = True
    checks_zero_after: bool = False


@dataclass(frozen=True)
class Setup:
    vehicle: Vehicle
    lane: Lane


class Draw(Random):
    """The chance of one trial, with what has been drawn so far."""

    setup: Setup
    true_per_m: float  # these two are known by the time that the fault is drawn
    limit_per_m: float


def altered(whole, changes: Changes):
    """A copy with each named field changed, in whichever of its parts has a field of that name."""
    left = dict(changes)

    def alter(part):
        own = {each.name: left.pop(each.name) for each in fields(part) if each.name in left}
        inner = {each.name: getattr(part, each.name) for each in fields(part) if each.name not in own}
        return replace(part, **own, **{name: alter(value) for name, value in inner.items() if is_dataclass(value)})

    copy = alter(whole)
    assert not left, f"no field is named {', '.join(left)}"
    return copy


def _ordinary(draw: Draw, *, live: bool) -> Setup:
    """A sound car, van or truck in a sound lane."""
    soot_per_m = draw.uniform(0.7, 4.0)
    stored = draw.uniform(0.0, 0.4)
    travel_s = draw.uniform(0.35, 0.7)
    travels_s = [travel_s * draw.uniform(0.93, 1.07) for _ in range(20)]
    is_car = draw.random() < 0.55
    governed_rpm = draw.uniform(3800, 5100) if is_car else draw.uniform(2200, 3400)
    vehicle = Vehicle(
        lambda press: soot_per_m * (1 + stored * 0.3 ** (press - 1)),
        scatter=draw.uniform(0.01, 0.05) / max(1.0, soot_per_m),
        idle_smoke_per_m=draw.uniform(0.01, 0.1),
        oil_c=draw.uniform(82, 98),
        pedal_travel_s=lambda press: travels_s[press % len(travels_s)],
        idle_rpm=draw.uniform(720, 950) if is_car else draw.uniform(550, 780),
        governed_rpm=governed_rpm,
        hose_s=draw.uniform(0.1, 1.2),
        spin_up_s=draw.uniform(0.9, 1.4) if is_car else draw.uniform(1.2, 1.8),
        air_c=draw.uniform(0, 30),
        quirks=Quirks(overshoot=draw.uniform(0, 0.04), turbo_lag_s=draw.uniform(0.6, 1.3), pedal_limits_fuel=is_car),
        habits=Habits()
        if live
        else Habits(pressed_s=draw.uniform(2.8, 3.8), rest_s=draw.uniform(8, 11), first_wait_s=draw.uniform(10, 18)),
        optics=Optics(zero_error_per_m=draw.uniform(0, 0.04) if live else 0.0),
        mishaps=Mishaps(probe_in_at_zero=not live),  # a log opens after the zero, with the probe in place
    )
    lane = Lane(
        draw.choice(PROFILES),
        options=draw.choice([{}, {}, {"governed_rpm": round(governed_rpm)}, {"rated_rpm": round(governed_rpm / 1.1)}]),
        rate_hz=draw.choice([5, 8, 10, 10, 20]),
        jitter=draw.choice([0.0, 0.0, 0.2]),
        smoke_columns=draw.choice([("k",), ("k",), ("n",), ("k", "n")]),
        other_columns=draw.choice([(), ("oil_c",)]),
    )
    return Setup(vehicle, lane)


def honest_test(vehicle: Vehicle, seed: int, profile: str) -> tuple[float, float]:
    """The method's value from an ideal meter, and how far it would move if the test went on for a few more presses."""
    world = SmokeWorld(vehicle, seed, prompted=False)
    while len(world.true_peaks) <= _HONEST_PRESSES:
        world.advance(world.time_s + 1)
    has_band = profile != "eu-2014-45"
    last = 4 if has_band else 3
    windows = [world.true_peaks[end - last : end] for end in range(_FEWEST_PRESSES, _HONEST_PRESSES + 1)]
    if has_band:
        windows = [peaks for peaks in windows if max(peaks) - min(peaks) <= _BAND_PER_M] or windows[-1:]
    accepted = (peaks for peaks in windows if not (has_band and all(a > b for a, b in pairwise(peaks))))
    true_per_m = fmean(next(accepted, windows[-1]))
    return true_per_m, max(abs(fmean(peaks) - true_per_m) for peaks in windows)


def _plate(draw: Draw, within_per_m: float, fails: float) -> float:
    """A limit that the truth misses by twice the tolerance or more."""
    if draw.random() < fails:
        limit = min(draw.true_per_m / draw.uniform(1.08, 1.45), draw.true_per_m - 2 * within_per_m)
    else:
        limit = max(draw.true_per_m * draw.uniform(1.08, 1.6), draw.true_per_m + 2 * within_per_m)
    return round(limit, 2)


def logged_rows(setup: Setup, seed: int) -> Iterator[dict[str, float]]:
    """What a logger beside the vehicle writes."""
    lane = setup.lane
    world = SmokeWorld(setup.vehicle, seed, prompted=False)
    random = Random(seed)
    own_rows = lane.has_speed and lane.speed_in_own_rows
    columns = [*lane.smoke_columns, *["rpm"] * (lane.has_speed and not own_rows), *lane.other_columns]
    row_at_s = lane.log_begins_s
    refreshes = 0
    for step in count(1):
        time_s = step * STEP_S
        world.advance(time_s + STEP_S / 2)
        if world.operator.presses > lane.presses or time_s > lane.log_ends_s:
            return
        if world.operator.presses == lane.presses and time_s - world.pressed_s > _LAST_PUFF_S:
            return
        if time_s >= row_at_s - STEP_S / 2:
            row_at_s += (1 + lane.jitter * random.uniform(-1, 1)) / lane.rate_hz
            if not lane.log_pauses_s[0] <= time_s < lane.log_pauses_s[1]:
                yield {"time_s": time_s} | {name: world.value(name) for name in columns}
        if own_rows and time_s >= lane.log_begins_s and world.tachometer.refreshes != refreshes:
            refreshes = world.tachometer.refreshes
            yield {"time_s": time_s, "rpm": world.value("rpm")}


def _write_trace(path: Path, rows: list[dict[str, float]]) -> None:
    columns = list(dict.fromkeys(name for row in rows for name in row))
    lines = [",".join(f"{row[n]:z.{_DECIMALS.get(n, 2)}f}" if n in row else "" for n in columns) for row in rows]
    path.write_text("\n".join([",".join(columns), *lines, ""]), encoding="utf-8")


def _judge_trace(setup: Setup, seed: int, options: dict) -> dict:
    plan = Plan(Station(), load_profile(setup.lane.profile, "smoke"), Options.model_validate(options), Origin.TRACE)
    with TemporaryDirectory() as scratch:
        path = (evidence_folder() or Path(scratch)) / "trace.csv"
        _write_trace(path, list(logged_rows(setup, seed)))
        return judge_trace(plan, path, Archive(Path(scratch)))


def _judge_live(setup: Setup, seed: int, options: dict) -> dict:
    lane = setup.lane
    scene = build(setup.vehicle, Casting(seed=seed, drivers=lane.drivers, prompted=lane.prompted))
    scene.options.clear()
    scene.wires["smoke"].device.speed_sensor = lane.has_speed
    station = {} if lane.held_peak is None else {"instruments": {"smoke": {"held_peak": lane.held_peak}}}
    plan = plan_for(scene, profile=lane.profile, station=station, unattended=not lane.prompted, **options)
    folder = evidence_folder()
    return Rig(scene, plan, folder and Archive(folder)).run()


def smoke_kind(
    name: str,
    vehicle: Callable[[Draw], Changes] = lambda _: {},
    fault: Callable[[Draw], Changes] = lambda _: {},
    *,
    live: bool = False,
    spoils: bool = False,
    fails: float | None = None,
    checks_value: bool = True,
    unrevealable: str | None = None,
) -> Kind:
    """A fault that `spoils` the test may end it as invalid, or fail the vehicle on a lower bound.

    `fails` is the chance that the vehicle is over its limit. Most faults hide smoke, and matter most on those.
    """
    spoils = spoils or bool(unrevealable)

    def run(seed: int) -> Trial:
        draw = Draw(f"{name} {seed}")
        world_seed = draw.randrange(10**9)
        draw.setup = _ordinary(draw, live=live)
        draw.setup = altered(draw.setup, vehicle(draw))
        draw.true_per_m, spread_per_m = honest_test(draw.setup.vehicle, world_seed, draw.setup.lane.profile)
        within_per_m = _WITHIN_PER_M + _WITHIN_PART * draw.true_per_m + spread_per_m + draw.setup.lane.slack_per_m
        chance = (0.8 if spoils else 0.5) if fails is None else fails
        draw.limit_per_m = draw.setup.lane.limit or _plate(draw, within_per_m, chance)
        assert not math.isclose(draw.true_per_m, draw.limit_per_m, abs_tol=within_per_m), "the truth is at the limit"
        setup = altered(draw.setup, fault(draw))
        options = {"limit": draw.limit_per_m, **setup.lane.options}
        result = (_judge_live if live else _judge_trace)(setup, world_seed, options)
        true_verdict = "pass" if draw.true_per_m <= draw.limit_per_m else "fail"
        true_values = {"k": draw.true_per_m}
        within = {"k": within_per_m} if checks_value and not (spoils and result["verdict"] == "fail") else {}
        if setup.lane.checks_zero_after:
            true_values["zero_after"] = 0.0
            within["zero_after"] = _ZERO_WITHIN_PER_M
        return Trial(result, true_verdict, true_values, within)

    return Kind(name, "smoke", run, may_be_invalid=spoils, unrevealable=unrevealable)
