"""A formula: arithmetic that is parsed once, then evaluated and differentiated exactly (in reverse mode)."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from .errors import MetrologyError
from .grammar import Parser, Step, excerpt

Gradient = dict[str, float]

_ROUNDING = 2e-15
_CAUSES = {"divide": "divides by zero", "table": "lies above the table of smoke scales, which ends at N = 90 %"}


class Formula:
    def __init__(self, text: str) -> None:
        parser = Parser(text)
        self.text = text
        self.names = parser.names  # and their slots
        self._slots, self._steps, self._result = parser.slots, parser.steps, parser.result

    def __len__(self) -> int:
        """The number of operations."""
        return len(self._steps)

    def evaluate(self, values: Mapping[str, float]) -> tuple[float, Gradient]:
        """The value, and the partial derivative by each name. One that does not exist is NaN."""
        slots = self._filled(values)
        arguments = []
        for step in self._steps:
            operands = [slots[each] for each in step.operands]
            try:
                slots[step.result] = result = step.operation.value(*operands)
            except OverflowError:
                result = math.inf
            except (ValueError, ZeroDivisionError):
                raise self._outside_domain(step, operands, slots) from None
            if not math.isfinite(result):
                raise MetrologyError(f"`{self._quoted(step)}` overflows: numbers end near 1e308. Check the formula.")
            arguments.append((result, *operands))

        weights = [0.0] * len(slots)
        weights[self._result] = 1.0
        for step in reversed(self._steps):
            given = arguments.pop()
            if weight := weights[step.result]:
                for operand, slope in zip(step.operands, step.operation.slopes, strict=True):
                    try:
                        term = weight * slope(*given)
                    except (ArithmeticError, ValueError):
                        term = math.nan
                    weights[operand] = net(weights[operand], term) if weights[operand] else term
        return slots[self._result], {name: weights[slot] for name, slot in self.names.items()}

    def evaluate_many(self, values: Mapping[str, Any]) -> Any:
        """The values for arrays of inputs. Outside the formula's domain they are not finite."""
        import numpy as np

        slots = self._filled(values)
        named = set(self.names.values())
        with np.errstate(all="ignore"):
            for step in self._steps:
                function = step.operation.many or getattr(np, step.operation.name)
                slots[step.result] = function(*[slots[each] for each in step.operands])
                for each in set(step.operands) - named:  # read only once, so a long formula needs no more memory
                    slots[each] = None
        return slots[self._result]

    def _filled(self, values: Mapping[str, Any]) -> list[Any]:
        slots = self._slots.copy()
        for name, slot in self.names.items():
            slots[slot] = values[name]
        return slots

    def _quoted(self, step: Step) -> str:
        return excerpt(self.text[step.start : step.end])

    def _outside_domain(self, step: Step, operands: list[float], slots: list[float]) -> MetrologyError:
        inner = Parser(self.text[step.start : step.end]).names
        at = ", ".join(f"{name} = {slots[self.names[name]]:.10g}" for name in list(inner)[:6])
        name = step.operation.name
        cause = _CAUSES.get(name) or f"takes the {name} of {' and '.join(f'{each:.6g}' for each in operands)}"
        return MetrologyError(
            f"`{self._quoted(step)}` is outside its domain{at and ' at '}{at}: it {cause}. Check the values and units."
        )


@lru_cache(maxsize=256)
def parse(text: str) -> Formula:
    return Formula(text)


def net(a: float, b: float) -> float:
    """The sum of two slopes. If they cancel but for rounding, as in 3*x/x, it is exactly 0."""
    return 0.0 if abs(a + b) < _ROUNDING * abs(a) else a + b
