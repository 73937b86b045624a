"""The closed form of the type A term of a maximum, against its simulation."""

import statistics

import numpy as np
import pytest

from sootline.daemon.metrology.errors import MetrologyError
from sootline.daemon.metrology.inputs import scatter_of_maximum
from sootline.daemon.metrology.maxima import simulate_maxima


@pytest.mark.parametrize(("runs", "in_deviations"), [([84.1, 85.0, 84.6], 0.761790), ([70, 71.5, 70.2, 71], 0.648317)])
def test_the_simulation_agrees_with_the_closed_form(runs, in_deviations):
    closed_form = scatter_of_maximum("runs", runs).standard_uncertainty
    assert closed_form == pytest.approx(in_deviations * statistics.stdev(runs), rel=1e-6)
    assert simulate_maxima(runs, trials=1_000_000).standard_uncertainty == pytest.approx(closed_form, rel=2e-3)


def test_the_maxima_follow_the_law_of_the_largest_of_three():
    maxima = simulate_maxima([-1.0, 0.0, 1.0], trials=1_000_000)
    assert maxima.standard_deviation == pytest.approx(0.670820, rel=2e-3)
    assert maxima.mean == pytest.approx(3**0.5 / 2, abs=2e-3)
    below = np.cumsum(maxima.density * np.diff(maxima.edges))
    assert below == pytest.approx(np.linspace(0, 1, len(maxima.edges))[1:] ** 3, abs=2e-3)


def test_the_fitted_curve_is_a_density_with_the_mean_of_the_maxima():
    maxima = simulate_maxima([-1.0, 0.0, 1.0], bins=400)
    assert np.trapezoid(maxima.fitted, maxima.edges) == pytest.approx(1, abs=1e-4)
    assert np.trapezoid(np.multiply(maxima.fitted, maxima.edges), maxima.edges) == pytest.approx(3**0.5 / 2, abs=1e-3)


def test_equal_runs_have_nothing_to_simulate():
    with pytest.raises(MetrologyError, match="all equal"):
        simulate_maxima([85.0] * 3)
