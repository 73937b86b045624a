import math
import re

import pytest
from pytest import approx

from sootline.daemon.uncertainty import Component, Input, MetrologyError, Model, explain, nonlinearity, propagate

from support.models import budget, model


def normal(name, value, u, dof=math.inf):
    return Input(name, value, components=(Component("term", u, dof=dof),))


def doubts(formula, *inputs):
    return [each.code for each in nonlinearity(propagate(formula, inputs, quantity="y"))]


@pytest.mark.parametrize("value", [0.1, 0.7, 3, 49, 1e-7])
def test_an_input_that_cancels_leaves_no_uncertainty(value):
    x = normal("x", value, value / 10, 5)
    found = Model([x], {"direct": "3*x/x", "a": "3*x", "chained": "a/x"}).budgets(["direct", "chained"])
    assert [(each.standard_uncertainty, nonlinearity(each)) for each in found.values()] == [(0, []), (0, [])]


def test_an_input_used_twice_is_one_input():
    for each in Model([normal("x", 1, 0.1, 5)], {"sum": "x + x", "product": "2*x"}).budgets().values():
        assert (each.standard_uncertainty, each.dof) == approx((0.2, 5))


@pytest.mark.parametrize("readings", [[0.43] * 4, [0.1] * 3])
def test_identical_readings_keep_their_row(readings):
    found = budget(f"x: {{readings: {readings}, components: [{{standard: 0.025}}]}}")
    assert [row.component.standard_uncertainty for row in found.rows] == [0, 0.025]
    assert (found.value, found.dof) == (readings[0], math.inf)
    assert budget(f"x: {{readings: {readings}}}").as_json()["rows"][0]["share"] == 0


def test_outputs_may_come_in_any_order_and_keep_shared_inputs():
    chain = Model([normal("a", 2, 0.3), normal("b", 1, 0.4)], {"back": "sum - b", "sum": "a + b"})
    budgets = chain.budgets()
    assert [each.standard_uncertainty for each in budgets.values()] == approx([0.3, 0.5])
    assert chain.output_correlations(budgets) == [("back", "sum", approx(0.6))]


def test_a_common_error_does_not_average_out_over_hundreds_of_inputs():
    readings = [normal(f"x{i}", 1, 0.1) for i in range(400)]
    outputs = {f"y{i}": f"gain * x{i}" for i in range(400)}
    outputs["mean"] = f"({' + '.join(outputs)}) / 400"
    found = Model([normal("gain", 1, 0.01), *readings], outputs).budget("mean")
    assert found.standard_uncertainty == approx(math.hypot(0.01, 0.1 / 20))
    assert nonlinearity(found) == []


def test_pi_is_a_constant_unless_it_is_an_input():
    assert (budget("x: 2", "x * pi").value, budget("pi: 3", "pi").value) == (2 * math.pi, 3)


def test_an_output_may_have_the_name_of_its_input():
    assert Model([normal("pH", 6.5, 0.1)], {"pH": "pH + 0.1"}).budget("pH").value == approx(6.6)


def test_moving_a_model_evaluates_its_components_there_and_keeps_the_scatter():
    start = model("inputs: {x: {readings: [1, 3], components: [{standard: 1%}]}}\noutputs: {y: x}")
    moved = start.at({"x": 100}).budget("y")
    assert (moved.value, [row.contribution for row in moved.rows]) == (100, approx([1, 1]))
    assert start.budget("y").value == 2
    assert start.at({"x": normal("x", 5, 0.5)}).budget("y").standard_uncertainty == 0.5


def test_only_outputs_whose_inputs_have_values_are_ready():
    partial = model("inputs: {a: 1, b: {unit: m}}\noutputs: {p: a, q: p * b}")
    assert (partial.ready, partial.at({"b": 2}).ready) == (["p"], ["p", "q"])
    with pytest.raises(MetrologyError, match="input `b` has no value"):
        partial.budgets()


def test_the_worst_case_adds_limits_and_expanded_uncertainties():
    terms = "{half_width: 1}, {resolution: 1}, {expanded: 3, coverage_factor: 3}, {standard: 1}, {standard: 1, dof: 3}"
    found = budget(f"x: {{value: 0, components: [{terms}]}}", "-2 * x", "coverage_probability: 0.95")
    assert found.worst_case == approx(2 * (1 + 0.5 + 3 + 1.959964 + 3.182446))


@pytest.mark.parametrize(("r", "u"), [(0.5, math.sqrt(0.13)), (1, 0.1), (-1, 0.7), (0, 0.5)])
def test_a_stated_correlation_is_between_whole_inputs(r, u):
    inputs = (
        "a: {value: 1, components: [{standard: 0.18}, {standard: 0.24}]}, b: {value: 1, components: [{standard: 0.4}]}"
    )
    found = budget(inputs, "a - b", f"correlations: [[a, b, {r}]]")
    document = found.as_json()
    assert (found.standard_uncertainty, found.dof, found.caveats) == (approx(u), math.inf, ())
    assert sum(row["share"] for row in document["rows"]) + document.get("correlation_share", 0) == approx(1)


def test_fully_correlated_errors_can_cancel():
    both = Model([normal("a", 1, 0.1), normal("b", 2, 0.3)], {"y": "3*a - b"}, correlations=[("a", "b", 1)])
    assert both.budget("y").standard_uncertainty == 0


def test_correlated_inputs_with_finite_dof_are_one_term_and_that_is_said():
    inputs = [normal("a", 1, 1, 4), normal("b", 1, 1, 9), normal("c", 1, 1)]
    budgets = Model(inputs, {"all": "a + b + c", "one": "b + c"}, correlations=[("a", "b", 0.5)]).budgets()
    assert (budgets["all"].standard_uncertainty, budgets["all"].dof) == approx((2, 16 / (9 / 4)))
    assert re.match(r"Welch-Satterthwaite does not apply to a, b.* 4\.$", explain(*budgets["all"].caveats))
    assert (budgets["one"].dof, budgets["one"].caveats) == (approx(36), ())


def test_a_paired_series_without_scatter_is_no_obstacle():
    found = budget("a: {readings: [2, 2, 2]}, b: {readings: [1, 2, 3]}", "a + b", "paired: [a, b]")
    assert (found.standard_uncertainty, found.dof) == approx((1 / math.sqrt(3), 2))


@pytest.mark.parametrize(
    ("b", "message"),
    [("{readings: [1, 2]}", "equally many"), ("{readings: [1, 2, 4], reject_outliers: true}", "out of step")],
)
def test_paired_readings_must_stay_in_step(b, message):
    with pytest.raises(MetrologyError, match=message):
        budget(f"a: {{readings: [1, 2, 3]}}, b: {b}", "a + b", "paired: [a, b]")


def test_an_exact_input_needs_no_derivative():
    found = propagate("x**n + sqrt(z)", [normal("x", -2, 0.1), Input("n", 2), Input("z", 0)], quantity="y")
    assert found.standard_uncertainty == approx(0.4)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_extreme_sizes_neither_overflow_nor_vanish(scale):
    inputs = [normal("a", scale, 3 * scale, 5), normal("b", scale, 4 * scale)]
    assert propagate("a + b", inputs, quantity="y").standard_uncertainty / scale == approx(5)


@pytest.mark.parametrize(
    ("formula", "x", "caveat"),
    [
        ("x**2", 0, "first_order_misleads"),
        ("x**2", 0.01, "first_order_misleads"),
        ("x * z", 0, "first_order_misleads"),
        ("(x - z)**2", 0, "first_order_misleads"),
        ("abs(x)", 0, "first_order_misleads"),
        ("max(x, 5)", 0, "first_order_misleads"),
        ("sqrt(x)", 3, "first_order_near_edge"),
    ],
)
def test_a_misleading_first_order_is_warned_of(formula, x, caveat):
    assert doubts(formula, normal("x", x, 10), normal("z", 0, 10)) == [caveat]


@pytest.mark.parametrize("formula", ["x**2", "1 / x", "x + 0 * z", "2"])
def test_a_nearly_linear_model_is_not(formula):
    assert doubts(formula, normal("x", 200, 10), normal("z", 0, 10)) == []


def test_the_second_order_term_of_a_square():
    [caveat] = nonlinearity(propagate("x**2", [normal("x", 0, 10)], quantity="y"))
    assert caveat.params["second"] == approx(math.sqrt(2) * 100)


def test_two_inputs_may_not_share_a_name():
    with pytest.raises(MetrologyError, match="same name"):
        propagate("x", [normal("x", 1, 1), normal("x", 2, 1)], quantity="y")
