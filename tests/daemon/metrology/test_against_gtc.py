"""Random models give the same value, u and degrees of freedom as GTC, which shares no code with the engine."""

import math
import random
from itertools import combinations

import GTC
import numpy as np
import pytest
from pytest import approx

from sootline.daemon.uncertainty import Component, Input, Model, fit_line

# Each keeps its arguments inside the domain, so that every model drawn is used.
SHAPES = [
    *("({} + {})", "({} - 1.5 * {})", "({} * {})", "({} / (1.5 + {}**2))", "(-{} + pi)", "(2 + sin({}))**cos({})"),
    *("sqrt(1 + {}**2)", "exp(sin({}))", "log(2 + cos({}))", "log10(1 + {}**2)", "abs({})", "atan({})**3"),
    *("min({}, 0.9 * {})", "max({}, 1.1 * {}, 0.3)", "tan(atan({}) / 2)", "asin(sin({}) / 2)", "acos(cos({}) / 2)"),
    *("atan2({}, 1 + {}**2)", "sinh(atan({}))", "cosh(atan({}))", "tanh(atan({}))", "2**-atan({})"),
]
IN_GTC = {name: getattr(GTC, name) for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos")}
IN_GTC |= {name: getattr(GTC, name) for name in ("atan", "atan2", "sinh", "cosh", "tanh")}
IN_GTC |= {"pi": math.pi, "abs": GTC.magnitude}
IN_GTC |= {"min": lambda *each: min(each, key=GTC.value), "max": lambda *each: max(each, key=GTC.value)}


def formula(chance, names, depth):
    if depth == 0:
        return chance.choice(names)
    shape = chance.choice(SHAPES)
    return shape.format(*(f"({formula(chance, names, chance.randrange(depth))})" for _ in range(shape.count("{}"))))


def independent(chance):
    for name in ("a", "b", "c")[: chance.randint(1, 3)]:
        value = chance.uniform(-3, 3)
        terms = [
            (chance.uniform(0.01, 0.3), chance.choice([2, 3.5, 9, 40, math.inf])) for _ in range(chance.randint(1, 3))
        ]
        components = tuple(Component("term", u, dof=dof) for u, dof in terms)
        yield Input(name, value, components=components), value + sum(GTC.ureal(0, u, dof) for u, dof in terms)


def paired(chance):
    count = chance.randint(3, 8)
    series = {
        name: [chance.gauss(centre, 0.2) for _ in range(count)] for name, centre in (("p", 1), ("q", -2), ("r", 3))
    }
    for (name, readings), theirs in zip(
        series.items(), GTC.type_a.multi_estimate_real(list(series.values())), strict=True
    ):
        yield Input.from_readings(name, readings, components=[Component("meter", 0.05)]), theirs + GTC.ureal(0, 0.05)


def correlated(chance):
    spreads = {name: (chance.uniform(-3, 3), chance.uniform(0.01, 0.3)) for name in ("s", "t", "w")}
    theirs = {name: GTC.ureal(value, u, independent=False) for name, (value, u) in spreads.items()}
    matrix = np.corrcoef([[chance.gauss(0, 1) for _ in range(5)] for _ in theirs])
    stated = [(a, b, float(matrix[i, j])) for (i, a), (j, b) in combinations(enumerate(theirs), 2)]
    for a, b, r in stated:
        GTC.set_correlation(r, theirs[a], theirs[b])
    return [
        (Input(name, x, components=(Component("term", u),)), theirs[name]) for name, (x, u) in spreads.items()
    ], stated


@pytest.mark.parametrize("seed", range(10))
def test_random_chained_models(seed):
    chance = random.Random(seed)
    for _ in range(40):
        inputs, sets, stated = list(independent(chance)), [], []
        if chance.random() < 0.4:
            inputs, sets = [*inputs, *paired(chance)], [["p", "q", "r"]]
        if chance.random() < 0.4:
            more, stated = correlated(chance)
            inputs += more
        theirs, outputs = {ours.name: each for ours, each in inputs}, {}
        for name in ("y1", "y2", "y3"):
            outputs[name] = f"{formula(chance, list(theirs), 4)} + 0.37 * a"
            theirs[name] = eval(outputs[name], IN_GTC | theirs)
        model = Model([ours for ours, _ in inputs], outputs, correlations=stated, paired=sets)
        budgets = model.budgets()
        for name, ours in budgets.items():
            expected = theirs[name]
            assert (ours.value, ours.standard_uncertainty) == approx((expected.x, expected.u), rel=1e-9), outputs
            assert 1 / ours.dof == approx(1 / expected.df, rel=1e-9), outputs
        for a, b, r in model.output_correlations(budgets):
            assert r == approx(GTC.get_correlation(theirs[a], theirs[b]), abs=1e-9), outputs


@pytest.mark.parametrize("seed", range(5))
def test_random_calibration_lines(seed):
    chance = random.Random(seed)
    x = [chance.uniform(10, 30) for _ in range(chance.randint(3, 12))]
    y = [2 - 0.7 * each + chance.gauss(0, 0.1) for each in x]
    ours, theirs = fit_line(x, y, origin=20), GTC.type_a.line_fit(x, y)
    intercept, slope = theirs.a_b
    for found, expected in ((ours.y_at(35), intercept + slope * 35), (ours.x_behind(-9), theirs.x_from_y([-9]))):
        assert (found.value, found.standard_uncertainty, found.dof) == approx(
            (expected.x, expected.u, expected.df), 1e-9
        )
