"""Traces: another logger's table, with a time column and a column for each quantity; or a bench's table of points."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, pairwise
from pathlib import Path

from ...config.documents import suggest
from ...config.notices import InputError
from ..procedures import catalog
from ..procedures.definition import Trace
from .tables.cells import Cells
from .tables.columns import Column, Columns, names_heading
from .tables.headings import loose_meanings, meanings
from .tables.layout import Table, open_table
from .tables.numerals import CellError, is_blank, shown
from .tables.timing import MAX_ROWS_A_SECOND, Timing, find_timing, rows_a_second, spread
from .tables.vocabulary import QUANTITIES

Sample = tuple[float, dict[str, float]]

_MAX_FOOTER_ROWS = 200
_TOLD_BY_UNIT = ("k", "rpm")


_READS_ALL = Trace(needs=(), judged=None)


def read_trace(path: Path, columns: Mapping[str, str] | None = None, procedure: str | None = None) -> Iterator[Sample]:
    """Yield each row's time from the first, and its values by quantity. The rows of a table of points are 1 s apart.

    `columns` names a quantity's column. Given the `procedure`, a trace that lacks what it needs is refused, and a
    column that it does not judge by cannot stop it.
    """
    chosen = columns or {}
    declared = catalog.definition(procedure).trace if procedure else None
    reads = declared or _READS_ALL
    judged = QUANTITIES.keys() - {"mode"} if reads.judged is None else {*reads.judged, *chain(*reads.needs)}

    def knows(heading: str) -> bool:
        named = meanings(heading) or loose_meanings(heading)
        return bool(named) or any(names_heading(name, heading) for name in chosen.values())

    with open_table(path, knows) as table:
        found = Columns(table, chosen, judged)
        values = found.for_values()
        points = not reads.needs and "mode" in values and _are_points(table, values["mode"])
        timing = None if points else find_timing(table, found, reads.brief)
        if timing:
            values = {name: column for name, column in values.items() if column.heading != timing.heading}
        elif reads.needs or "mode" not in values:
            hint = " In a table of points, name the points' numbers with --column mode=NAME."
            raise _missing(table, "time_s", "the time", hint if declared and not declared.needs else "")
        if reads.needs:
            _check_needs(table, reads, judged, found, values)
        yield from _samples(table, timing, values) if timing else _points(table, values)


def _check_needs(
    table: Table, reads: Trace, judged: Collection[str], found: Columns, values: Mapping[str, Column]
) -> None:
    if unknown := [name for name in values if name not in QUANTITIES and found.is_chosen(name)]:
        raise InputError(f"--column {unknown[0]}: is not a quantity. {suggest(unknown[0], judged)}")
    if lacking := _lacking(reads, values):
        what = " or ".join(f"`{name}` in {QUANTITIES[name].unit}" for name in lacking)
        traces = {name: each.trace for name, each in catalog.definitions().items()}
        fitting = [name for name, other in traces.items() if other and other.needs and not _lacking(other, values)]
        hint = f" If this is a trace of the {fitting[0]} test, add --procedure {fitting[0]}." if fitting else ""
        raise _missing(table, lacking[0], what, hint)
    taken = [column.heading for name, column in values.items() if name in QUANTITIES]
    for quantity in _TOLD_BY_UNIT:
        if quantity in judged and quantity not in values:
            found.refuse_unnamed(quantity, taken)


def _lacking(reads: Trace, values: Mapping[str, Column]) -> Sequence[str]:
    return next((group for group in reads.needs if not values.keys() & group), ())


def _missing(table: Table, quantity: str, what: str, hint: str = "") -> InputError:
    if len(table.headings) < 2:
        parted = " Columns are parted by commas, semicolons or tabs."
        hint = parted if table.sheet.separator else " If each row stands in one cell, give the CSV file itself."
    return table.error(
        f"no column was recognised as {what}. The columns are {table.listing()}. "
        f"Name the right one with --column {quantity}=NAME.{hint}"
    )


def _are_points(table: Table, mode: Column) -> bool:
    """In a log, a mode lasts for many rows."""
    modes = [each for each in map(mode.numerals.read_or_none, table.column(mode.heading)) if each is not None]
    return bool(modes) and 2 * sum(this != that for this, that in pairwise(modes)) >= len(modes) - 1


def _points(table: Table, columns: dict[str, Column]) -> Iterator[Sample]:
    columns["mode"] = Column(columns["mode"].heading, columns["mode"].numerals, strict=True)
    count = 0
    for row in table.rows():
        if not row.cells:
            raise table.sheet.error(row.line, "the file ends in the middle of this row. Complete it or remove it.")
        if count and sum(not is_blank(cell) for cell in row.cells) == 1 and not row.cells[0].strip().isdigit():
            continue  # a note below the table
        values = _values(table, row, columns)
        if "mode" not in values:
            raise table.sheet.error(row.line, "the mode is missing. Give each point its number.")
        yield float(count), values
        count += 1


def _samples(table: Table, timing: Timing, columns: dict[str, Column]) -> Iterator[Sample]:
    rows = _timed(table, timing, columns)
    if (rate := rows_a_second(timing.sample(table))) > 1:
        rows = spread(rows, rate)
    first_s = None
    for time_s, values in rows:
        if first_s is None:
            first_s = time_s
        yield round(time_s - first_s, 6), values


def _timed(table: Table, timing: Timing, columns: dict[str, Column]) -> Iterator[Sample]:
    """Rows without a time are closing remarks, unless a row with a time follows them."""
    read, position = timing.start(), timing.heading.position
    last: tuple[float, str] | None = None
    untimed: list[InputError] = []
    repeats = 0
    for row in table.rows():
        if not row.cells:
            break
        cell = row.cells[position]
        try:
            if (time_s := read(cell)) is None:
                raise CellError("the time is missing. Fill it in, or remove the row.")
        except CellError as error:
            untimed.append(table.sheet.error(row.line, f"in column {timing.heading}, {error}"))
            if len(untimed) > _MAX_FOOTER_ROWS:
                raise untimed[0] from None
            continue
        if untimed:
            raise untimed[0]
        try:
            if last and time_s < last[0]:
                problem = f"time runs backwards, from {shown(last[1])} to {shown(cell)}."
                raise table.sheet.error(row.line, f"{problem} Sort the rows by time, and keep one test in a file.")
            values = _values(table, row, columns)
        except InputError:
            if row.ended or last is None or not _may_be_cut(row, timing, columns):
                raise
            break
        repeats = repeats + 1 if last and time_s == last[0] else 0
        if repeats >= MAX_ROWS_A_SECOND:
            raise table.sheet.error(row.line, f"time stands still at {shown(cell)}. Is {timing.heading} the time?")
        last = time_s, cell
        yield time_s, values
    if last is None:
        raise untimed[0] if untimed else table.error("there is no whole row below the header. Export the table again.")


def _may_be_cut(row: Cells, timing: Timing, columns: Mapping[str, Column]) -> bool:
    """Whether the fault of a last line with no line end lies in its last cell, where a logger may have stopped."""
    final = len(row.cells) - 1
    return timing.heading.position == final or any(
        column.heading.position == final and column.numerals.read_or_none(row.cells[final]) is None
        for column in columns.values()
    )


def _values(table: Table, row: Cells, columns: Mapping[str, Column]) -> dict[str, float]:
    values, cells = {}, row.cells
    for name, column in columns.items():
        try:
            if (value := column.numerals.read(cells[column.heading.position])) is not None:
                values[name] = value
        except CellError as error:
            if column.strict:
                raise table.sheet.error(row.line, f"in column {column.heading}, {error}") from None
    return values
