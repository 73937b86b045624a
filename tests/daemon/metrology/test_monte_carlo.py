import math
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy.special import chdtri, ndtr

from sootline.daemon.metrology.ranks import Ranked
from sootline.daemon.uncertainty import MetrologyError, load_model, monte_carlo

from support.models import budget

AT_95 = "coverage_probability: 0.95\n"
TRIALS = 200_000


def around(value, *components):
    return f"{{value: {value}, components: [{', '.join(f'{{{each}}}' for each in components)}]}}"


@pytest.mark.parametrize("lasting", [False, True])
def test_the_truck(lasting):
    check = monte_carlo(load_model("k_from_n").budget("K"), 2_000_000, lasting=lasting)
    assert check.interval == approx((0.315718, 0.517059), abs=0.0006)
    assert check.first_order_interval == approx((0.3300, 0.4984), abs=0.00005)
    assert check.outside_domain < 15
    assert (check.first_order_holds, check.statement.code) == (False, "first_order_fails")


@pytest.mark.parametrize("trials", [None, TRIALS])
@pytest.mark.parametrize("x", [around(5, "standard: 0.98"), "{readings: [1, 2, 4, 3, 2, 1, 5, 3]}"])
def test_first_order_holds_where_it_is_exact(x, trials):
    assert monte_carlo(budget(f"x: {x}", "2 * x"), trials).first_order_holds is True


def test_a_few_trials_decide_nothing():
    check = monte_carlo(budget(f"x: {around(0, 'standard: 1')}"), 100)
    assert (check.first_order_holds, check.statement.code) == (None, "first_order_undecided")


def test_a_rectangle_is_narrower_than_first_order():
    check = monte_carlo(budget(f"x: {around(0, 'half_width: 1')}", rest=AT_95), TRIALS)
    assert (check.interval, check.first_order_holds) == (approx((-0.95, 0.95), abs=0.003), False)


def test_a_square_at_zero_shows_its_spread():
    check = monte_carlo(budget(f"x: {around(0, 'standard: 10')}", "x**2", AT_95), TRIALS)
    assert (check.mean, check.standard_uncertainty) == approx((100, 100 * math.sqrt(2)), rel=0.02)
    assert check.interval == approx(100 * chdtri(1, [0.975, 0.025]), rel=0.1)
    assert check.shortest_interval == (approx(0, abs=0.001), approx(100 * chdtri(1, 0.05), rel=0.02))
    assert check.first_order_holds is False


def test_type_a_and_type_b_count_once_each():
    found = budget(f"x: {{readings: {list(range(12))}, components: [{{standard: 1}}]}}")
    type_a_variance = 13 / 12 * (11 / 9)  # s²/n, times the variance of t at 11 degrees of freedom
    assert monte_carlo(found, TRIALS).standard_uncertainty == approx(math.sqrt(type_a_variance + 1), rel=0.01)


@pytest.mark.parametrize(("readings", "mean", "t"), [([1, 3], False, 12.706), ([1, 2, 3], True, 4.303)])
def test_moments_that_do_not_exist_are_not_given(readings, mean, t):
    found = budget(f"x: {{readings: {readings}}}", rest=AT_95)
    check = monte_carlo(found, TRIALS)
    assert (check.mean is not None, check.standard_uncertainty) == (mean, None)
    assert check.interval[1] - 2 == approx(t * found.standard_uncertainty, rel=0.05)


@pytest.mark.parametrize("r", [0.9, -0.5])
@pytest.mark.parametrize(
    "components",
    [["standard: 1"], ["half_width: 1"], ["half_width: 1, distribution: arcsine"], ["half_width: 1", "standard: 0.3"]],
)
def test_a_stated_correlation_is_reproduced(components, r):
    found = budget(f"a: {around(1, *components)}, b: {around(2, *components)}", "a - b", f"correlations: [[a, b, {r}]]")
    assert monte_carlo(found, 100_000).standard_uncertainty == approx(found.standard_uncertainty, rel=0.012)


@pytest.mark.parametrize("component", ["standard: 1", "half_width: 1"])
def test_a_correlation_of_one_cancels(component):
    found = budget(f"a: {around(1, component)}, b: {around(2, component)}", "a - b", "correlations: [[a, b, 1]]")
    assert monte_carlo(found, 40_000).standard_uncertainty < (1e-9 if "standard" in component else 0.02)


def test_correlated_inputs_keep_their_own_distribution():
    inputs = f"a: {around(0, 'half_width: 1')}, b: {around(0, 'standard: 1')}"
    found = budget(inputs, "a + 0 * b", AT_95 + "correlations: [[a, b, 0.7]]")
    assert monte_carlo(found, 100_000).interval == approx((-0.95, 0.95), abs=0.005)


@pytest.mark.parametrize(("name", "output"), [("gum-h2", "X"), ("gum-h3", "b")])
def test_one_set_of_readings_gives_students_t(name, output):
    found = load_model(name).budget(output)
    check = monte_carlo(found, TRIALS)
    assert check.interval == approx(check.first_order_interval, abs=0.02 * found.expanded_uncertainty)


def test_trials_outside_the_domain_are_counted():
    check = monte_carlo(budget(f"x: {around(1, 'standard: 1')}", "log(x)"), TRIALS)
    assert check.outside_domain / TRIALS == approx(ndtr(-1), abs=0.003)
    assert (check.statement.code, check.warnings[0].code) == ("first_order_leaves_domain", "trials_outside_domain")


@pytest.mark.parametrize("trials", [None, 1000])
@pytest.mark.parametrize(
    ("x", "formula"), [("3", "x"), ("{readings: [3, 3]}", "x"), (around(7, "standard: 1"), "3*x/x")]
)
def test_an_output_that_does_not_vary(x, formula, trials):
    check = monte_carlo(budget(f"x: {x}", formula), trials)
    assert (check.interval, check.first_order_holds) == (approx((3, 3)), True)
    assert check.histogram.counts == [check.trials]


def test_the_adaptive_count_follows_the_tolerance():
    coarse, fine = (monte_carlo(budget(f"x: {around(0, f'standard: {u}')}", rest=AT_95)) for u in (1.1, 0.5))
    assert coarse.trials < fine.trials
    assert (coarse.stable, fine.stable, coarse.tolerance, fine.tolerance) == (True, True, 0.05, 0.005)
    assert fine.interval == approx((-0.98, 0.98), abs=fine.tolerance)


def test_an_adaptive_run_that_does_not_settle_says_so(monkeypatch):
    monkeypatch.setattr("sootline.daemon.metrology.monte_carlo.MAX_ADAPTIVE_TRIALS", 200_000)
    check = monte_carlo(budget(f"x: {around(0.5, 'standard: 1')}", "1 / x"))
    assert (check.trials, check.stable, check.warnings[0].code) == (200_000, False, "trials_unstable")


def test_the_seed_decides_the_trials():
    found = load_model("gum-h2").budget("R")
    assert monte_carlo(found, 1000) == monte_carlo(found, 1000)
    assert monte_carlo(found, 1000).interval != monte_carlo(found, 1000, seed=2).interval


def test_memory_holds_little_more_than_the_outputs():
    found = load_model("air-density").budget("rho")
    tracemalloc.start()
    monte_carlo(found, 2_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 2_000_000 + 3_000_000


@pytest.mark.parametrize(
    ("trials", "p", "message"), [(10**12, 0.95, "between"), (0, 0.95, "between"), (100, 0.999, "too few")]
)
def test_refusals(trials, p, message):
    with pytest.raises(MetrologyError, match=message):
        monte_carlo(budget(f"x: {around(0, 'standard: 1')}", rest=f"coverage_probability: {p}"), trials)


@pytest.mark.parametrize("p", [0.3, 0.6, 0.95, 0.999])
@pytest.mark.parametrize("count", [100, 3001, 100_000])
def test_sorting_only_the_tails_gives_what_a_full_sort_gives(count, p):
    values = np.random.default_rng(count).gamma(3, size=count)
    ordered, inside = np.sort(values), min(round(p * count), count - 1)
    first, best = (count - 1 - inside) // 2, np.argmin(ordered[inside:] - ordered[: count - inside])
    ranked = Ranked(values, p)
    assert ranked.symmetric_interval() == (ordered[first], ordered[first + inside])
    assert ranked.shortest_interval() == (ordered[best], ordered[best + inside])
    assert (ranked.median, *ranked.mean_and_deviation()) == approx(
        (ordered[count // 2], values.mean(), values.std(ddof=1))
    )
    edges, counts = ranked.histogram(0.0)
    assert counts == np.histogram(values, edges)[0].tolist()
