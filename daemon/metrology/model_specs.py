"""A budget file as a whole."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from .budgets import Output
from .coverage import COVERAGE_PROBABILITY
from .input_specs import InputSpec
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
        return {"model": data} if isinstance(data, str) else data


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
    correlations: list[Annotated[tuple[str, str, float], BeforeValidator(_three_items)]] = []
    paired: Annotated[list[Annotated[list[str], Field(min_length=2)]], BeforeValidator(_sets_of_names)] = []
    outputs: dict[str, OutputSpec] = Field(min_length=1)

    def build(self) -> Model:
        return Model(
            self.inputs,
            [Output(name, each.model, each.unit, each.symbol) for name, each in self.outputs.items()],
            correlations=self.correlations,
            paired=self.paired,
            coverage_probability=self.coverage_probability,
            title=self.title,
            source=self.source,
        )
