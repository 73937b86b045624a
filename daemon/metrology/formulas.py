"""Measurement models: arithmetic that is parsed, never run as code, and differentiated exactly."""

import ast
import math
from collections.abc import Callable, Mapping
from functools import lru_cache

from .errors import MetrologyError

Gradient = dict[str, float]

# Each function, and its derivative.
_FUNCTIONS: dict[str, tuple[Callable[[float], float], Callable[[float], float]]] = {
    "exp": (math.exp, math.exp),
    "log": (math.log, lambda x: 1 / x),
    "sqrt": (math.sqrt, lambda x: 0.5 / math.sqrt(x)),
}

# Each operator: its value, and its derivatives by the left and the right operand.
_OPERATORS: dict[type[ast.operator], Callable[[float, float], tuple[float, float, float]]] = {
    ast.Add: lambda a, b: (a + b, 1.0, 1.0),
    ast.Sub: lambda a, b: (a - b, 1.0, -1.0),
    ast.Mult: lambda a, b: (a * b, b, a),
    ast.Div: lambda a, b: (a / b, 1 / b, -a / b**2),
}


class Formula:
    def __init__(self, text: str) -> None:
        self.text = text
        try:
            self._root = ast.parse(text, mode="eval").body
        except SyntaxError as error:
            raise MetrologyError(f"`{text}` is not a formula: {error.msg}.") from None

    def evaluate(self, values: Mapping[str, float]) -> tuple[float, Gradient]:
        """The model's value, and its partial derivative by each name that it uses."""
        try:
            return self._walk(self._root, values)
        except MetrologyError:
            raise
        except (ArithmeticError, ValueError):
            raise MetrologyError(f"`{self.text}` is outside its domain at {dict(values)}.") from None

    def _walk(self, node: ast.expr, values: Mapping[str, float]) -> tuple[float, Gradient]:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number), {}
            case ast.Name(id=name) if name in values:
                return values[name], {name: 1.0}
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                x, gradient = self._walk(operand, values)
                return -x, _scaled(gradient, -1.0)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                (a, by_a), (b, by_b) = self._walk(left, values), self._walk(right, values)
                value, da, db = _OPERATORS[type(op)](a, b)
                gradient = _scaled(by_a, da)
                for name, slope in by_b.items():
                    gradient[name] = gradient.get(name, 0.0) + db * slope
                return value, gradient
            case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in _FUNCTIONS:
                x, gradient = self._walk(argument, values)
                function, derivative = _FUNCTIONS[name]
                return function(x), _scaled(gradient, derivative(x))
        raise MetrologyError(f"`{ast.unparse(node)}` in `{self.text}` is neither an input nor arithmetic.")


@lru_cache(maxsize=256)
def parse(text: str) -> Formula:
    return Formula(text)


def _scaled(gradient: Gradient, factor: float) -> Gradient:
    return {name: factor * slope for name, slope in gradient.items()}
