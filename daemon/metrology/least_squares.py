"""Linear least squares: joint measurements, and a calibration line (GUM H.3).

The observations weigh the same, and their scatter about the fit is the only uncertainty.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from .budgets import Budget, Output
from .correlations import Correlation
from .coverage import COVERAGE_PROBABILITY
from .errors import MetrologyError, located
from .formulas import parse
from .grammar import excerpt
from .inputs import Component, Input
from .models import Model

MAX_UNKNOWNS = 100

_SINGULAR = 1e-12
_FAR = 1e4  # farther out, intercept and slope are correlated so fully that rounding hides the line's uncertainty


@dataclass(frozen=True)
class Fit:
    unknowns: tuple[Input, ...]
    correlations: tuple[Correlation, ...]
    residuals: tuple[float, ...]  # observed less fitted
    residual_deviation: float
    dof: int

    def budget(self, output: Output, probability: float = COVERAGE_PROBABILITY) -> Budget:
        """Of a formula of the unknowns."""
        model = Model(self.unknowns, [output], fitted=self.correlations, coverage_probability=probability)
        return model.budget(output.name)


@dataclass(frozen=True)
class Line(Fit):
    origin: float

    def y_at(self, x: float, probability: float = COVERAGE_PROBABILITY) -> Budget:
        intercept, slope = (each.name for each in self.unknowns)
        return self.budget(
            Output("y", f"{intercept} + {slope} * {float(x - self.origin)!r}", symbol=f"y({x:g})"), probability
        )

    def x_behind(self, reading: float, probability: float = COVERAGE_PROBABILITY) -> Budget:
        """The x that gave one new reading of y. Its scatter comes from the same residuals, and has their dof."""
        intercept, slope = (each.name for each in self.unknowns)
        scatter = Component("repeatability", self.residual_deviation, "t", self.dof, "A")
        model = Model(
            [*self.unknowns, Input("_y", reading, components=(scatter,))],
            [Output("x", f"{float(self.origin)!r} + (_y - {intercept}) / {slope}", symbol=f"x({reading:g})")],
            fitted=[*self.correlations, *(Correlation(name, "_y", 0.0, paired=True) for name in (intercept, slope))],
            coverage_probability=probability,
        )
        return model.budget("x")


def fit_equations(equations: Sequence[tuple[str, float]]) -> Fit:
    """Each equation is a linear formula of the unknowns, and the value that was observed for it."""
    rows, observed = [], []
    for number, (text, value) in enumerate(equations, 1):
        with located(f"equation {number}"):
            constant, coefficients = _linear(text)
        rows.append(coefficients)
        observed.append(value - constant)
    names = list(dict.fromkeys(name for row in rows for name in row))
    if not 0 < len(names) <= MAX_UNKNOWNS:
        raise MetrologyError(f"the equations must have between 1 and {MAX_UNKNOWNS} unknowns, not {len(names)}.")
    return _solve({name: [row.get(name, 0.0) for row in rows] for name in names}, observed)


def fit_line(
    x: Sequence[float], y: Sequence[float], origin: float = 0.0, names: tuple[str, str] = ("intercept", "slope")
) -> Line:
    """y = intercept + slope (x - origin)."""
    if len(x) != len(y):
        raise MetrologyError(f"there are {len(x)} values of x and {len(y)} of y. Give them in pairs.")
    if names[0] == names[1]:
        raise MetrologyError("the intercept and the slope need different names.")
    if len(x) < 3 or min(x) == max(x):
        raise MetrologyError("a line needs three points or more, at two values of x or more.")
    if abs(x[0] - origin) > _FAR * (max(x) - min(x)):
        raise MetrologyError(f"x lies too far from the origin for its spread. Set the origin near it, as {x[0]:.12g}.")
    fit = _solve({names[0]: [1.0] * len(x), names[1]: [each - origin for each in x]}, y)
    return Line(**vars(fit), origin=origin)


def _linear(text: str) -> tuple[float, dict[str, float]]:
    formula = parse(text)
    names = [name for name in formula.names if name != "pi"]
    refusal = MetrologyError(f"`{excerpt(text)}` is not linear in its unknowns. Write it as in 2*a + b.")
    try:
        (constant, slopes), *elsewhere = (
            formula.evaluate({"pi": math.pi} | {name: scale * math.sqrt(2 + i) for i, name in enumerate(names)})
            for scale in (0.0, 1.0, -1000.0)
        )
    except MetrologyError:
        raise refusal from None
    if any(not math.isclose(slopes[name], other[name]) for _, other in elsewhere for name in names):
        raise refusal
    return constant, {name: slopes[name] for name in names}


def _solve(columns: Mapping[str, Sequence[float]], observed: Sequence[float]) -> Fit:
    import numpy as np

    names, dof = list(columns), len(observed) - len(columns)
    if dof < 1:
        raise MetrologyError(
            f"give {len(names) + 1} observations or more: only those beyond one for each unknown show any scatter."
        )
    design, y = np.array(list(columns.values())).T, np.array(observed)
    if not (np.abs(design).max() < 1e100 and np.abs(y).max() < 1e100):
        raise MetrologyError("the observations must be finite numbers below 1e100. Check their units.")
    scales = np.maximum(np.linalg.norm(design, axis=0), 1e-100)
    left, singular, right = np.linalg.svd(design / scales, full_matrices=False)
    if singular[-1] <= _SINGULAR * singular[0]:
        tied = [name for name, weight in zip(names, right[-1], strict=True) if abs(weight) > 1e-6]
        raise MetrologyError(f"the observations do not determine {', '.join(tied)}. Add one that tells them apart.")
    root = right.T / singular / scales[:, None]
    solution = root @ (left.T @ y)
    residuals = y - design @ solution
    deviation = float(np.linalg.norm(residuals)) / math.sqrt(dof)
    lengths = np.linalg.norm(root, axis=1)
    coefficients = np.clip(root @ root.T / np.outer(lengths, lengths), -1, 1)
    unknowns = (
        Input(name, float(value), components=(Component("least squares", deviation * float(length), "t", dof, "A"),))
        for name, value, length in zip(names, solution, lengths, strict=True)
    )
    correlations = (
        Correlation(a, b, float(coefficients[i, j]), paired=True)
        for (i, a), (j, b) in combinations(enumerate(names), 2)
    )
    return Fit(tuple(unknowns), tuple(correlations), tuple(residuals.tolist()), deviation, dof)
