from dataclasses import replace

import pytest
from pytest import approx

from sootline.daemon.metrology.coverage import coverage_factor
from sootline.daemon.metrology.decisions import at_most
from sootline.daemon.metrology.rounding import numerical_tolerance, rounded, statement
from sootline.daemon.uncertainty import Rule, conformance_probability, decide

from support.models import budget


def result(value, u=0.1, dof=""):
    return budget(f"x: {{value: {value}, components: [{{standard: {u}, {dof}}}]}}")


@pytest.mark.parametrize(
    ("value", "verdicts"),
    [
        (2.0, "pass pass pass pass"),
        (2.3, "pass pass pass pass"),
        (2.301, "pass fail pass conditional_pass"),
        (2.5, "pass fail pass conditional_pass"),
        (2.501, "fail fail pass conditional_fail"),
        (2.7, "fail fail pass conditional_fail"),
        (2.701, "fail fail fail fail"),
    ],
)
def test_each_rule_at_the_edges_of_its_zones(value, verdicts):
    found = replace(result(value), coverage_factor=2)
    rules = ["simple", "guarded", "guarded-rejection", "non-binary"]
    assert [decide(found, 2.5, Rule(rule)) for rule in rules] == verdicts.split()


def test_a_tiny_quantity_can_fail():
    assert [decide(result(each, 1e-13), 2e-12, Rule.SIMPLE) for each in (2e-12, 3e-12)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("value", "limit", "verdict"),
    [
        (0, 0, "pass"),
        (1e-12, 0, "fail"),
        (0, -1e-12, "fail"),
        (-1e-12, -2e-12, "fail"),
        (2.5000000004, 2.5, "pass"),  # the same to nine decimals
        (2.5000000008, 2.5, "fail"),
    ],
)
def test_a_result_with_no_uncertainty_next_to_its_limit(value, limit, verdict):
    assert decide(result(value, 0), limit, Rule.SIMPLE) == verdict


def test_a_limit_is_exact_in_decimals():
    assert at_most(0.55 - 0.30, 0.25)
    assert not at_most(0.2500001, 0.25)


@pytest.mark.parametrize(
    ("found", "probability"),
    [
        ((2.5,), 0.5),
        ((2.4,), 0.841345),
        ((2.6,), 0.158655),
        ((2.4, 0.1, "dof: 1"), 0.75),
        ((2.5, 0), 1),
        ((2.51, 0), 0),
    ],
)
def test_probability_of_conformity(found, probability):
    assert conformance_probability(result(*found), 2.5) == approx(probability, abs=1e-6)


@pytest.mark.parametrize(
    ("dof", "k"), [(3.99, 3.182446), (2.9999999999999996, 3.182446), (0.5, 12.706205), (1e300, 1.959964)]
)
def test_degrees_of_freedom_are_truncated(dof, k):
    assert coverage_factor(dof, 0.95) == approx(k)


@pytest.mark.parametrize(
    ("value", "expanded", "written"),
    [
        (0.41475, 0.0810675, ("0.415", "0.081")),
        (85.0, 1.196, ("85.0", "1.2")),
        (1.2345, 0.0996, ("1.23", "0.10")),
        (1.005, 0.125, ("1.01", "0.13")),
        (123456, 1234, ("123500", "1200")),
        (-0.0001, 0.1, ("0.00", "0.10")),
        (-2.345, 0.1, ("-2.35", "0.10")),
        (50000838, 92.47, ("50000838", "92")),
        (50000838, 0, ("50000838", "0")),
        (0.1 + 0.2, 0, ("0.3", "0")),
    ],
)
def test_u_has_two_digits_and_the_value_ends_at_the_same_place(value, expanded, written):
    assert rounded(value, expanded) == written


def test_statement():
    assert statement("K", 0.41475, 0.0810675, "1/m") == "K = (0.415 ± 0.081) m⁻¹"


@pytest.mark.parametrize(("u", "tolerance"), [(0.00035, 0.000005), (2.0, 0.05), (0.0996, 0.005), (0, 0)])
def test_numerical_tolerance(u, tolerance):
    assert numerical_tolerance(u) == approx(tolerance)
