"""The document of `sootline budget`: the one record that the terminal, JSON, CSV and the reports all show."""

from collections.abc import Mapping
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ...config.notices import InputError
from ..metrology.budgets import Budget
from ..metrology.errors import Caveat, MetrologyError
from ..metrology.linearity import nonlinearities
from ..metrology.models import Model
from ..records.tables import read_table
from ..station.models import BudgetFile, placed_in
from ..station.plan import software_version
from ..station.result import spell_out

FORMAT = 1
MAX_ROWS = 100_000  # of a table; every point's budgets are held at once

_NAMED = 12


class Trials(NamedTuple):
    number: int | None  # None: until the results are stable
    seed: int


def budget_document(file: BudgetFile, table: Path | None = None, trials: Trials | None = None) -> dict[str, Any]:
    model = file.model
    if table is None:
        with placed_in(file.document):
            budgets = model.budgets(model.ready or None)
            body = {"outputs": _outputs(budgets, trials), "output_correlations": model.output_correlations(budgets)}
        warnings = _left_out(model)
    else:
        body, warnings = _at_each_row(model, table, trials)
    used = frozenset[str]().union(*model.needs.values())
    if unused := [name for name in model.units if name not in used]:
        warnings.append(Caveat("inputs_unused", {"inputs": _some(unused)}))
    return {
        "format": FORMAT,
        "title": model.title,
        "source": model.source,
        "file": file.name,
        "software": software_version(),
        "warnings": spell_out([*model.caveats, *warnings]),
        **body,
    }


def _outputs(budgets: Mapping[str, Budget], trials: Trials | None) -> dict[str, Any]:
    outputs = {}
    for (name, budget), doubts in zip(budgets.items(), nonlinearities(list(budgets.values())), strict=True):
        outputs[name] = budget.as_json() | {"warnings": spell_out([*budget.caveats, *doubts])}
        if trials is not None:
            from ..metrology.monte_carlo import monte_carlo  # slow to import

            outputs[name]["monte_carlo"] = spell_out(monte_carlo(budget, *trials).as_mapping())
    return outputs


def _at_each_row(model: Model, table: Path, trials: Trials | None) -> tuple[dict[str, Any], list[Caveat]]:
    rows = list(islice(read_table(table, model.units), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise InputError(f"{table}: has more than the limit of {MAX_ROWS:,} rows. Split the table.")
    columns = list(dict.fromkeys(name for row in rows for name in row.values))
    if not columns:
        raise InputError(f"{table}: no row has a value for any input. Fill in the columns.")
    for row in rows:
        # The file's own value would give a plausible budget for a point that nobody measured.
        if empty := [name for name in columns if name not in row.values]:
            raise InputError(
                f"{table}, line {row.line}: `{empty[0]}` has no value. Fill in the cell, or remove the row."
            )
    points, point = [], model
    for row in rows:
        try:
            point = model.at(row.values)
            points.append(_outputs(point.budgets(point.ready or None), trials))
        except MetrologyError as error:
            raise InputError(f"{table}, line {row.line}: {error}") from None
    warnings = _left_out(point)
    if (labels := list(rows[0].others)) and (kept := [name for name in model.inputs if name not in columns]):
        warnings.append(Caveat("columns_unused", {"columns": _some(labels), "inputs": _some(kept)}))
    return {
        "points": points,
        "table": [{"line": row.line, "labels": row.others, "values": row.values} for row in rows],
    }, warnings


def _left_out(model: Model) -> list[Caveat]:
    ready = set(model.ready)
    outputs = [name for name in model.outputs if name not in ready]
    return (
        [Caveat("outputs_left_out", {"outputs": _some(outputs), "inputs": _some(model.missing(outputs))})]
        if outputs
        else []
    )


def _some(names: list[str]) -> list[str]:
    return names if len(names) <= _NAMED else [*names[:_NAMED], "…"]
