"""Traces: another logger's table, with a header, a time column and a column for each quantity."""

import csv
import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from ...config.notices import InputError


def read_trace(path: Path, columns: Mapping[str, str] | None = None) -> Iterator[tuple[float, dict[str, float]]]:
    """Each row's time from the first row, and its values by quantity. `columns` names a quantity's column."""
    renamed = {heading.lower(): quantity for quantity, heading in (columns or {}).items()}
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = csv.reader(file)
            names = [renamed.get(name, name) for name in (cell.strip().lower() for cell in next(rows, []))]
            if "time_s" not in names and "mode" not in names:
                raise InputError(
                    f"{path}: the header has no `time_s`. A trace is `time_s`, then `k`, `n`, `rpm` and so on."
                )
            first_s, last_s = math.nan, -math.inf
            for index, cells in enumerate(filter(None, rows)):
                place = f"{path}, line {rows.line_num}"
                values = {name: _number(cell, place) for name, cell in zip(names, cells, strict=False) if cell.strip()}
                time_s = values.pop("time_s", math.nan) if "time_s" in names else float(index)
                if not time_s >= last_s:
                    raise InputError(f"{place}: time is missing or runs backwards. Sort the rows by time.")
                first_s, last_s = time_s if math.isnan(first_s) else first_s, time_s
                yield round(time_s - first_s, 6), values
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"{path}: cannot be read as a table ({error}). Save it as CSV in UTF-8.") from None


def _number(cell: str, place: str) -> float:
    try:
        if math.isfinite(value := float(cell)):
            return value
    except ValueError:
        pass
    raise InputError(f"{place}: `{cell}` is not a number. Correct it, or leave the cell empty.")
