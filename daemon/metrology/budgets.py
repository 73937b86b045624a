"""First-order propagation of uncertainty (GUM 5.1), with Welch-Satterthwaite degrees of freedom (GUM G.4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .formulas import parse
from .inputs import Component, Input
from .rounding import statement

COVERAGE_PROBABILITY = 0.9545


@dataclass(frozen=True)
class Row:
    input: Input
    component: Component
    sensitivity: float

    @property
    def contribution(self) -> float:
        return abs(self.sensitivity) * self.component.standard_uncertainty


@dataclass(frozen=True)
class Budget:
    quantity: str
    symbol: str
    unit: str
    model: str
    inputs: tuple[Input, ...]
    value: float
    standard_uncertainty: float
    dof: float
    coverage_probability: float
    coverage_factor: float
    rows: tuple[Row, ...]
    lower_bound: bool = False

    @property
    def expanded_uncertainty(self) -> float:
        return self.coverage_factor * self.standard_uncertainty

    @property
    def text(self) -> str:
        relation = "≥" if self.lower_bound else "="
        return statement(self.symbol, self.value, self.expanded_uncertainty, self.unit, relation)

    def summary(self) -> dict[str, Any]:
        """The `result` object of a result document."""
        return {
            "quantity": self.quantity,
            "unit": self.unit,
            "value": self.value,
            "standard_uncertainty": self.standard_uncertainty,
            "dof": _finite(self.dof),
            "coverage_probability": self.coverage_probability,
            "coverage_factor": self.coverage_factor,
            "expanded_uncertainty": self.expanded_uncertainty,
            "text": self.text,
        } | ({"lower_bound": True} if self.lower_bound else {})

    def as_json(self) -> dict[str, Any]:
        return self.summary() | {"model": self.model, "rows": [self._row_json(row) for row in self.rows]}

    def _row_json(self, row: Row) -> dict[str, Any]:
        return {
            "input": row.input.name,
            "source": row.component.source,
            "estimate": row.input.value,
            "unit": row.input.unit,
            "type": row.component.type,
            "distribution": row.component.distribution,
            "standard_uncertainty": row.component.standard_uncertainty,
            "dof": _finite(row.component.dof),
            "sensitivity": row.sensitivity,
            "contribution": row.contribution,
            "share": (row.contribution / self.standard_uncertainty) ** 2 if self.standard_uncertainty else 0.0,
        }


def propagate(
    model: str,
    inputs: Sequence[Input],
    *,
    quantity: str,
    unit: str = "",
    symbol: str | None = None,
    coverage_probability: float = COVERAGE_PROBABILITY,
) -> Budget:
    """The budget of `model` over independent inputs. It has a row for each component of each input that it uses."""
    value, gradient = parse(model).evaluate({each.name: each.value for each in inputs})
    used = tuple(each for each in inputs if each.name in gradient)
    rows = tuple(Row(each, component, gradient[each.name]) for each in used for component in each.components)
    u = math.hypot(*(row.contribution for row in rows))
    spread = math.fsum((row.contribution / u) ** 4 / row.component.dof for row in rows) if u else 0.0
    dof = 1 / spread if spread else math.inf
    k = coverage_factor(dof, coverage_probability)
    return Budget(quantity, symbol or quantity, unit, model, used, value + 0.0, u, dof, coverage_probability, k, rows)


def coverage_factor(dof: float, probability: float) -> float:
    """Student's t at the degrees of freedom truncated to an integer (GUM G.6.4)."""
    from scipy.special import ndtri, stdtrit  # slow to import, and not every command needs it

    quantile = (1 + probability) / 2
    if math.isinf(dof):
        return float(ndtri(quantile))
    # Three degrees of freedom that come out as 2.9999999999999996 are still three.
    return float(stdtrit(max(1.0, float(math.floor(round(dof, 9)))), quantile))


def _finite(dof: float) -> float | None:
    return None if math.isinf(dof) else dof
