"""First-order propagation of uncertainty (GUM 5.1 and 5.2), with Welch-Satterthwaite degrees of freedom (GUM G.4).

Welch-Satterthwaite needs independent terms, so correlated inputs enter it as one term. Readings taken together give
that term their n - 1 degrees of freedom (GUM H.2). Inputs with a stated coefficient give it the fewest that any of
them has (ours: the GUM has no rule).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from .chains import Chain
from .correlations import Correlation, Group, groups
from .coverage import COVERAGE_PROBABILITY, coverage_factor, effective_dof
from .documents import BudgetRowJson, CorrelatedJson, PropagationJson, SummaryJson
from .errors import Caveat, MetrologyError
from .formulas import Gradient
from .inputs import Component, Input
from .rounding import statement

_CANCELLED = 1e-14  # of the variance: what rounding leaves when correlated terms cancel


class Output(NamedTuple):
    name: str
    model: str
    unit: str = ""
    symbol: str | None = None  # in the result's text. Default: the name


class Row(NamedTuple):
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
    correlations: tuple[Correlation, ...]
    caveats: tuple[Caveat, ...]
    origin: tuple[Chain, str] = field(compare=False, repr=False)  # the formulas, and this output's name among them
    lower_bound: bool = False

    @property
    def expanded_uncertainty(self) -> float:
        return self.coverage_factor * self.standard_uncertainty

    @property
    def worst_case(self) -> float:
        """Every error at its limit, with the same sign. A component with no stated limit gives its own U."""
        total = sum(
            row.contribution * coverage_factor(row.component.dof, self.coverage_probability)
            if row.component.bound is None
            else abs(row.sensitivity) * row.component.bound
            for row in self.rows
        )
        if not math.isfinite(total):
            raise MetrologyError(f"output `{self.quantity}`: its worst-case sum overflows. Check the units.")
        return float(total)

    @property
    def text(self) -> str:
        relation = "≥" if self.lower_bound else "="
        return statement(self.symbol, self.value, self.expanded_uncertainty, self.unit, relation)

    def share(self, row: Row) -> float:
        """Of the variance."""
        return (row.contribution / self.standard_uncertainty) ** 2 if self.standard_uncertainty else 0.0

    def summary(self) -> SummaryJson:
        """The `result` object of a result document."""
        summary: SummaryJson = {
            "quantity": self.quantity,
            "unit": self.unit,
            "value": self.value,
            "standard_uncertainty": self.standard_uncertainty,
            "dof": _finite(self.dof),
            "coverage_probability": self.coverage_probability,
            "coverage_factor": self.coverage_factor,
            "expanded_uncertainty": self.expanded_uncertainty,
            "text": self.text,
        }
        return summary | {"lower_bound": True} if self.lower_bound else summary

    def as_json(self) -> PropagationJson:
        rows = [self._row_json(row) for row in self.rows]
        correlated: CorrelatedJson = {}
        if self.correlations:
            correlated["input_correlations"] = [[a, b, r] for a, b, r, _ in self.correlations]
            correlated["correlation_share"] = self.standard_uncertainty and 1 - math.fsum(map(self.share, self.rows))
        return {**self.summary(), "model": self.model, "worst_case": self.worst_case, "rows": rows, **correlated}

    def _row_json(self, row: Row) -> BudgetRowJson:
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
            "share": self.share(row),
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
    by_name = {each.name: each for each in inputs}
    if len(by_name) < len(inputs):
        raise MetrologyError(f"output `{quantity}`: two inputs have the same name. Rename one of them.")
    chain = _single(quantity, model, tuple(by_name))
    value, gradient = chain.evaluate({each.name: each.value for each in inputs}, [quantity])[quantity]
    return combine(Output(quantity, model, unit, symbol), chain, value, gradient, by_name, (), coverage_probability)


def combine(
    output: Output,
    chain: Chain,
    value: float,
    gradient: Gradient,
    inputs: Mapping[str, Input],
    correlations: Sequence[Correlation],
    probability: float,
) -> Budget:
    """The budget of one output of `chain`, from its value and its sensitivities."""
    used = tuple([each for name, each in inputs.items() if name in gradient])
    rows = tuple(
        [Row(each, component, _sensitivity(output, each, gradient)) for each in used for component in each.components]
    )
    links = tuple([each for each in correlations if each.first in gradient and each.second in gradient])
    terms, caveats = _independent_terms(rows, links, inputs)
    u = math.hypot(*[term for term, _ in terms])
    if not u < 1e300:
        raise MetrologyError(
            f"output `{output.name}`: its uncertainty overflows. Check the units.", ("outputs", output.name)
        )
    dof = effective_dof(terms)
    k = coverage_factor(dof, probability)
    name, model, unit, symbol = output
    return Budget(
        name,
        symbol or name,
        unit,
        model,
        used,
        value + 0.0,
        u,
        dof,
        probability,
        k,
        rows,
        links,
        caveats,
        (chain, name),
    )


@lru_cache(maxsize=256)
def _single(name: str, model: str, inputs: tuple[str, ...]) -> Chain:
    return Chain({name: model}, inputs)


def _sensitivity(output: Output, of: Input, gradient: Gradient) -> float:
    if math.isfinite(slope := gradient[of.name]):
        return slope + 0.0
    if not of.standard_uncertainty:
        return 0.0
    raise MetrologyError(
        f"output `{output.name}` has no finite sensitivity to `{of.name}` at {of.name} = {of.value:g}, which is on the"
        " edge of the model's domain. Check the value, or restate the model.",
        ("outputs", output.name, "model"),
    )


def _independent_terms(
    rows: Sequence[Row], correlations: Sequence[Correlation], inputs: Mapping[str, Input]
) -> tuple[list[tuple[float, float]], tuple[Caveat, ...]]:
    """The standard uncertainty and the degrees of freedom of each, and what was done to make them independent."""
    if not correlations:
        return [(row.contribution, row.component.dof) for row in rows], ()
    left: dict[str, list[Row]] = {}
    for row in rows:
        left.setdefault(row.input.name, []).append(row)
    slopes = {row.input.name: row.sensitivity for row in rows if row.contribution}
    terms, caveats = [], []
    for group in groups(each for each in correlations if each.first in slopes and each.second in slopes):
        paired = group.paired
        taken = [[left[name].pop(0)] if paired else left.pop(name) for name in group.names]
        if paired:
            dof = taken[0][0].component.dof
        else:
            dof = min(effective_dof((row.contribution, row.component.dof) for row in own) for own in taken)
        terms.append((_joint(group, [row for own in taken for row in own], slopes, inputs), dof))
        if math.isfinite(dof):
            caveats.append(
                Caveat("dof_paired" if paired else "dof_correlated", {"inputs": list(group.names), "dof": dof})
            )
    return terms + [(row.contribution, row.component.dof) for own in left.values() for row in own], tuple(caveats)


def _joint(group: Group, rows: Sequence[Row], slopes: Gradient, inputs: Mapping[str, Input]) -> float:
    """GUM equation 16, over one group's rows."""
    scale = math.hypot(*[row.contribution for row in rows])
    if not 0 < scale < math.inf:
        return scale
    parts = [1.0]
    for each in group.correlations:
        a, b = each.uncertainties(inputs)
        parts.append(2 * each.coefficient * (slopes[each.first] * a / scale) * (slopes[each.second] * b / scale))
    variance = math.fsum(parts)
    return scale * math.sqrt(variance) if variance > _CANCELLED else 0.0


def _finite(dof: float) -> float | None:
    return None if math.isinf(dof) else dof
