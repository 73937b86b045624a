"""The warning about a certificate's line that can be read in two ways. It is the same for every procedure."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...config.notices import Notice
from ..metrology.budgets import Budget
from ..procedures.base import Outcome
from .plan import Plan


def percents_of_percent(plan: Plan, outcome: Outcome) -> Iterator[Notice]:
    """For a quantity in %, a certificate's `2.0 %` is mostly absolute, while a station file's is of the reading."""
    ambiguous = [
        (f"{name}, calibration.{quantity}", spec, spellings)
        for name, instrument in plan.instruments().items()
        for quantity, line in instrument.facts.calibration.quantities.items()
        if quantity == "n" or quantity.endswith("_percent")
        for spec in (line, *line.components)
        if (spellings := spec.percent_spellings())
    ]
    if not ambiguous:
        return
    budgets = _budgets_in([outcome.result, outcome.results, outcome.budgets, outcome.extra])
    used = {id(row.component.spec) for budget in budgets for row in budget.rows}
    for place, spec, spellings in ambiguous:
        if id(spec) in used:
            yield Notice("percent_of_percent", place=place, **spellings)


def _budgets_in(value: Any) -> Iterator[Budget]:
    if isinstance(value, Budget):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _budgets_in(item)
