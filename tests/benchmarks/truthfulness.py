"""Whether U tells the truth: tests of known true values, judged by the product's own acceptance rules and budgets.

A test's readings are the true value, plus one meter error drawn from the certificate, plus normal scatter from cycle to
cycle, rounded as the meter shows them. Nothing else is simulated: this checks the budget against its own model of the
errors, and not that model against real vehicles.
"""

import argparse
import math
from collections import Counter
from random import Random

from sootline.config.documents import Document
from sootline.daemon.metrology.decisions import Rule, Verdict, decide
from sootline.daemon.procedures.base import Origin
from sootline.daemon.procedures.options import Options
from sootline.daemon.procedures.pooling import PooledRepeatability, pool, repeated_values
from sootline.daemon.station.config import build_station
from sootline.daemon.station.plan import Plan
from sootline.daemon.station.profiles import load_profile
from sootline.daemon.station.session import Session

U_K, ERROR_LIMIT_DB = 0.05, 0.7
SMOKE_LIMIT, SMOKE_REACH = 2.5, 0.2  # true values lie evenly within the reach of the limit
NOISE_LIMIT, NOISE_REACH = 85.0, 2.0
MEAN_OF_MAXIMUM = 3 / (2 * math.sqrt(math.pi))  # of three standard normal values
ARCHIVE_TESTS = 100  # that a laboratory pools

STATION = build_station(
    Document(
        {
            "instruments": {
                "smoke": {"calibration": {"k": {"expanded": U_K, "coverage_factor": 2}}},
                "sound": {"calibration": {"level": {"half_width": ERROR_LIMIT_DB}}},
            }
        }
    )
)


def outcome_of(plan, values):
    procedure = Session(plan).procedure
    for text in values:
        procedure.entry(0.0, text)
    procedure.end(0.0)
    return procedure.outcome()


def plan_of(profile, **acceptance):
    changed = profile.model_copy(update={"acceptance": profile.acceptance.model_copy(update=acceptance)})
    return Plan(STATION, changed, Options(), Origin.ENTERED)


def smoke_tests(plan, scatter, count, seed=1):
    random = Random(seed)
    for _ in range(count):
        truth = SMOKE_LIMIT + random.uniform(-SMOKE_REACH, SMOKE_REACH)
        shown = truth + random.gauss(0, U_K / 2)
        yield truth, outcome_of(plan, [f"{random.gauss(shown, scatter):.2f}" for _ in range(15)])


def noise_tests(plan, scatter, count, seed=1):
    """The truth is what the method aims at: the mean level, or the mean of the loudest of three runs."""
    random = Random(seed)
    for _ in range(count):
        truth = NOISE_LIMIT + random.uniform(-NOISE_REACH, NOISE_REACH)
        shown = truth + random.uniform(-ERROR_LIMIT_DB, ERROR_LIMIT_DB)
        shown -= MEAN_OF_MAXIMUM * scatter if plan.profile.result == "max" else 0
        yield truth, outcome_of(plan, [f"{random.gauss(shown, scatter):.1f}" for _ in range(15)])


def results(tests):
    return [(truth, outcome.result) for truth, outcome in tests if outcome.result]


def coverage(judged):
    return sum(abs(result.value - truth) <= result.expanded_uncertainty for truth, result in judged) / len(judged)


def type_a(judged):
    """The root mean square of the type A term."""
    return math.sqrt(sum(result.rows[0].contribution ** 2 for _, result in judged) / len(judged))


def pooled_tests(tests, profile, scatter, count):
    """Twenty laboratories, each with an archive of its own."""
    for laboratory in range(20):
        archive = tests(plan_of(profile), scatter, ARCHIVE_TESTS, seed=100 + laboratory)
        found = pool(values for _, outcome in archive for values in repeated_values(profile.procedure, outcome.cycles))
        setting = PooledRepeatability(deviation=found.deviation, dof=found.dof)
        own = profile.model_copy(update={"pooled_repeatability": setting})
        yield from tests(plan_of(own), scatter, count // 20, seed=200 + laboratory)


def print_table(*rows):
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("| " + " | ".join(f"{100 * cell:.1f} %" if isinstance(cell, float) else str(cell) for cell in row) + " |")
    print()


def print_decisions(title, judged_by_scatter, limit):
    rows = []
    for rule in Rule:
        rows.append([f"`{rule}`"])
        for judged in judged_by_scatter.values():
            over = Counter(decide(result, limit, rule) for truth, result in judged if truth > limit)
            within = Counter(decide(result, limit, rule) for truth, result in judged if truth <= limit)
            rows[-1] += [over[Verdict.PASS] / over.total(), within[Verdict.FAIL] / within.total()]
    print_table(
        [title, *(f"False {kind}, σ = {each}" for each in judged_by_scatter for kind in ("pass", "fail"))], *rows
    )


def smoke(count):
    profile, rows, kept = load_profile(None, "smoke"), [], {}
    for scatter in (0.02, 0.05, 0.1, 0.15, 0.2, 0.3):
        judged = kept[scatter] = results(smoke_tests(plan_of(profile), scatter, count))
        unselected = results(smoke_tests(plan_of(profile, band_per_m=None, no_decrease=False), scatter, count))
        pooled = results(pooled_tests(smoke_tests, profile, scatter, count))
        shares = [len(judged) / count, type_a(judged) / (scatter / 2), *map(coverage, (judged, unselected, pooled))]
        rows.append([str(scatter), *shares])
    headings = ["Smoke: scatter σ, 1/m", "Accepted", "Type A over σ/2", "Coverage", "With no acceptance rule", "Pooled"]
    print_table(headings, *rows)
    print_decisions("Smoke", {each: kept[each] for each in (0.05, 0.15)}, SMOKE_LIMIT)


def noise(count):
    profile, rows, kept = load_profile(None, "noise"), [], {}
    averaging = profile.model_copy(update={"result": "mean"})
    for scatter in (0.1, 0.3, 0.6, 1.0, 1.5):
        judged = kept[scatter] = results(noise_tests(plan_of(profile), scatter, count))
        unselected = results(noise_tests(plan_of(profile, band_db=100.0), scatter, count))
        averaged = results(noise_tests(plan_of(averaging), scatter, count))
        pooled = results(pooled_tests(noise_tests, profile, scatter, count))
        rows.append([str(scatter), len(judged) / count, *map(coverage, (judged, unselected, pooled, averaged))])
    print_table(
        ["Noise: scatter σ, dB", "Accepted", "Coverage", "With no 2 dB rule", "Pooled", "With `result: mean`"], *rows
    )
    print_decisions("Noise", {each: kept[each] for each in (0.3, 1.0)}, NOISE_LIMIT)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tests", type=int, default=10_000, help="for each figure")
    tests = parser.parse_args().tests
    smoke(tests)
    noise(tests)
