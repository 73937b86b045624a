"""CSV in which no cell can turn into a spreadsheet formula."""

import csv
import math
import re
from collections.abc import Iterable
from typing import IO, Any

_NEGATIVE_NUMBER = re.compile(r"-[0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?")
# Where the list separator is `;` or a tab, a spreadsheet begins a new cell there, whatever the quotes say.
_CELL = re.compile(r"[^;\t\r\n]+")
_FORMULA = re.compile(r"[\s\x00-\x1f\ufeff\"]*[-=+@＝＋－＠]")
# These steer a terminal, end a text early, or turn the rest of a line around.
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def write_csv(stream: IO[str], rows: Iterable[Iterable[Any]]) -> None:
    """The header is the first row. Open a file with `newline=""`, and as `utf-8-sig` so that Excel reads it."""
    csv.writer(stream).writerows(map(cell, row) for row in rows)


def cell(value: Any) -> str:
    """Numbers stay numbers, unrounded. Text that could start a formula gets an apostrophe before it."""
    if isinstance(value, bool):
        return str(value).lower()
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    text = str(value)
    if isinstance(value, int | float) or _NEGATIVE_NUMBER.fullmatch(text):
        return text
    text = _CELL.sub(lambda part: f"'{part[0]}" if _FORMULA.match(part[0]) else part[0], text)
    text = _CONTROL.sub(lambda control: control[0].encode("unicode_escape").decode(), text)
    return f"'{text}" if text.startswith(("\t", "\r", "\n")) else text
