"""The document of `sootline budget` as the rows of a spreadsheet. The headings are the keys of its JSON."""

from collections.abc import Iterator, Mapping
from typing import Any

_INPUT = ("input", "source", "estimate", "unit", "type", "distribution")
_COMPONENT = (*_INPUT, "standard_uncertainty", "dof", "sensitivity", "contribution", "share")
_EXPANDED = ("coverage_probability", "coverage_factor", "expanded_uncertainty", "worst_case", "text")
_MONTE_CARLO = ("monte_carlo_low", "monte_carlo_high", "first_order_holds")


def budget_rows(document: Mapping[str, Any]) -> Iterator[list[Any]]:
    """A row for each component, and one for each output. For a table of points, only the latter."""
    points = document.get("points") or [document["outputs"]]
    checked = any("monte_carlo" in budget for budget in points[0].values())
    closing = (*_EXPANDED, *(_MONTE_CARLO if checked else ()))
    if "table" in document:
        keys = ("value", "unit", "standard_uncertainty", "dof", *closing)
        labels, inputs = list(document["table"][0]["labels"]), list(document["table"][0]["values"])
        yield ["line", *labels, *inputs, "output", *keys]
        for row, outputs in zip(document["table"], points, strict=True):
            opening = [row["line"], *map(row["labels"].get, labels), *map(row["values"].get, inputs)]
            for name, budget in outputs.items():
                yield [*opening, name, *map(_flat(budget).get, keys)]
        return
    keys = (*_COMPONENT, *closing)
    yield ["output", *keys]
    for name, budget in points[0].items():
        lines = list(budget["rows"])
        if "correlation_share" in budget:
            lines.append({"source": "correlations", "share": budget["correlation_share"]})
        lines.append(_flat(budget) | {"source": "combined", "estimate": budget["value"]})
        yield from ([name, *map(line.get, keys)] for line in lines)


def warnings_of(document: Mapping[str, Any]) -> list[str]:
    """They have no place among the rows."""
    found = [each["message"] for each in document["warnings"]]
    for outputs in document.get("points") or [document["outputs"]]:
        for name, budget in outputs.items():
            warnings = [*budget["warnings"], *budget.get("monte_carlo", {}).get("warnings", ())]
            found += [f"{name}: {each['message']}" for each in warnings]
    return list(dict.fromkeys(found))


def _flat(budget: Mapping[str, Any]) -> dict[str, Any]:
    if "monte_carlo" not in budget:
        return dict(budget)
    check = budget["monte_carlo"]
    return {**budget, **dict(zip(_MONTE_CARLO, (*check["interval"], check["first_order_holds"]), strict=True))}
