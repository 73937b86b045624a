"""The idle-gas test's kinds of car, probe, analyser, speed sensor and logger.

Each kind draws a car from its seed. Most are logged to a CSV file and judged as a trace; the `live` ones run through
simulated bytes. The truth is the car's own CO and HC against the limits of its class.
"""

import tempfile
from dataclasses import replace
from pathlib import Path
from random import Random

from trials.evidence import evidence_folder
from trials.kinds import Kind, Trial

from sootline.config.documents import Document
from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.options import Options
from sootline.daemon.records.archive import Archive
from sootline.daemon.station.config import build_station
from sootline.daemon.station.offline import judge_trace
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.simulators.gas_world import Analyser, Car, GasWorld, Moment
from sootline.simulators.scene import Casting
from sootline.simulators.scenes.idle_gas import SCENARIOS, build
from sootline.simulators.tachometer import obd

from support.bench import as_csv
from support.rig import Rig, plan_for

NAMES = ("co_idle", "hc_idle", "co_raised", "hc_raised")
LIMITS = {  # in the order of NAMES, for four cylinders
    "petrol": (3.5, 1200, 2.0, 600),
    "natural-gas": (1.5, 600, 1.0, 300),
    "lpg": (3.5, 1200, 1.5, 600),
    "oxidation-catalyst": (1.0, 600, 0.6, 300),
    "three-way": (0.5, 100, 0.3, 100),
}
CATALYSTS = ("oxidation-catalyst", "three-way")
CARBON_PERCENT = {"natural-gas": 11.6, "lpg": 13.7}
DECIMALS = {"rpm": 0, "co_percent": 2, "hc_ppm": 0, "co2_percent": 1, "o2_percent": 2}
TWO_GASES = ("co_percent", "hc_ppm")
WITH_CO2 = (*TWO_GASES, "co2_percent")
WITH_O2 = (*TWO_GASES, "o2_percent")
FOUR_GASES = (*WITH_CO2, "o2_percent")

KINDS = []


def car(random, *, over=(), classes=tuple(LIMITS), by=(1.15, 1.6), **changes):
    """Well within its limits, except in the results that `over` names."""
    limit_class = random.choice(classes)
    values = [
        limit * random.uniform(*(by if name in over else (0.3, 0.85)))
        for name, limit in zip(NAMES, LIMITS[limit_class], strict=True)
    ]
    carbon_percent = CARBON_PERCENT.get(limit_class, 14.9)
    return Car(limit_class, tuple(values[:2]), tuple(values[2:]), True, carbon_percent=carbon_percent, **changes)


def any_car(random, **changes):
    return car(random, over=random.choice([(), (random.choice(NAMES),)]), **changes)


def dirty_at_idle(random, **changes):
    return car(random, over=(random.choice(NAMES[:2]),), **changes)


def trial_of(vehicle, result, *, exact):
    values = dict(zip(NAMES, (*vehicle.idle, *vehicle.raised), strict=True))
    if not vehicle.carburettor and vehicle.limit_class == "petrol":
        values = {name: values[name] for name in NAMES[:2]}
    limits = dict(zip(NAMES, LIMITS[vehicle.limit_class], strict=True))
    verdict = "pass" if all(value <= limits[name] for name, value in values.items()) else "fail"
    within = {name: max(0.03 if name.startswith("co") else 6, 0.05 * value) for name, value in values.items()}
    return Trial(result, verdict, values, within if exact else {})


def logged(random, vehicle, *, gases=None, rate_hz=None, holds_s=(24, 50), probe_in_at_s=0.0, edit=None, exact=True):
    """`edit` changes the logger's rows, and is also given the times at which idle and raised idle begin."""
    gases = gases or random.choice([TWO_GASES, WITH_CO2, WITH_O2, FOUR_GASES])
    rate_hz = rate_hz or random.choice([1, 2, 5])
    warm_s = (120 if vehicle.limit_class in CATALYSTS else 30) + random.uniform(6, 20)
    lasts_s = [probe_in_at_s + random.uniform(4, 20), warm_s, *(3 + random.uniform(*holds_s) for _ in range(2))]
    routine = list(zip(lasts_s, (False, True, False, True), strict=True))
    seed = random.getrandbits(32)
    world = GasWorld(vehicle, seed, 800, 2200, prompted=False, routine=routine, probe_in_at_s=probe_in_at_s)
    rows = []
    for step in range(int(sum(lasts_s) * rate_hz)):
        world.advance(step / rate_hz)
        rows.append(
            {"time_s": step / rate_hz} | {each: round(world.value(each), DECIMALS[each]) for each in ("rpm", *gases)}
        )
    if edit:
        edit(random, rows, (sum(lasts_s[:2]), sum(lasts_s[:3])))
    declared = {"range": dict(vehicle.analyser.tops)} if vehicle.analyser.tops_declared else {}
    station = build_station(Document({"instruments": {"gas": declared}}))
    options = Options.model_validate({"class": vehicle.limit_class, "cylinders": 4, "carburettor": vehicle.carburettor})
    plan = Plan(station, load_profile(None, "idle-gas"), options, Origin.TRACE)
    with tempfile.TemporaryDirectory() as scratch:
        path = (evidence_folder() or Path(scratch)) / "trace.csv"
        path.write_text(as_csv(rows), encoding="utf-8")
        return trial_of(vehicle, judge_trace(plan, path, Archive(Path(scratch) / "data")), exact=exact)


def live(random, vehicle, *, exact=True):
    scene = build(vehicle, Casting(seed=random.getrandbits(32), prompted=True))
    plan = plan_for(scene, "idle-gas", station={"instruments": {"gas": {"rate_hz": random.choice([1, 2])}}})
    folder = evidence_folder()
    return trial_of(vehicle, Rig(scene, plan, folder and Archive(folder)).run(), exact=exact)


def kind(**marks):
    def add(run):
        name = run.__name__.replace("_", "-")
        KINDS.append(Kind(name, "idle-gas", lambda seed: run(Random(f"{name} {seed}")), **marks))

    return add


def spoilt(run):
    """The fault may leave no verdict."""
    kind(may_be_invalid=True)(run)


honest = kind()

# Cars and operators that deserve a verdict


@honest
def tidy(random):
    return logged(random, any_car(random))


@honest
def near_its_limits(random):
    by = random.choice([(0.92, 0.95), (1.05, 1.08)])
    return logged(random, car(random, over=NAMES, by=by), holds_s=(35, 55))


@honest
def petrol_injection(random):
    return logged(random, replace(any_car(random, classes=["petrol"]), carburettor=False))


@honest
def reads_nothing_throughout(random):
    vehicle = Car("three-way", (0.0, random.uniform(0, 12)), (0.0, random.uniform(0, 8)))
    return logged(random, replace(vehicle, analyser=Analyser(noise=random.choice([0, 1]))))


@honest
def catalyst_lights_off(random):
    cold = (random.uniform(0.8, 3), random.uniform(150, 500))
    warm = [(random.choice([0, 0.02, 0.1]), random.uniform(2, 30)) for _ in range(2)]
    vehicle = Car("three-way", *warm, cold=cold, lights_off_at_s=random.uniform(35, 80))
    return logged(random, vehicle, gases=random.choice([TWO_GASES, TWO_GASES, FOUR_GASES]))


@honest
def clean_at_one_speed_only(random):
    levels = [(0.0, random.uniform(2, 12)), (random.uniform(0.15, 0.26), random.uniform(40, 85))]
    random.shuffle(levels)
    return logged(random, Car("three-way", *levels), gases=TWO_GASES)


@honest
def mixture_wanders(random):
    return logged(random, any_car(random, hunting=random.uniform(0.01, 0.04)), holds_s=(35, 55))


@honest
def puff_on_closing_the_throttle(random):
    def puff(random, rows, starts_s):
        lasts_s = random.uniform(1, 3)
        for row in rows:
            if 3 <= row["time_s"] - starts_s[0] < 3 + lasts_s:
                row.update(co_percent=row["co_percent"] + 0.8, hc_ppm=row["hc_ppm"] + 700)

    return logged(random, random.choice([any_car(random), Car("three-way", (0.0, 9), (0.0, 5))]), edit=puff)


@honest
def log_begins_in_clean_air(random):
    return logged(random, any_car(random), probe_in_at_s=random.uniform(5, 40))


@honest
def probe_taken_out_before_the_log_ends(random):
    return logged(random, any_car(random, air_drawn_in=1.0, slips_at=Moment(3, 32)), holds_s=(40, 55))


# Analysers and loggers that are untidy, and still right


@honest
def noisy_analyser(random):
    return logged(random, any_car(random, analyser=Analyser(noise=random.uniform(2, 3.5))), holds_s=(35, 55))


@honest
def analyser_without_noise(random):
    return logged(random, any_car(random, analyser=Analyser(noise=0)))


@honest
def long_hose(random):
    analyser = Analyser(hose_s=random.uniform(5, 9), response_s=random.uniform(2, 4))
    return logged(random, any_car(random, analyser=analyser), holds_s=(45, 55))


@honest
def slow_logger(random):
    return logged(random, any_car(random), rate_hz=random.choice([0.5, 0.25]), holds_s=(40, 55))


@honest
def logger_repeats_values(random):
    def repeat(random, rows, starts_s):
        for index, row in enumerate(rows):
            row.update({name: value for name, value in rows[index - index % 5].items() if name != "time_s"})

    return logged(random, any_car(random), rate_hz=5, edit=repeat)


@honest
def lone_wild_rows(random):
    def spike(random, rows, starts_s):
        for start_s in starts_s:
            at_s = start_s + random.uniform(13, 21)
            row = next(row for row in rows if row["time_s"] >= at_s)
            gas = random.choice(TWO_GASES)
            row[gas] = round(row[gas] * random.choice([0, 1.3, 4, 300, -500]), 2)

    return logged(random, any_car(random), holds_s=(22, 26), edit=spike)


@honest
def tachometer_glitches(random):
    def glitch(random, rows, starts_s):
        at_s = 0.0
        while (at_s := at_s + random.uniform(5, 14)) < rows[-1]["time_s"]:
            until_s = at_s + random.uniform(0.2, 1.0)
            factor = random.choice([0, 0.5, 2, None])
            for row in (row for row in rows if at_s <= row["time_s"] <= until_s):
                row["rpm"] = round(row["rpm"] * (random.uniform(1.3, 3.5) if factor is None else factor))

    return logged(random, any_car(random), holds_s=(26, 40), edit=glitch)


@honest
def speed_not_available(random):
    def blank(random, rows, starts_s):
        for start_s in starts_s:
            at_s = start_s + random.uniform(5, 20)
            for row in (row for row in rows if at_s <= row["time_s"] <= at_s + 3):
                row["rpm"] = 16383.75

    return logged(random, any_car(random), edit=blank)


@honest
def late_obd(random):
    return logged(random, any_car(random, tachometer=obd(random.uniform(2, 5), random.uniform(0.3, 1.3))))


# Faults


@spoilt
def probe_falls_out_with_no_co2(random):
    slips_at = random.choice([Moment(1, random.uniform(18, 34)), Moment(2, random.uniform(0, 14))])
    return logged(random, dirty_at_idle(random, air_drawn_in=1.0, slips_at=slips_at), gases=TWO_GASES, exact=False)


@spoilt
def probe_falls_out_of_a_car_that_is_clean_when_raised(random):
    idle = (random.uniform(0.6, 2), random.uniform(50, 300))
    raised = (random.uniform(0.06, 0.14), random.uniform(25, 55))
    slips_at = random.choice([Moment(1, random.uniform(30, 120)), Moment(2, 0)])
    return logged(
        random, Car("three-way", idle, raised, air_drawn_in=1.0, slips_at=slips_at), gases=TWO_GASES, exact=False
    )


@spoilt
def probe_never_in_a_car_with_no_catalyst(random):
    vehicle = dirty_at_idle(random, classes=["petrol", "lpg", "natural-gas"], air_drawn_in=1.0)
    return logged(random, vehicle, gases=TWO_GASES, exact=False)


@spoilt
def probe_falls_out_with_co2_or_o2(random):
    vehicle = dirty_at_idle(random, air_drawn_in=1.0, slips_at=Moment(random.choice([1, 2]), random.uniform(0, 14)))
    return logged(random, vehicle, gases=random.choice([WITH_CO2, WITH_O2]), exact=False)


@spoilt
def probe_falls_out_before_raised_idle(random):
    vehicle = car(random, over=("co_raised",), air_drawn_in=1.0, slips_at=Moment(3, random.uniform(0, 10)))
    return logged(random, vehicle, gases=TWO_GASES, exact=False)


@spoilt
def probe_slips_with_co2_or_o2(random):
    slips_at = random.choice([None, Moment(1, random.uniform(5, 30)), Moment(2, random.uniform(0, 8))])
    vehicle = dirty_at_idle(random, air_drawn_in=random.uniform(0.3, 0.6), slips_at=slips_at)
    return logged(random, vehicle, gases=random.choice([WITH_CO2, WITH_O2, FOUR_GASES]), exact=False)


@spoilt
def probe_slips_with_no_co2(random):
    slips_at = random.choice([Moment(1, random.uniform(18, 34)), Moment(2, random.uniform(0, 8))])
    vehicle = dirty_at_idle(random, air_drawn_in=random.uniform(0.3, 0.6), slips_at=slips_at)
    return logged(random, vehicle, gases=TWO_GASES, exact=False)


@spoilt
def analyser_freezes(random):
    at = random.choice([Moment(1, random.uniform(0, 30)), Moment(2, random.uniform(0, 4))])
    vehicle = dirty_at_idle(random, analyser=Analyser(freezes_at=at))
    return logged(random, replace(vehicle, carburettor=random.random() < 0.5), exact=False)


@spoilt
def one_channel_dies(random):
    name, gas = random.choice([("co_idle", "co_percent"), ("hc_idle", "hc_ppm")])

    def zero(random, rows, starts_s):
        at_s = starts_s[0] - random.uniform(2, 15)
        for row in (row for row in rows if row["time_s"] >= at_s):
            row[gas] = 0

    vehicle = car(random, over=(name,), classes=["petrol", "lpg", "natural-gas"])
    return logged(random, vehicle, edit=zero, exact=False)


def _clipping(random, *, declared):
    tops = random.choice([{"hc_ppm": 1000}, {"hc_ppm": 999}, {"co_percent": 3}, {"co_percent": 2.5}])
    over = ("hc_idle",) if "hc_ppm" in tops else ("co_idle",)
    return car(random, over=over, classes=["petrol", "lpg"], analyser=Analyser(tops=tops, tops_declared=declared))


@spoilt
def saturated(random):
    return logged(random, _clipping(random, declared=True), exact=False)


@spoilt
def flat_top_with_no_range(random):
    return logged(random, _clipping(random, declared=False), exact=False)


@honest
def saturated_above_the_limit(random):
    analyser = Analyser(tops={"hc_ppm": 2000}, tops_declared=random.random() < 0.5)
    vehicle = car(random, over=("hc_idle",), by=(2, 3), classes=["petrol", "lpg"], analyser=analyser)
    return logged(random, vehicle, exact=False)


@spoilt
def zero_below_zero(random):
    vehicle = car(random, over=("co_idle",), classes=CATALYSTS)
    analyser = Analyser(offsets={"co_percent": -vehicle.idle[0] * random.uniform(0.4, 1.2)})
    return logged(random, replace(vehicle, analyser=analyser), probe_in_at_s=random.uniform(6, 20), exact=False)


@spoilt
def hc_hangs_up(random):
    vehicle = car(random, classes=["three-way"], analyser=Analyser(offsets={"hc_ppm": random.uniform(50, 150)}))
    return logged(random, vehicle, probe_in_at_s=random.uniform(6, 20), exact=False)


@spoilt
def slow_analyser_still_climbing(random):
    analyser = Analyser(response_s=random.uniform(8, 20))
    return logged(random, dirty_at_idle(random, by=(1.05, 1.2), analyser=analyser), holds_s=(30, 57), exact=False)


# Live, through simulated bytes


@honest
def live_tidy(random):
    return live(random, any_car(random, classes=["petrol", "lpg"]))


@honest
def live_clip_on_tachometer(random):
    return live(random, any_car(random, classes=["lpg"], tachometer=SCENARIOS["clip-on-tachometer"].tachometer))


@honest
def live_probe_put_back(random):
    slip = {
        "air_drawn_in": 1.0,
        "slips_at": Moment(2, random.uniform(0, 8)),
        "put_back_after_s": random.uniform(15, 25),
    }
    return live(random, any_car(random, classes=["lpg"], analyser=Analyser(reads_air=random.random() < 0.5), **slip))


@spoilt
def live_probe_falls_out_with_no_speed_sensor(random):
    slip = {"air_drawn_in": 1.0, "slips_at": Moment(2, random.uniform(0, 10)), "speed_sensor": False}
    return live(random, dirty_at_idle(random, classes=["lpg"], analyser=Analyser(reads_air=False), **slip), exact=False)


@spoilt
def live_saturated(random):
    return live(random, _clipping(random, declared=random.random() < 0.5), exact=False)


# Faults that leave no mark


@kind(may_be_invalid=True, unrevealable="With no CO2 or O2, a probe that was never in reads like a good catalyst.")
def probe_never_in_with_no_co2(random):
    return logged(random, dirty_at_idle(random, classes=CATALYSTS, air_drawn_in=1.0), gases=TWO_GASES, exact=False)


@kind(may_be_invalid=True, unrevealable="With no CO2 or O2, exhaust that is thinned throughout is a cleaner car's.")
def probe_half_out_throughout_with_no_co2(random):
    return logged(random, dirty_at_idle(random, air_drawn_in=0.5), gases=TWO_GASES, exact=False)


@kind(may_be_invalid=True, unrevealable="With no CO2 or O2, a slip as the speed is first raised looks like its effect.")
def probe_slips_as_preconditioning_begins_with_no_co2(random):
    vehicle = dirty_at_idle(random, air_drawn_in=0.5, slips_at=Moment(1, random.uniform(0, 5)))
    return logged(random, vehicle, gases=TWO_GASES, exact=False)


@kind(may_be_invalid=True, unrevealable="A wrong zero shows only in clean air, or where a reading falls below nothing.")
def wrong_zero_never_seen_in_air(random):
    def cut_lead_in(random, rows, starts_s):
        rows[:] = [row for row in rows if row["time_s"] > 9]

    vehicle = Car("oxidation-catalyst", (1.1, 300), (0.45, 150), analyser=Analyser(offsets={"co_percent": -0.2}))
    return logged(random, vehicle, edit=cut_lead_in, exact=False)
