"""The uncertainty engine beside GTC and a hand-written numpy loop.

    python tests/benchmarks/metrology.py [--quick]

Each ratio is ours over the peer's, as the median over turns that time one just after the other.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import GTC
import numpy as np

from sootline.config.documents import SHIPPED
from sootline.daemon.uncertainty import Component, Input, load_model, monte_carlo

PEAKS = [13.6, 16.88, 17.9, 16.88]
MODEL = load_model("k_from_n")


def our_budget():
    """From the readings on, as GTC's."""
    n = Input.from_readings("N", PEAKS, "%", [Component("calibration", 1.0)])
    budget = MODEL.at({"N": n}).budget("K")
    return budget.value, budget.expanded_uncertainty, [row.contribution for row in budget.rows]


def gtc_budget():
    mean, correction = GTC.type_a.estimate(PEAKS), GTC.ureal(0, 1.0)
    k = -GTC.log(1 - (mean + correction) / 100) / 0.43
    expanded = GTC.reporting.k_factor(math.floor(k.df), 95.45) * k.u
    return k.x, expanded, [GTC.component(k, each) for each in (mean, correction)]


def our_trials(trials):
    check = monte_carlo(MODEL.budget("K"), trials)
    return check.mean, check.standard_uncertainty, *check.interval


def numpy_trials(trials):
    """It gives less than ours: no shortest interval, and no histogram."""
    generator = np.random.default_rng(1)
    n = np.mean(PEAKS) + np.std(PEAKS, ddof=1) / 2 * generator.standard_t(3, trials) + generator.normal(0, 1, trials)
    with np.errstate(invalid="ignore"):
        k = -np.log(1 - n / 100) / 0.43
    k = k[np.isfinite(k)]
    return k.mean(), k.std(ddof=1), *np.quantile(k, [0.02275, 0.97725])


def compare(title, target, ours, theirs, *, turns, calls=1, clock=time.process_time):
    def timed(work):
        start = clock()
        for _ in range(calls):
            work()
        return (clock() - start) / calls

    our_s, their_s = sorted(((timed(ours), timed(theirs)) for _ in range(turns)), key=lambda s: s[0] / s[1])[turns // 2]
    ratio = our_s / their_s
    print(
        f"{title}: {1e3 * our_s:.4g} ms against {1e3 * their_s:.4g} ms, ratio {ratio:.2f}"
        f" (target at most {target}: {'met' if ratio <= target else 'MISSED'})"
    )


def memory_beyond_outputs(trials):
    tracemalloc.start()
    our_trials(trials)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - 8 * trials) / 1e6


def main(quick):
    turns, trials = (3, 100_000) if quick else (15, 1_000_000)
    np.testing.assert_allclose(np.hstack(our_budget()), np.hstack(gtc_budget()), rtol=1e-9)
    np.testing.assert_allclose(our_trials(trials)[2:], numpy_trials(trials)[2:], atol=0.005)

    compare("One k_from_n budget, against GTC", 1, our_budget, gtc_budget, turns=turns, calls=500)
    compare(
        f"{trials:,} trials, against numpy", 1.3, lambda: our_trials(trials), lambda: numpy_trials(trials), turns=turns
    )
    few, many = memory_beyond_outputs(trials), memory_beyond_outputs(10 * trials)
    print(
        f"Memory beyond the outputs: {few:.2f} MB, and {many:.2f} MB for ten times the trials, ratio {many / few:.2f}"
    )
    with tempfile.TemporaryDirectory() as data:
        enter = [Path(sys.executable).with_name("sootline"), "enter", "smoke", "0.52", "0.47", "0.34", "0.43", "0.459"]
        enter += ["0.43", "--station", SHIPPED / "stations" / "example.yaml", "--data", data]
        # Both run from compiled bytecode, as after an installation. The first turn writes it.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": data, "PYTHONDONTWRITEBYTECODE": ""}
        compare(
            "The process `sootline enter smoke`, against `import GTC`",
            1,
            lambda: subprocess.run(enter, env=environment, check=True, capture_output=True),
            lambda: subprocess.run([sys.executable, "-c", "import GTC"], env=environment, check=True),
            turns=turns,
            clock=time.perf_counter,
        )


if __name__ == "__main__":
    main("--quick" in sys.argv)
