"""The operators and functions of a formula, each with its exact derivatives. Angles are in radians."""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from .smoke_table import BOSCH, SOOT, Curve


class Operation(NamedTuple):
    name: str  # in numpy, which Monte Carlo uses unless there is a `many`
    value: Callable[..., float]
    slopes: tuple[Callable[..., float], ...]  # by each operand, given the result and the operands
    many: Callable[[Any], Any] | None = None


def _power_by_base(y: float, a: float, b: float) -> float:
    return b * math.pow(a, b - 1) if b else 0.0


def _power_by_exponent(y: float, a: float, b: float) -> float:
    return y * math.log(a) if y else 0.0


def _tabulated(many: Callable[[Any], Any], slope: Callable[[float, float], float]) -> Operation:
    def value(x: float) -> float:
        if math.isnan(y := float(many(x))):
            raise ValueError(x)
        return y

    return Operation("table", value, (slope,), many)


def _smoke_scale(name: str, curve: Curve) -> dict[str, Operation]:
    return {
        f"{name}_from_n": _tabulated(curve.value, lambda y, x: float(curve.slope(x))),
        f"n_from_{name}": _tabulated(curve.opacity, lambda y, x: 1 / float(curve.slope(y))),
    }


NEGATION = Operation("negative", operator.neg, (lambda y, x: -1.0,))

OPERATORS = {
    "+": Operation("add", operator.add, (lambda y, a, b: 1.0, lambda y, a, b: 1.0)),
    "-": Operation("subtract", operator.sub, (lambda y, a, b: 1.0, lambda y, a, b: -1.0)),
    "*": Operation("multiply", operator.mul, (lambda y, a, b: b, lambda y, a, b: a)),
    "/": Operation("divide", operator.truediv, (lambda y, a, b: 1 / b, lambda y, a, b: -y / b)),
    "**": Operation("power", math.pow, (_power_by_base, _power_by_exponent)),
}

# At the corner of abs, min and max one side's slope is taken: the mean of the two would hide the uncertainty.
FUNCTIONS = {
    "sqrt": Operation("sqrt", math.sqrt, (lambda y, x: 0.5 / y,)),
    "exp": Operation("exp", math.exp, (lambda y, x: y,)),
    "log": Operation("log", math.log, (lambda y, x: 1 / x,)),
    "log10": Operation("log10", math.log10, (lambda y, x: 1 / (x * math.log(10)),)),
    "abs": Operation("absolute", abs, (lambda y, x: 1.0 if x >= 0 else -1.0,)),
    "min": Operation("minimum", min, (lambda y, a, b: float(a <= b), lambda y, a, b: float(a > b))),
    "max": Operation("maximum", max, (lambda y, a, b: float(a >= b), lambda y, a, b: float(a < b))),
    "sin": Operation("sin", math.sin, (lambda y, x: math.cos(x),)),
    "cos": Operation("cos", math.cos, (lambda y, x: -math.sin(x),)),
    "tan": Operation("tan", math.tan, (lambda y, x: 1 + y * y,)),
    "asin": Operation("arcsin", math.asin, (lambda y, x: 1 / math.sqrt((1 - x) * (1 + x)),)),
    "acos": Operation("arccos", math.acos, (lambda y, x: -1 / math.sqrt((1 - x) * (1 + x)),)),
    "atan": Operation("arctan", math.atan, (lambda y, x: 1 / (1 + x * x),)),
    "atan2": Operation(
        "arctan2", math.atan2, (lambda y, a, b: b / (a * a + b * b), lambda y, a, b: -a / (a * a + b * b))
    ),
    "sinh": Operation("sinh", math.sinh, (lambda y, x: math.cosh(x),)),
    "cosh": Operation("cosh", math.cosh, (lambda y, x: math.sinh(x),)),
    "tanh": Operation("tanh", math.tanh, (lambda y, x: 0.0 if abs(x) > 350 else math.cosh(x) ** -2,)),
    **_smoke_scale("bosch", BOSCH),
    **_smoke_scale("soot", SOOT),
}
VARIADIC = ("min", "max")
