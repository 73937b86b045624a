import math
from itertools import permutations

import numpy as np
import pytest
from pytest import approx

from sootline.daemon.metrology.smoke_table import BOSCH, BOSCH_NUMBER, OPACITY_PERCENT, SOOT, SOOT_MG_M3
from sootline.daemon.uncertainty import Method, MetrologyError, Scale, convert

from support.models import printed

TABLE = list(zip(OPACITY_PERCENT, BOSCH_NUMBER, SOOT_MG_M3, strict=True))


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ((40, "n", "k"), "1.18797"),
        ((40, "n", "hartridge"), "40.000000000000"),
        ((40, "n", "bosch"), "3.370000"),
        ((40, "n", "soot"), "193.000000"),
        ((40, "n", "soot", "mira"), "174.2"),
        ((3.37, "bosch", "soot", "muntean"), "240.5"),
        ((3.37, "bosch", "soot", "alkidas"), "193.3"),
        ((40, "n", "soot", "muntean"), "240.5"),
        ((5, "bosch", "n", "polynomial"), "71.6375"),
        ((100, "soot", "n", "polynomial"), "23.79878"),
    ],
)
def test_worked_values(given, expected):
    assert convert(*given).value == printed(expected)


def test_the_curves_pass_through_the_table_and_never_fall():
    for n, bosch, soot in TABLE:
        assert [convert(n, "n", scale).value for scale in ("bosch", "soot")] == approx([bosch, soot])
        assert convert(bosch, "bosch", "soot").value == approx(soot)
    grid = np.linspace(-90, 90, 3601)
    for curve in (BOSCH, SOOT):
        assert (np.diff(curve.value(grid)) > 0).all()
        assert np.abs(curve.opacity(curve.value(grid)) - grid).max() < 1e-11


def test_the_polynomials_stay_near_the_table():
    for n, bosch, soot in TABLE:
        assert convert(n, "n", "bosch", "polynomial").value == approx(bosch, abs=0.07)
        assert convert(n, "n", "soot", "polynomial").value == approx(soot, rel=0.05)


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("path", [0.43, 0.2])
def test_every_pair_of_scales_has_a_true_slope_and_a_way_back(method, path):
    for source, target in permutations(Scale, 2):
        start = convert(31, "hartridge", source, method, path).value
        there, before, after = (convert(start * each, source, target, method, path) for each in (1, 1 - 1e-6, 1 + 1e-6))
        assert there.sensitivity == approx((after.value - before.value) / (2e-6 * start), rel=1e-6)
        back = convert(there.value, target, source, method, path).value
        assert back == approx(start, rel=0.1 if method is Method.POLYNOMIAL else 1e-10)
        assert convert(0, source, target, method, path).value == 0


@pytest.mark.parametrize("scale", ["k", "bosch", "soot"])
def test_the_top_of_the_table_survives_a_round_trip(scale):
    assert convert(convert(844, "soot", scale).value, scale, "soot").value == approx(844)


def test_path_lengths():
    assert convert(40, "n", "n", to_path_length_m=0.86).value == approx(64)
    assert convert(64, "n", "hartridge", path_length_m=0.86).value == approx(40)
    assert convert(64, "n", "bosch", path_length_m=0.86).value == approx(3.37)
    assert convert(64, "n", "n", path_length_m=0.86, to_path_length_m=1.72).value == approx(87.04)
    assert convert(1, "k", "n", path_length_m=0.2).value == approx(100 * (1 - math.exp(-0.2)))


def test_an_uncertainty_is_carried_through():
    assert convert(16.315, "n", "k").uncertainty(2) == approx(2 * 0.0277897)


@pytest.mark.parametrize(
    ("given", "codes"),
    [
        ((40, "n", "k"), []),
        ((40, "n", "soot"), ["conversion_empirical"]),
        ((40, "n", "soot", "alkidas"), ["conversion_empirical", "conversion_unverified"]),
        ((40, "n", "bosch", "mira"), ["conversion_empirical", "conversion_method_unused"]),
    ],
)
def test_what_is_empirical_or_unverified_is_said(given, codes):
    assert [each.code for each in convert(*given).caveats] == codes


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ((100, "n", "k"), "off its scale"),
        ((-0.1, "k", "n"), "off its scale"),
        ((math.nan, "k", "n"), "off its scale"),
        ((10, "bosch", "soot", "muntean"), "off its scale"),
        ((90.1, "n", "bosch"), "above the table"),
        ((6.3, "bosch", "n"), "above the table"),
        ((845, "soot", "k", "polynomial"), "above the table"),
        ((1e6, "soot", "bosch", "muntean"), "beyond the end"),
        ((40, "n", "k", "table", 430), "in metres"),
        ((40, "n", "k", "table", 0.43, 0.2), "only opacity"),
        ((40, "n", "fsn"), "Scales: k, n"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(MetrologyError, match=message):
        convert(*given)
