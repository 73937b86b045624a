"""A budget file as a whole."""

from typing import Annotated, Any

from pydantic import BeforeValidator, model_validator

from .budgets import Output
from .correlations import Correlation
from .coverage import COVERAGE_PROBABILITY
from .errors import MetrologyError, located
from .input_specs import InputSpec
from .inputs import Input
from .least_squares import fit_line
from .models import Model
from .specs import Probability, Spec


class OutputSpec(Spec):
    model: str
    unit: str = ""
    symbol: str | None = None
    description: str = ""

    @model_validator(mode="before")
    @classmethod
    def _a_formula_alone(cls, data: Any) -> Any:
        return {"model": data} if isinstance(data, str | int | float) else data


class LineSpec(Spec):
    """A calibration line, y = intercept + slope (x - origin). Its two parameters become inputs of these names."""

    intercept: str
    slope: str
    x: list[float]
    y: list[float]
    origin: float = 0.0


def _three_items(entry: Any) -> Any:
    if not isinstance(entry, list | tuple) or len(entry) != 3:
        raise ValueError("write two inputs and their coefficient, as in [[a, b, 0.5]]. For readings, use `paired`.")
    return entry


def _sets_of_names(entries: Any) -> Any:
    """One set needs no brackets of its own."""
    return [entries] if isinstance(entries, list) and entries and isinstance(entries[0], str) else entries


class ModelSpec(Spec):
    title: str = ""
    source: str = ""
    coverage_probability: Probability = COVERAGE_PROBABILITY
    inputs: dict[str, InputSpec] = {}
    lines: list[LineSpec] = []
    correlations: list[Annotated[tuple[str, str, float], BeforeValidator(_three_items)]] = []
    paired: Annotated[list[list[str]], BeforeValidator(_sets_of_names)] = []
    outputs: dict[str, OutputSpec]

    def build(self) -> Model:
        inputs: dict[str, Input | InputSpec] = {}
        fitted: list[Correlation] = []
        for index, line in enumerate(self.lines):
            with located(f"the line of `{line.intercept}` and `{line.slope}`", "lines", index):
                if taken := {line.intercept, line.slope} & {*inputs, *self.inputs}:
                    raise MetrologyError(f"`{min(taken)}` is an input already. Rename one of them.")
                fit = fit_line(line.x, line.y, line.origin, (line.intercept, line.slope))
            inputs |= {each.name: each for each in fit.unknowns}
            fitted += fit.correlations
        return Model(
            inputs | self.inputs,
            [Output(name, each.model, each.unit, each.symbol) for name, each in self.outputs.items()],
            correlations=self.correlations,
            paired=self.paired,
            fitted=fitted,
            coverage_probability=self.coverage_probability,
            title=self.title,
            source=self.source,
        )
