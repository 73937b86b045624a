"""Finds a table in a file: the separator or sheet, the header below any titles, the units, and the rows of data."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cached_property
from itertools import chain, islice, takewhile
from pathlib import Path
from typing import NamedTuple

from ....config.notices import InputError
from .cells import Cells, Sheet
from .numerals import Numerals, Size, decimal_marks, is_blank, settle_marks
from .sheets import open_sheets
from .units import SAME, Scale, is_unit

MAX_TITLE_ROWS = 200
SAMPLE_ROWS = 1000

_MAX_HEADING_CHARACTERS = 100
_LONG_TABLE_ROWS = 20
_DATUM = re.compile(r"\s*'?[-+−]?[.,]?\d[\d\s.,'’]*([eE][-+]?\d+)?\s*%?\s*|.{0,40}?\d:\d\d.*")
_REMARKS = ("#", "//", "```", "\x1a")
_TOTALS = {"total", "totals", "sum", "grand total", "разом", "всього", "усього", "итого", "всего"}

Knows = Callable[[str], bool]  # whether a heading means something to the caller


class Heading(NamedTuple):
    position: int
    text: str
    unit: str  # from a row of units below the header

    def __str__(self) -> str:
        return f"`{self.text:.60}`"


class Table:
    def __init__(self, sheet: Sheet, header: Cells, below: Iterator[Cells], knows: Knows) -> None:
        self.sheet, self.line = sheet, header.line
        self._repeats = [header.cells]
        rows = self._without_remarks(below)
        self.sample = list(islice(rows, SAMPLE_ROWS))
        units: list[str] = []
        if self.sample and _is_units(self.sample[0].cells):
            units = self.sample.pop(0).cells
            self._repeats.append(units)
            self.sample = [row for row in self.sample if row.cells != units]
        if not self.sample:
            raise self.error("there are no rows below the header. Export the table again.")
        self._rest = rows
        usual = Counter(len(row.cells) for row in self.sample).most_common(1)[0][0]
        names = self._rejoined(header.cells, usual, knows) if sheet.separator == "," else header.cells
        self.headings = [
            Heading(position, _tidy(name), "" if is_blank(unit.strip("[]() ")) else _tidy(unit))
            for position, (name, unit) in enumerate(zip(names, chain(units, [""] * len(names)), strict=False))
        ]
        self._usual_width = usual

    def error(self, problem: str) -> InputError:
        """An error in the header."""
        return self.sheet.error(self.line, problem)

    def listing(self) -> str:
        named = [str(heading) for heading in self.headings if heading.text]
        return ", ".join(named[:20] + ["…"] * (len(named) > 20))

    def column(self, heading: Heading) -> list[str]:
        """Its cells in the first rows."""
        return [row.cells[heading.position] for row in self.sample if heading.position < len(row.cells)]

    def numerals(self, heading: Heading, size: Size = Size.ANY, scale: Scale = SAME, percent: bool = False) -> Numerals:
        decimal, thousands = settle_marks(self.column(heading), self._marks, self.sheet.separator, size)
        return Numerals(decimal, thousands, SAME if scale == SAME else scale, percent)

    def rows(self) -> Iterator[Cells]:
        """Each has a cell for every heading. A last line that was cut short has no cells at all."""
        width, commas = len(self.headings), self.sheet.separator == ","
        for row in chain(self.sample, self._rest):
            cells = row.cells
            if len(cells) < width:
                cut = not row.ended and len(cells) < self._usual_width and any(map(_is_datum, cells))
                row = row._replace(cells=[] if cut else cells + [""] * (width - len(cells)))
            elif len(cells) > width and commas and self._is_shifted(cells):
                raise self.sheet.error(
                    row.line,
                    f"has {len(cells)} cells, but the header has {width}. If commas also stand inside numbers, "
                    "save the table with semicolons between its columns.",
                )
            yield row

    @cached_property
    def _marks(self) -> set[str]:
        # A workbook's numbers are no guide to what was typed in its cells of text.
        return decimal_marks(cell for row in self.sample for cell in row.cells) if self.sheet.separator else set()

    def _is_shifted(self, cells: list[str]) -> bool:
        last, *beyond = cells[len(self.headings) - 1 :]
        if not is_blank(last) and not _is_datum(last):
            return False  # a remark with commas in it
        return len(cells) > self._usual_width or any(map(str.strip, beyond))

    def _without_remarks(self, rows: Iterator[Cells]) -> Iterator[Cells]:
        for row in rows:
            cells = row.cells
            if cells and cells[0][-1:].isdigit() and cells[0][0].isdigit():
                yield row
                continue
            first = next((cell.strip() for cell in cells if not is_blank(cell)), "")
            remark = first.startswith(_REMARKS) and not any(map(_is_datum, cells))
            if first and not remark and first.lower().rstrip(":") not in _TOTALS and cells not in self._repeats:
                yield row

    def _rejoined(self, names: list[str], width: int, knows: Knows) -> list[str]:
        """`Time, s,K, 1/m`, written without quotation marks, is two headings."""
        units = [name for name in names[1:] if name.startswith(" ") and is_unit(name)]
        joined = names[:1]
        for name in names[1:]:
            joined.append(f"{joined.pop()},{name}" if name in units else name)
        if len(joined) == width and not all(name.startswith(" ") for name in names[1:]):
            return joined
        if not (strays := [unit.strip() for unit in units if not knows(unit.strip())]):
            return names
        if len(joined) == width:
            return joined
        raise self.error(
            f"the unit `{strays[0]}` stands as a column of its own, so commas both part the columns and stand inside "
            "them. Save the table with semicolons between its columns."
        )


@contextmanager
def open_table(path: Path, knows: Knows) -> Iterator[Table]:
    """The table whose header has the most headings that the caller `knows`."""
    with open_sheets(path) as sheets, ExitStack() as stack:
        found: list[_Found] = []
        refusals: list[InputError] = []
        for sheet in sheets:
            rows = stack.enter_context(closing(sheet.rows()))
            try:
                top = list(islice((row for row in rows if any(row.cells)), MAX_TITLE_ROWS + 2))
            except InputError as error:
                refusals.append(error)
                continue
            if header := _find_header(top, knows):
                found.append((header, sheet, chain(top[top.index(header.row) + 1 :], rows)))
        if refusals and not any(header.parted for header, _, _ in found):
            raise refusals[-1]
        if not found:
            raise InputError(
                f"{path}: no header was found in the first {MAX_TITLE_ROWS} rows. Put the columns' names above them."
            )
        header, sheet, below = _best(path, found)
        yield Table(sheet, header.row, below, knows)


class _Header(NamedTuple):
    parted: bool  # it and the row of data below it have several cells
    known: int
    row: Cells


_Found = tuple[_Header, Sheet, Iterator[Cells]]


def _best(path: Path, found: list[_Found]) -> _Found:
    if found[0][1].separator:
        found.sort(key=lambda each: (not (each[0].parted and each[0].known), not each[0].parted))
        if not found[0][0].parted:
            found.sort(key=lambda each: -each[0].known)
    else:
        found.sort(key=lambda each: -each[0].known)
        if len(found) > 1 and found[0][0].known == found[1][0].known > 0:
            first, second = (sheet.place.removeprefix(f"{path}, ").removesuffix(", row") for _, sheet, _ in found[:2])
            raise InputError(f"{path}: {first} and {second} both hold such a table. Hide one, or save one by itself.")
    return found[0]


def _find_header(top: list[Cells], knows: Knows) -> _Header | None:
    """Titles and a logger's settings may use the same words, but fewer of them, or with little data below."""
    best: tuple[tuple[bool, int, bool, int], _Header] | None = None
    data = [sum(map(_is_datum, row.cells)) for row in top]
    leading = _leading_a_long_table(top, data)
    for index, row in enumerate(top[: MAX_TITLE_ROWS + 1]):
        words = [cell for cell in row.cells if not is_blank(cell) and not _is_datum(cell)]
        known = len({word for word in words if knows(_tidy(word))})
        if all(map(_is_unparted_data, words)) or (data[index] and known < 2):
            continue
        first = next((at for at in range(index + 1, min(index + 4, len(top))) if data[at]), None)
        below = row if first is None else top[first]
        rank = (index in leading and known > 1, known, first is not None, len(words))
        if best is None or rank > best[0]:
            best = rank, _Header(min(len(row.cells), len(below.cells)) > 1, known, row)
    return best[1] if best else None


def _leading_a_long_table(top: list[Cells], data: list[int]) -> list[int]:
    """The rows of words just above the first long run of data, unless they only repeat a header from further up."""
    runs = (at for at in range(len(top) - _LONG_TABLE_ROWS + 1) if min(data[at : at + _LONG_TABLE_ROWS]) > 1)
    above = takewhile(lambda at: not data[at], reversed(range(next(runs, 0))))
    return [at for at in above if all(row.cells != top[at].cells for row in top[:at])]


def _is_unparted_data(cell: str) -> bool:
    """A row of numbers, as it looks under a separator that is not the file's."""
    return any(mark in cell for mark in ",;\t") and not any(map(str.isalpha, cell))


def _tidy(text: str) -> str:
    return " ".join(text.split())[:_MAX_HEADING_CHARACTERS]


def _is_datum(cell: str) -> bool:
    return len(cell) < 80 and _DATUM.fullmatch(cell) is not None


def _is_units(cells: list[str]) -> bool:
    """Words and no numbers, except that `1` is the unit of a plain number. A lone word is a label, unless a unit."""
    words = [cell.strip() for cell in cells if not is_blank(cell)]
    units = sum(is_unit(word) or word.startswith(("(", "[")) for word in words)
    numbers = [word for word in words if not is_unit(word) and (_is_datum(word) or re.match(r"[-+]?\d(?!/)", word))]
    if numbers:
        return set(numbers) == {"1"} and units > len(numbers)
    return units > 0 or len(words) > 1
