"""Tables of numbers under named columns."""

import csv
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ...config.notices import InputError
from .traces import _number


class Row(NamedTuple):
    line: int
    values: dict[str, float]  # an empty cell is absent
    others: dict[str, str]  # the text of the columns that were not asked for, by heading


def read_table(path: Path, units: Mapping[str, str]) -> Iterator[Row]:
    """The rows of a table that has a column for at least one name in `units`, each value in its name's unit."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = csv.reader(file)
            names = [cell.strip() for cell in next(rows, [])]
            if not set(names) & set(units):
                raise InputError(f"{path}: no column is named after any of {', '.join(units)}. Correct the header.")
            for cells in filter(None, rows):
                pairs, place = list(zip(names, cells, strict=False)), f"{path}, line {rows.line_num}"
                values = {name: _number(cell, place) for name, cell in pairs if name in units and cell.strip()}
                yield Row(rows.line_num, values, {name: cell for name, cell in pairs if name not in units})
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"{path}: cannot be read as a table ({error}). Save it as CSV in UTF-8.") from None
