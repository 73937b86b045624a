"""The reference cases of docs/validation.md."""

import math
import statistics

import numpy as np
import pytest
from pytest import approx

from sootline.daemon.metrology.inputs import scatter_of_maximum
from sootline.daemon.uncertainty import Input, load_model, nonlinearity, propagate, rectangular

from support.models import budget, model, printed

AT_95 = "coverage_probability: 0.95"
K = "x: {readings: [0.340, 0.430, 0.459, 0.430], components: [{expanded: 0.05, coverage_factor: 2}]}"
N = "x: {readings: [13.6, 16.88, 17.9, 16.88], components: [{expanded: 2.0, coverage_factor: 2}]}"
DAYS = zip([172, 116, 13, 144, 106, 31, 60, 125, 163, 41], [60, 77, 111, 101, 67, 93, 80, 73, 88, 86], strict=True)
GROUPS = ", ".join(f"{{mean: {mean}, deviation: {deviation}, size: 5}}" for mean, deviation in DAYS)
PARSADANOV = [
    ((19.1, 210, 0.439, 48.8), "2.43785e-3 1.602e-4 2.0117e-4 8.2617e-5"),
    ((67.6, 105, 3.593, 72.3), "2.25242e-2 5.302e-4 1.9849e-3 8.0849e-4"),
    ((38.9, 72, 4.321, 109.1), "1.45065e-2 5.417e-4 1.2342e-3 5.0552e-4"),
]


def figures(text):
    return [printed(each) for each in text.split()]


def essentials(found):
    return [found.value, found.standard_uncertainty, found.dof]


def engine_point(values):
    return dict(zip(("N", "C", "G_fuel", "G_air"), values, strict=True))


@pytest.mark.parametrize(
    ("inputs", "formula", "expected"),
    [
        (K, "x", "0.41475 0.0359522 11.247 2.25487 0.0810675 1.00000"),
        (N, "x", "16.315 1.36997 13.745 2.21180 3.03011 1.00000"),
        (N, "-log(1 - x/100) / 0.43", "0.414210 0.0380711 13.745 2.21180 0.0842058 0.0277897"),
        (K, "100 * (1 - exp(-x * 0.43))", "16.3344 1.29342 11.247 2.25487 2.91650 35.9762"),
    ],
)
def test_smoke(inputs, formula, expected):
    found = budget(inputs, formula)
    rest = [found.coverage_factor, found.expanded_uncertainty, found.rows[0].sensitivity]
    assert [*essentials(found), *rest] == figures(expected)


def test_noise():
    scatter = scatter_of_maximum("repeatability", [84.1, 85.0, 84.6])
    found = propagate("L", [Input("L", 85.0, "dB", (scatter, rectangular("meter", 0.7)))], quantity="L")
    assert (scatter.standard_uncertainty, scatter.dof, scatter.type) == (printed("0.343510"), 2, "A")
    assert [*essentials(found), found.expanded_uncertainty] == figures("85.0 0.530408 11.369 1.19600")


def test_the_maximum_of_three_by_simulation():
    """The maximum-entropy fit takes its bounds from the mean of the maxima, and is wider than they really are."""
    maxima = np.random.default_rng(1).uniform(-math.sqrt(3), math.sqrt(3), (3, 200_000)).max(axis=0)
    bounds = [math.sqrt(3) + maxima.mean(), math.sqrt(3) - maxima.mean()]
    assert scatter_of_maximum("runs", [-1, 0, 1]).shape == approx(bounds, abs=0.005)
    assert maxima.std() == approx(0.670820, abs=0.005)


@pytest.mark.parametrize(("runs", "ratio"), [([1, 2, 4], "0.761790"), ([1, 2, 4, 3], "0.648317")])
def test_scatter_of_a_maximum(runs, ratio):
    assert scatter_of_maximum("runs", runs).standard_uncertainty / statistics.stdev(runs) == printed(ratio)


def test_insulation():
    sheet = "{percent_of_reading: 3, digits: 3, digit: 1}, {resolution: 1}"
    found = budget(f"x: {{readings: [124, 131, 137], components: [{sheet}]}}", rest=AT_95)
    assert [*essentials(found), found.expanded_uncertainty] == figures("130.667 5.49150 9.134 12.4226")


def test_ph():
    found = budget("x: {value: 6.52, components: [{half_width: 0.05}, {half_width: 0.03}, {standard: 0.011}]}")
    assert found.standard_uncertainty == printed("0.0354166")


def test_voltmeter():
    terms = ", ".join(f"{{accuracy_class: 0.1/0.01, range: 1000, times: {each}}}" for each in (1, 0.6, 0.5))
    assert budget(f"x: {{value: 500.2, components: [{terms}]}}").standard_uncertainty == printed("0.403048")


def test_current():
    readings = [100.68, 100.83, 100.79, 100.64, 100.63, 100.94, 100.6, 100.68, 100.76, 100.64]
    found = budget(
        f"V: {{readings: {readings}, components: [{{percent_of_reading: 0.03, half_width: 0.02}}]}},"
        " R: {value: 0.010088, components: [{half_width: 0.07%}]}",
        "V / 1000 / R",
    )
    assert essentials(found) == figures("9.98404 0.00600484 88.21")


def test_outlier():
    readings = "50.8, 49.7, 48.2, 48.8, 48.5, 49.3, 49.9, 50.4, 56.1, 51.1, 49.4, 51.6, 51.9, 50.5, 50.8, 49.9, 50.2"
    readings += ", 50.4, 50.1, 50.3, 50.1"
    screened = model(f"inputs: {{x: {{readings: [{readings}], reject_outliers: true}}}}\noutputs: {{y: x}}")
    [rejection] = screened.caveats
    assert (rejection.params["value"], rejection.params["statistic"]) == (56.1, printed("3.566"))
    assert (screened.budget("y").value, screened.budget("y").dof) == (approx(50.095), approx(19))
    assert budget(f"x: {{readings: [{readings}]}}").dof == approx(20)  # only on request


def test_paired_speeds():
    a = [4889, 4883, 4888, 4869, 4867, 4877, 4850, 4862, 4873, 4859, 4884, 4876, 4855, 4859, 4861, 4877]
    b = [4866, 4891, 4875, 4883, 4892, 4899, 4871, 4887, 4899, 4878, 4896, 4893, 4882, 4883, 4879, 4894]
    found = budget(f"a: {{readings: {a}}}, b: {{readings: {b}}}", "b - a", "paired: [a, b]")
    assert [*essentials(found), found.correlations[0].coefficient] == figures("14.9375 3.50650 15.000000 0.20885")


@pytest.mark.parametrize(
    ("significance", "expected", "caveat"),
    [(0.05, "97.1 18.053 9.000000", "groups_differ"), (0.025, "97.1 13.323 49.000000", "groups_pooled")],
)
def test_ten_days(significance, expected, caveat):
    days = model(f"inputs: {{x: {{groups: [{GROUPS}], significance: {significance}}}}}\noutputs: {{y: x}}")
    assert essentials(days.budget("y")) == figures(expected)
    assert [(each.code, each.params["f"]) for each in days.caveats] == [(caveat, printed("2.2615"))]


def test_air_density():
    found = load_model("air-density").budget("rho")
    assert essentials(found)[:2] == figures("1.179165 0.000790578")


def test_air_density_with_the_papers_divisor():
    found = budget(
        "p: {value: 100.9, components: [{half_width: 0.067, divisor: 1.6}, {scale_division: 0.1}]},"
        " t: {value: 25, components: [{half_width: 0.1, divisor: 1.6}, {scale_division: 1}]},"
        " R: {value: 287, components: [{resolution: 0.1}]}, T0: {value: 273.15, components: [{resolution: 0.01}]}",
        "1000 * p / (R * (t + T0))",
    )
    assert found.standard_uncertainty == printed("0.000817985")


@pytest.mark.parametrize(("point", "expected"), PARSADANOV)
def test_parsadanov(point, expected):
    found = load_model("parsadanov").at(engine_point(point)).budget("G")
    assert [found.value, found.rows[0].sensitivity, found.worst_case, found.standard_uncertainty] == figures(expected)


def test_the_smoke_scales_rank_as_in_the_paper():
    errors = dict.fromkeys(["G_n", "G_bosch", "G_k", "G_soot"], 0.0)
    for point, expected in PARSADANOV:
        budgets = load_model("parsadanov-scales").at(engine_point(point)).budgets()
        value, _, worst_case, _ = figures(expected)
        assert [each.value for each in budgets.values()] == [value] * 4
        assert budgets["G_n"].worst_case == worst_case
        errors = {name: total + budgets[name].worst_case / budgets[name].value for name, total in errors.items()}
    assert sorted(errors, key=errors.get) == ["G_soot", "G_k", "G_n", "G_bosch"]
    assert 100 * errors["G_n"] / 3 == printed("8.5")


def test_gum_h1_end_gauge():
    found = load_model("gum-h1").budget("l")
    assert [*essentials(found), found.coverage_factor] == figures("50000838 32 16.7 2.92")
    assert found.expanded_uncertainty == approx(93, abs=1)  # the GUM multiplies its rounded 32 nm
    assert [each.params["second"] for each in nonlinearity(found)] == [printed("34")]  # H.1.7


def test_gum_h2_resistance_and_reactance():
    circuit = load_model("gum-h2")
    budgets = circuit.budgets()
    assert [each.coefficient for each in circuit.correlations] == figures("-0.36 0.86 -0.65")
    assert [each.value for each in budgets.values()] == figures("127.732 219.847 254.260")
    assert [each.standard_uncertainty for each in budgets.values()] == approx([0.071, 0.295, 0.236], abs=0.0006)
    assert [each.dof for each in budgets.values()] == approx([4, 4, 4])
    assert [r for _, _, r in circuit.output_correlations(budgets)] == figures("-0.588 -0.485 0.993")


def test_gum_h3_thermometer():
    thermometer = load_model("gum-h3")
    budgets = thermometer.budgets()
    assert essentials(budgets["intercept"]) == figures("-0.1712 0.0029 9.000000")
    assert essentials(budgets["slope"]) == figures("0.00218 0.00067 9.000000")
    assert essentials(budgets["b"]) == figures("-0.1494 0.0041 9.000000")
    assert thermometer.output_correlations(budgets)[0] == ("intercept", "slope", printed("-0.930"))


def test_the_line_is_most_certain_at_the_mean_reading():
    """GUM H.3.5: there u = s/√n."""
    found = load_model("gum-h3").at({"t": 24.0085}).budget("b")
    assert (found.value, found.standard_uncertainty * math.sqrt(11)) == (printed("-0.1625"), printed("0.0035"))
