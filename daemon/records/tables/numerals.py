"""Numbers with a decimal point or comma, and with or without marks between the thousands.

Only `1,234` and `1.234` can be read in two ways. The rest of the column or of the table must then settle which.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from ....config.numerals import TWO_WAYS
from .units import SAME, Scale

_PLAIN = re.compile(r"[-+]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:[eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_NO_READING = {"", "nan", "-nan", "n/a", "#n/a", "na", "n.a.", "null", "none", "?", "н/д", "#н/д", "нд", "немає", "нет"}


class CellError(ValueError):
    """What is wrong with a cell, and the remedy. The caller adds the place."""


class Size(Enum):
    """What a quantity's own size says of `1,234`."""

    SMALL = auto()  # it never reaches a thousand
    LARGE = auto()  # it is never near one
    ANY = auto()


def is_blank(cell: str) -> bool:
    return cell.strip().strip("-–—.*").lower() in _NO_READING


def shown(cell: str) -> str:
    return f"`{cell.strip():.40}`"


def _tidy(cell: str) -> str:
    # NFKC turns no-break spaces into plain ones; it would also turn 10² into 102.
    if not cell.isascii() and not any(each.isdigit() and not each.isdecimal() for each in cell):
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    return cell.strip().removeprefix("'")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these cells use for decimals beyond doubt."""
    marks = set()
    for cell in {_tidy(cell).rstrip("% ") for cell in cells if "," in cell or "." in cell}:
        if TWO_WAYS.fullmatch(cell):
            continue
        if plain := _PLAIN.fullmatch(cell):
            marks.add(plain[1] or plain[2])
        elif (grouped := _GROUPED.fullmatch(cell)) and grouped[2]:
            marks.add(grouped[2])
    return marks


@dataclass(frozen=True)
class Numerals:
    """Reads the cells of one column."""

    decimal: str = ".,"  # the marks that are decimal in `1,234`
    thousands: str = ""  # and those that part the thousands there
    scale: Scale = SAME
    percent: bool = False  # a cell may end in %

    def read(self, cell: str) -> float | None:
        """None for "no reading"."""
        try:
            value = float(cell)
            plain = "." in self.decimal and value - value == 0 and "_" not in cell
        except ValueError:
            plain = False
        if not plain:
            if is_blank(cell):
                return None
            value = self._spelt(cell)
        if self.scale is not SAME and not math.isfinite(value := self.scale.apply(value)):
            raise CellError(f"{shown(cell)} is too large. Correct it, or leave the cell empty.")
        return value

    def read_or_none(self, cell: str) -> float | None:
        try:
            return self.read(cell)
        except CellError:
            return None

    def _spelt(self, cell: str) -> float:
        text = _tidy(cell).removesuffix("%" if self.percent else "").rstrip()
        if (two_ways := TWO_WAYS.fullmatch(text)) and two_ways[1] not in self.decimal:
            whole = text.replace(two_ways[1], "")
            if two_ways[1] in self.thousands:
                return float(whole)
            raise CellError(
                f"{shown(cell)} may be {whole} or a number a thousand times smaller. Write {whole} or {text}0."
            )
        if not _PLAIN.fullmatch(text):
            grouped = _GROUPED.fullmatch(text)
            text = text.replace(grouped[1], "") if grouped else "nan"
        if not math.isfinite(value := float(text.replace(",", "."))):
            raise CellError(f"{shown(cell)} is not a number. Write the number alone, or remove it.")
        return value


def settle_marks(column: list[str], in_table: set[str], separator: str, size: Size) -> tuple[str, str]:
    """Which marks are decimal in this column's `1,234`, and which part thousands. A mark in doubt is in neither."""
    if size is Size.SMALL:
        return ".,", ""
    in_column = decimal_marks(column)
    hundreds = any(len(cell) == 3 and cell.isdecimal() for cell in map(str.strip, column))
    grouping = {found[1] for cell in column if (found := _GROUPED.fullmatch(cell)) and not TWO_WAYS.fullmatch(cell)}
    decimal = thousands = ""
    for mark, other in ".,", ",.":
        if mark in in_column or in_table == {mark}:
            decimal += mark
        elif size is Size.LARGE or mark in grouping or (other in in_table and (hundreds or mark == separator)):
            thousands += mark
        elif not in_table and (mark == "." or separator == ";") and not (hundreds and separator != ","):
            decimal += mark
    return decimal, thousands
