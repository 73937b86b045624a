"""A table whose columns are named after a caller's own quantities, such as the inputs of a budget."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from .layout import Heading, Table, open_table
from .numerals import CellError, Numerals
from .units import SAME, conversion, squash, stated_unit


class Row(NamedTuple):
    line: int
    values: dict[str, float]  # an empty cell is absent
    others: dict[str, str]  # the text of the columns that were not asked for, by heading


def read_table(path: Path, units: Mapping[str, str]) -> Iterator[Row]:
    """The rows of a table that has a column for at least one name in `units`, each value in its name's unit."""
    spellings = {squash(name) for name in units}
    with open_table(path, lambda text: squash(stated_unit(text)[0]) in spellings) as table:
        headings = _headings(table, list(units))
        if not headings:
            raise table.error(
                f"no column is named after any of {', '.join(units)}. The columns are {table.listing()}. Rename them."
            )
        read = [(name, heading, _numerals(table, heading, units[name])) for name, heading in headings.items()]
        others = [heading for heading in table.headings if heading.text and heading not in headings.values()]
        for line, cells, _ in table.rows():
            if not cells:
                raise table.sheet.error(line, "the file ends in the middle of this row. Complete it or remove it.")
            values = {}
            for name, heading, numerals in read:
                try:
                    if (value := numerals.read(cells[heading.position])) is not None:
                        values[name] = value
                except CellError as error:
                    raise table.sheet.error(line, f"in column {heading}, {error}") from None
            yield Row(line, values, {heading.text: cells[heading.position].strip() for heading in others})


def _headings(table: Table, names: list[str]) -> dict[str, Heading]:
    """Letter case counts only where it must: `n` and `N` may both be names."""
    written = {heading: stated_unit(heading.text)[0] for heading in table.headings}
    headings: dict[str, Heading] = {}
    for name in names:
        exact = [heading for heading, text in written.items() if text == name]
        alike = [heading for heading, text in written.items() if squash(text) == squash(name) and text not in names]
        if len(found := exact or alike) > 1:
            raise table.error(f"both {found[0]} and {found[1]} stand for `{name}`. Rename or remove one.")
        if found and (rival := next((other for other, taken in headings.items() if taken == found[0]), None)):
            raise table.error(f"{found[0]} may be `{rival}` or `{name}`. Spell it as one of them.")
        if found:
            headings[name] = found[0]
    return headings


def _numerals(table: Table, heading: Heading, wanted: str) -> Numerals:
    unit = stated_unit(heading.text)[1] or heading.unit
    scale = conversion(unit, wanted) if wanted and unit.strip("-–") else SAME
    # An offset would be right for a temperature and wrong for a difference of two, and a name does not say which.
    if scale is None or scale.offset:
        raise table.error(f"column {heading} is in {unit}, but its quantity is in {wanted}. Give it in {wanted}.")
    return table.numerals(heading, scale=scale, percent=(unit or wanted) == "%")
