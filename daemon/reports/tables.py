"""The terminal's tables: a test's cycles, and a budget."""

from collections.abc import Mapping, Sequence
from typing import Any

from rich import box
from rich.table import Table

from ..metrology.rounding import unit_symbol
from .console import printable

# A cycle's key, its heading and its format. A column shows if any cycle has a value for it.
_CYCLE_COLUMNS = {
    "smoke": [
        ("peak", "K, m⁻¹", ".3f"),
        ("peak_n", "N, %", ".1f"),
        ("top_rpm", "rpm", ".0f"),
        ("rise_s", "Rise, s", ".1f"),
        ("level_db", "dB(A)", ".1f"),
    ],
}


def plain_table(*headings: str, left: Sequence[int] = (0,)) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1), header_style="dim")
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="left" if index in left else "right", overflow="fold")
    return table


def cycle_status(cycle: Mapping[str, Any]) -> str:
    if not cycle["valid"]:
        return "void: " + " ".join(fault["message"] for fault in cycle["faults"])
    return "used" if cycle["used"] else "valid"


def cycle_cells(procedure: str, cycle: Mapping[str, Any]) -> dict[str, str]:
    columns = _CYCLE_COLUMNS.get(procedure, [("peak", "Value", ".4g")])
    return {heading: format(cycle[key], spec) for key, heading, spec in columns if cycle.get(key) is not None}


def cycles_table(procedure: str, cycles: Sequence[Mapping[str, Any]]) -> Table:
    cells = [cycle_cells(procedure, cycle) for cycle in cycles]
    headings = list(dict.fromkeys(heading for row in sorted(cells, key=len, reverse=True) for heading in row))
    table = plain_table("Cycle", *headings, "", left=[len(headings) + 1])
    for cycle, row in zip(cycles, cells, strict=True):
        style = "yellow" if not cycle["valid"] else "bold" if cycle["used"] else ""
        table.add_row(
            str(cycle["number"]), *(row.get(each, "-") for each in headings), cycle_status(cycle), style=style
        )
    return table


def budget_table(budget: Mapping[str, Any]) -> Table:
    table = plain_table("Input", "Estimate", "Type", "u", "dof", "Sensitivity", "Contrib.", "Share", left=(0, 2))
    for row in budget["rows"]:
        table.add_row(
            printable(f"{row['input']} {row['source']}"),
            printable(f"{row['estimate']:.6g} {unit_symbol(row['unit'])}".rstrip()),
            f"{row['type']} {row['distribution']}",
            f"{row['standard_uncertainty']:.4g}",
            dof_text(row["dof"]),
            f"{row['sensitivity']:.5g}",
            f"{row['contribution']:.4g}",
            f"{row['share']:.0%}",
        )
    return table


def dof_text(dof: float | None) -> str:
    return "∞" if dof is None else f"{dof:.5g}"
