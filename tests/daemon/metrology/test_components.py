import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from sootline.config import documents
from sootline.config.notices import InputError
from sootline.daemon.metrology.distributions import draw
from sootline.daemon.metrology.inputs import asymmetric
from sootline.daemon.metrology.specs import ComponentSpec
from sootline.daemon.procedures.meters import Certified

ROOT_3 = math.sqrt(3)

# At a reading of -200.
KINDS = [
    ("standard: 0.1", 0.1),
    ("standard: 0.1, mean_of: 4", 0.05),
    ("standard: 0.1, distribution: uniform", 0.1),
    ("expanded: 0.3, coverage_factor: 3", 0.1),
    ("expanded: 2 %, coverage_factor: 2", 2),
    ("expanded: 1, coverage_probability: 0.95", 1 / 1.959964),
    ("expanded: 1, probability: 0.95, dof: 10", 1 / 2.228139),
    ("half_width: 1", 1 / ROOT_3),
    ("half_width: 1, distribution: triangular", 1 / math.sqrt(6)),
    ("half_width: 1, distribution: arcsine", 1 / math.sqrt(2)),
    ("half_width: 1, distribution: trapezoid, beta: 0.5", math.sqrt(1.25 / 6)),
    ("half_width: 1, divisor: 1.6", 0.625),
    ("below: 1, above: 1", 1 / ROOT_3),
    ("below: 3, above: 1", 0.761790 / (ROOT_3 / 2)),
    ("below: 1, above: 3, times: 2", 0.761790 / (ROOT_3 / 4)),
    ("pareto: {minimum: 2, shape: 10}", 2 / 9 * math.sqrt(10 / 8)),
    ("resolution: 1", 1 / (2 * ROOT_3)),
    ("scale_division: 1", 1 / (4 * ROOT_3)),
    ("percent_of_reading: 1, percent_of_range: 0.1, range: 1000, digits: 2, digit: 0.1", 3.2 / ROOT_3),
    ("accuracy_class: 1.5, range: 400", 6 / ROOT_3),
    ("accuracy_class: 0.1/0.01, range: 1000", 200 * (0.1 + 0.01 * 4) / 100 / ROOT_3),
    ("repeatability_limit: 2.8", 1),
    ("reproducibility_limit: 5.6", 2),
    ("repeatability_limit: 2.8, reproducibility_limit: 5.6, mean_of: 4", math.sqrt(4 - 0.75)),
    ("random_error: 0.2", 0.2),
    ("systematic_bounds: 1, coverage_probability: 0.95", 1 / (1.1 * ROOT_3)),
    ("systematic_bounds: 1, coverage_probability: 0.99", 1 / (1.4 * ROOT_3)),
    ("readings: [1, 2, 3]", 1 / ROOT_3),
    ("readings: [1, 2, 3], mean_of: 1", 1),
    ("groups: [[1, 1.1], [3, 3.1], [5, 5.1]]", 2 / ROOT_3),
]


def spec(text, kind=ComponentSpec):
    return documents.parse(f"{{{text}}}", "file.yaml").validate(kind)


@pytest.mark.parametrize(("text", "u"), KINDS)
@pytest.mark.parametrize("kind", [ComponentSpec, Certified])
def test_standard_uncertainty(text, u, kind):
    stated = spec(text, kind)
    assert stated.component(-200, "row").standard_uncertainty == approx(u, rel=1e-6)
    assert kind.model_validate(stated.model_dump(mode="json")) == stated


@pytest.mark.parametrize("text", [text for text, _ in KINDS])
@pytest.mark.parametrize("stream", [np.random.default_rng, np.random.RandomState])
def test_draws_are_centred_and_have_that_deviation(text, stream):
    component = spec(text).component(-200, "row")
    errors = draw(component, stream(1), 100_000) / component.standard_uncertainty
    if component.dof == 2:
        assert np.quantile(errors, [0.025, 0.975]) == approx([-4.303, 4.303], rel=0.03)
    else:
        widening = 1 / math.sqrt(1 - 2 / component.dof)
        assert (errors.mean(), errors.std()) == (approx(0, abs=0.015), approx(widening, rel=0.025))


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        ("half_width: 1, distribution: arcsine", -1, 1),
        ("half_width: 1, distribution: trapezoid, beta: 0.5", -1, 1),
        ("below: 3, above: 1", -3, 1),
        ("below: 1, above: 3", -1, 3),
    ],
)
def test_draws_fill_their_bounds(text, low, high):
    errors = draw(spec(text).component(0, "row"), np.random.default_rng(1), 100_000)
    assert low <= errors.min() < low + 0.02
    assert high - 0.02 < errors.max() <= high


@pytest.mark.parametrize(("below", "above"), [(1, 1.01), (1, 1.5), (7, 2), (1, 40)])
def test_asymmetric_bounds_follow_the_gums_equations(below, above):
    def residual(rate):
        growth = math.exp(rate * (below + above))
        return rate - (growth - 1) / (below * growth + above)

    rate = brentq(residual, *((0.005, 2) if above > below else (-2, -0.005)), xtol=1e-15)
    expected = math.sqrt(below * above - (above - below) / rate)
    assert asymmetric("bounds", below, above).standard_uncertainty == approx(expected, rel=1e-7)


@pytest.mark.parametrize(("above", "u"), [(1 + 1e-12, 1 / ROOT_3), (1e6, 1)])
def test_asymmetric_bounds_at_their_extremes(above, u):
    assert asymmetric("bounds", 1, above).standard_uncertainty == approx(u)


def test_percent_is_evaluated_at_each_reading():
    bounds = [spec("percent_of_reading: 1").component(reading, "row").bound for reading in (1, 10, 100)]
    deviations = [spec("standard: 1%").component(reading, "row").standard_uncertainty for reading in (1, 10, 100)]
    assert bounds == deviations == approx([0.01, 0.1, 1])


def test_name_type_and_dof_can_be_stated():
    found = spec("name: pooled, standard: 1, type: A, dof: 24").component(0, "row")
    assert (found.source, found.type, found.dof) == ("pooled", "A", 24)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: nothing", "no uncertainty is stated"),
        ("standard: -0.1", "cannot be negative"),
        ("standard: true", "should be a number"),
        ("standard: nan", "should be a number"),
        ("resolution: -1", "resolution"),
        ("standard: 1, half_width: 1", "different components"),
        ("standard: 1, coverage_factor: 2", "does not go with"),
        ("expanded: 1", "needs either"),
        ("expanded: 1, coverage_factor: 2, coverage_probability: 0.95", "needs either"),
        ("expanded: 1, coverage_probability: 95", "write 0.95"),
        ("expanded: 1, coverage_probability: 0.95, distribution: rectangular", "Give `half_width`"),
        ("half_width: 1, distribution: trapezoid", "`beta`"),
        ("half_width: 1, distribution: normal", "no bounds"),
        ("percent_of_range: 1", "needs `range`"),
        ("digits: 2", "needs `digit`"),
        ("below: 0, above: 1", "between its bounds"),
        ("pareto: {minimum: 1, shape: 2}", "greater than 2"),
        ("repeatability_limit: 2, reproducibility_limit: 1", "swapped"),
        ("reproducibility_limit: 1, mean_of: 2", "needs `repeatability_limit`"),
        ("systematic_bounds: 1, coverage_probability: 0.9", "0.95 or 0.99"),
        ("readings: [1]", "single reading"),
        ("groups: [[1, 2]]", "two groups"),
        ("groups: [[1, 2], [3]]", "fewer than two"),
        ("standard: 1, dof: 0", "dof"),
        ("halfwidth: 1", "Did you mean `half_width`"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        spec(text)
