"""One noise trial: a vehicle drawn from a seed, logged as a CSV file or measured live, beside its truth."""

import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random

from trials.evidence import evidence_folder
from trials.kinds import Trial

from sootline.config.documents import Document
from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.options import Options
from sootline.daemon.records.traces import read_trace
from sootline.daemon.station.config import build_station
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.session import Session
from sootline.drivers.events import Event, Kind
from sootline.simulators.noise_world import Driver, NoiseWorld, Vehicle
from sootline.simulators.scene import Casting
from sootline.simulators.scenes.noise import build
from sootline.simulators.world import STEP_S

from support.rig import Rig, plan_for

RUNS = 6
PROFILES = ("un-r51-02", "eu-540-2014")


@dataclass
class Case:
    """An ordinary test, which a kind then changes. `random` is the kind's to draw from."""

    seed: int
    random: Random
    level_db: float
    vehicle: Vehicle
    profile: str
    rated_rpm: float
    is_loud: bool  # the limit is put under the truth
    margin_db: float  # between the two
    level_every_s: float
    speed_rows: str = "every"  # `own`: a row for each new speed; `none`: no speed at all
    step_db: float = 0.1
    level_late_s: float = 0.0
    live: dict[str, str] | None = None  # the drivers
    sound: dict = field(default_factory=dict)  # the meter's entry in the station file
    spoilt_run: int | None = None  # an honest test does not count it
    within_db: float | None = 0.5  # None: the result may be a mere bound

    def between(self, low, high):
        return self.random.uniform(low, high)

    def change(self, **changes):
        self.vehicle = replace(self.vehicle, **changes)

    def drive(self, **changes):
        self.change(driver=replace(self.vehicle.driver, **changes))

    def suffer(self, *mishaps):
        self.change(mishaps=(*self.vehicle.mishaps, *mishaps))


def ordinary(seed, name):
    random = Random(f"{name} {seed}")
    level_db = random.uniform(76, 100)
    travel_s = random.uniform(0.8, 2.5)
    wobble = random.choice([0.0, 0.004, 0.01])
    vehicle = Vehicle(
        lambda _: level_db,
        scatter_db=random.uniform(0.05, 0.15),
        background_db=random.uniform(40, 54),
        wobble=lambda _: wobble,
        spin_up_s=random.uniform(0.9, 2.2),
        bark_db=random.choice([None, None, 3.0, 7.0]),
        flutter_db=random.choice([0.0, 0.0, 0.15]),
        driver=Driver(travel_s, 0.0, 6.0, travel_s + random.uniform(3.5, 5), random.uniform(6, 8)),
        mishaps=(),
    )
    rated_rpm = random.choice([1900, 2400, 3200, 4000, 5000])
    return Case(
        seed, random, level_db, vehicle, PROFILES[seed // 2 % 2], rated_rpm, seed % 2 == 1, random.uniform(1, 4), 0.02
    )


def tried(case):
    world, judge = (_live if case.live is not None else _logged)(case)
    true_db = _truth_db(world, case)
    limit_db = round(true_db + (-1 if case.is_loud else 1) * case.margin_db, 1)
    within = {} if case.within_db is None else {"level": case.within_db}
    return Trial(judge(limit_db), "fail" if case.is_loud else "pass", {"level": true_db}, within)


def _truth_db(world, case):
    """The highest of the first three runs in a row that lie within 2 dB."""
    eu = case.profile == "eu-540-2014"
    levels_db = [run.from_last_second_db if eu else run.from_hold_db for run in world.true_runs]
    if case.spoilt_run:
        del levels_db[case.spoilt_run - 1]
    threes = zip(levels_db, levels_db[1:], levels_db[2:], strict=False)
    return next(max(three) for three in threes if max(three) - min(three) <= 2)


def _world(case):
    return NoiseWorld(case.vehicle, case.seed, 0.75 * case.rated_rpm, 1.1 * case.rated_rpm, prompted=False)


def _rows(world, case):
    """It ends as the operator presses for one run too many."""
    every, refreshes, step = round(case.level_every_s / STEP_S), 0, 0
    while len(world.true_runs) <= RUNS:
        step += 1
        world.advance((step + 0.5) * STEP_S)
        if case.speed_rows == "own" and world.tachometer.refreshes > refreshes:
            refreshes = world.tachometer.refreshes
            yield world.time_s, "", round(world.value("rpm"))
        if step % every == 0:
            level_db = round(round(world.value("level_db") / case.step_db) * case.step_db, 1)
            if case.speed_rows == "every" and case.level_late_s:
                yield world.time_s, "", round(world.value("rpm"))
            rpm = round(world.value("rpm")) if case.speed_rows == "every" and not case.level_late_s else ""
            yield world.time_s + case.level_late_s, level_db, rpm


def _logged(case):
    world = _world(case)
    columns = 2 if case.speed_rows == "none" else 3
    rows = [(f"{time_s:.2f}", *cells) for time_s, *cells in sorted(_rows(world, case), key=lambda row: row[0])]
    text = "".join(",".join(map(str, row[:columns])) + "\n" for row in [("time_s", "level_db", "rpm"), *rows])

    def judge(limit_db):
        station = build_station(Document({"instruments": {"sound": case.sound}}))
        options = Options(rated_rpm=case.rated_rpm, limit=limit_db)
        session = Session(Plan(station, load_profile(case.profile, "noise"), options, Origin.TRACE))
        with tempfile.TemporaryDirectory() as scratch:
            path = (evidence_folder() or Path(scratch)) / "trace.csv"
            path.write_text(text, encoding="utf-8")
            for time_s, cells in read_trace(path, None, "noise"):
                session.apply(Event(time_s, Kind.ROW, data=cells))
        session.apply(Event(session.time_s, Kind.END))
        return session.result()

    return world, judge


def _live(case):
    """The limit needs the truth before the test, so that comes from a twin whose operator keeps time unprompted."""
    case.change(scatter_db=0.0, flutter_db=0.0)
    twin = _world(case)
    while len(twin.true_runs) <= 3:
        twin.advance(twin.time_s + 1)

    def judge(limit_db):
        options = {"rated_rpm": case.rated_rpm, "limit": limit_db}
        scene = build(case.vehicle, Casting(None, case.seed, case.live, True, case.profile, options))
        return Rig(
            scene, plan_for(scene, "noise", case.profile, {"instruments": {"sound": case.sound}}, **options)
        ).run()

    return twin, judge
