import math

import numpy as np
import pytest
from pytest import approx

from sootline.daemon.metrology.outliers import critical_value
from sootline.daemon.uncertainty import (
    MetrologyError,
    Sample,
    anova,
    dynamic_uncertainty,
    fit_equations,
    fit_line,
    from_errors,
    grubbs,
    peak_change,
    recalibration_interval,
    to_errors,
)

from support.models import printed


@pytest.mark.parametrize(("n", "critical"), [(4, "1.46"), (10, "2.18"), (20, "2.56")])
def test_grubbs_critical_values(n, critical):
    assert critical_value(n) == printed(critical)


def test_grubbs_repeats_and_looks_both_ways():
    readings = [10.0, 10.1, 50, 9.9, 10.0, 10.2, 5, 9.8, 10.1, 9.9]
    assert [(each.value, each.position) for each in grubbs(readings).rejected] == [(50, 3), (5, 7)]
    assert grubbs([1, 1, 1, 1]).kept == (1, 1, 1, 1)


def test_anova_of_unequal_groups():
    """By hand: the sums of squares are 36.4 between the groups and 12 within them."""
    found = anova([Sample.of(each) for each in ([1, 3], [4, 5, 6], [5, 7, 9, 7, 7])])
    assert (found.between_dof, found.within_dof) == (2, 7)
    assert found.f == approx((36.4 / 2) / (12 / 7))
    assert (found.value, found.dof) == (approx(14 / 3), 2)


def test_groups_that_agree_give_the_uncertainty_of_all_readings():
    groups = [[1, 3], [1, 2, 4], [0, 5, 2, 2]]
    found, readings = anova([Sample.of(each) for each in groups]), np.hstack(groups)
    assert (found.value, found.standard_uncertainty, found.dof) == approx(
        (readings.mean(), readings.std(ddof=1) / 3, 8)
    )


@pytest.mark.parametrize(("second", "differ", "u"), [(1, False, 0), (3, True, 1)])
def test_groups_without_inner_scatter(second, differ, u):
    found = anova([Sample.of([1, 1]), Sample.of([second, second])])
    assert (found.groups_differ, found.standard_uncertainty) == (differ, approx(u))


def test_joint_measurements():
    fit = fit_equations([("m1", 4.97), ("m2", 1.02), ("m1 + m2", 6.08), ("m1 - m2", 4.02)])
    assert [each.value for each in fit.unknowns] == [printed("5.02333"), printed("1.02667")]
    assert [each.standard_uncertainty for each in fit.unknowns] == [printed("0.0268742")] * 2
    assert fit.dof == 2


def test_an_equation_may_have_a_constant():
    assert fit_equations([("2 * a + 1", 7), ("a / 2", 1.5)]).unknowns[0].value == approx(3)


def test_a_line_needs_an_origin_near_enough_to_keep_its_digits():
    x, y = np.arange(10.0), np.array([0.1, 1.0, 2.2, 2.9, 4.1, 5.0, 5.8, 7.1, 8.0, 9.1])
    near = fit_line(x, y).y_at(4)
    for shift, origin in ((2e4, 0), (1.7e9, 1.7e9)):
        far = fit_line(x + shift, y, origin).y_at(shift + 4)
        assert (far.value, far.standard_uncertainty) == approx((near.value, near.standard_uncertainty), rel=1e-6)
    with pytest.raises(MetrologyError, match="origin"):
        fit_line(x + 1.7e9, y)


@pytest.mark.parametrize(("probability", "factor"), [(0.95, 1.1), (0.99, 1.4)])
def test_error_characteristics_there_and_back(probability, factor):
    there = from_errors(0.1, 0.3, probability, readings=10)
    type_b = 0.3 / (factor * math.sqrt(3))
    assert (there.type_a, there.type_b, there.dof) == approx((0.1, type_b, 9 * (1 + 100 * type_b**2) ** 2))
    assert to_errors(0.1, type_b, probability).systematic_bounds == approx(0.3)


def test_recalibration_interval():
    found = recalibration_interval(24, 0.17, 0.15, 0.01927)
    assert (found.t1_months / 12, found.t2_months / 12) == (printed("2.0706"), printed("1.7908"))
    assert (found.interval_months, found.caveats) == (21, ())
    assert recalibration_interval(24, 0.17, 0.2, 0.01927).caveats[0].code == "service_uncertainty_above_stated"


@pytest.mark.parametrize(
    ("months", "interval"), [(0.4, 0.25), (0.99, 0.5), (12, 12), (14.9, 12), (29, 24), (30, 30), (47, 42)]
)
def test_the_interval_is_rounded_down_on_its_series(months, interval):
    assert recalibration_interval(months, 0.2, 0.2, 0.01, 2, 2).interval_months == interval


@pytest.mark.parametrize(("numerator", "denominator"), [([1], [0.3, 1]), ([5], [0.08, 0.6, 2]), ([0.1, 1], [0.3, 1])])
def test_dynamic_uncertainty_of_a_sine(numerator, denominator):
    record = [(i / 100, 7 + 2 * math.sin(math.pi * i / 100)) for i in range(400)]
    s = 1j * math.pi
    gain = np.polyval(numerator, s) / np.polyval(denominator, s) * denominator[-1] / numerator[-1]
    assert dynamic_uncertainty(record, numerator, denominator) == approx(math.sqrt(2) * abs(gain - 1))


@pytest.mark.parametrize(
    "times", [np.arange(0, 501) / 100, np.unique([1, *np.random.default_rng(1).uniform(0, 5, 300), 0])]
)
def test_the_peak_of_a_one_second_puff_follows_the_response_time(times):
    """A first-order meter reaches 1 - 10^(-t/T) of a step."""
    record = [(t, 0.2 + (1 - 10 ** -min(t, 1)) * 10 ** -max(t - 1, 0)) for t in times]
    assert peak_change(record, 1, 0.1) == approx(10 ** (-1 / 1.1) - 0.1, rel=0.01)
    assert peak_change(record, 1, 0) == 0


def test_a_steady_value_does_not_depend_on_the_response_time():
    assert peak_change([(0, 2.0), (1, 2.0), (1, 2.0), (2, 2.0)], 1, 0.1) == 0


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (grubbs, ([1, 2],), "three readings"),
        (grubbs, ([1, 2, 3], 5), "significance"),
        (fit_equations, ([("a", 1), ("b", 2)],), "3 observations"),
        (fit_equations, ([("a + b", 1), ("2*a + 2*b", 2), ("c", 1), ("c", 2)],), "do not determine a, b"),
        (fit_equations, ([("a", 1), ("a * b", 2), ("b", 2)],), "equation 2: `a \\* b` is not linear"),
        (fit_equations, ([("abs(a)", 1), ("a", 1)],), "not linear"),
        (fit_equations, ([("1 / a", 1), ("a", 1)],), "not linear"),
        (fit_line, ([1, 1, 1], [1, 2, 3]), "two values of x"),
        (fit_line, ([1, 2, 3], [1, 2]), "in pairs"),
        (from_errors, (-1, 1, 0.95), "not negative"),
        (from_errors, (1, 1, 0.95, 1), "one reading"),
        (recalibration_interval, (24, 0.03, 0.15, 0.02), "must exceed"),
        (recalibration_interval, (24, 0.17, 0.15, 0), "above 0"),
        (recalibration_interval, (0.1, 0.17, 0.15, 0.01), "below the series"),
        (dynamic_uncertainty, ([(0, 1), (1, 1), (2, 1), (3, 1), (5, 1)], [1], [1, 1]), "after 3 s"),
        (dynamic_uncertainty, ([(0, 1), (1, 1)], [1], [1, 0]), "steady value"),
        (peak_change, ([(0, 1)], 1, 0.1), "two samples"),
        (peak_change, ([(0, 1), (1, 1)], 1, 1), "above its tolerance"),
    ],
)
def test_refusals(function, arguments, message):
    with pytest.raises(MetrologyError, match=message):
        function(*arguments)
