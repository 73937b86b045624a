"""The sheets of an .xlsx workbook, with each cell spelt as a CSV file would spell it, but in full precision."""

import re
import warnings
import zipfile
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any

import openpyxl

from ....config.notices import InputError
from ....config.numerals import TWO_WAYS
from .cells import MAX_COLUMNS, Cells, Sheet

MAX_SHEETS = 64
MAX_ROWS = 2**20  # Excel's own
MAX_BYTES_IN_SHEETS = 128 * 2**20
MAX_BYTES_IN_A_ROW = 2**20
MAX_BYTES_BESIDE_SHEETS = 16 * 2**20  # openpyxl streams the sheets, but holds styles and shared texts whole

_ROW = re.compile(rb"<(?:\w+:)?row[ />]")


@contextmanager
def open_workbook(path: Path) -> Iterator[list[Sheet]]:
    with path.open("rb") as file:
        with _reading(path):
            _check_size(path, zipfile.ZipFile(file))
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        if len(book.worksheets) > MAX_SHEETS:
            raise InputError(f"{path}: has more than the limit of {MAX_SHEETS} sheets. Save the table by itself.")
        shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        yield [Sheet(f"{path}, sheet `{sheet.title}`, row", "", partial(_rows, path, sheet)) for sheet in shown]


def _check_size(path: Path, archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    sheets = sum(part.file_size for part in parts if "worksheets/" in part.filename)
    beside = sum(part.file_size for part in parts if "media/" not in part.filename) - sheets
    for size, limit, what in (
        (sheets, MAX_BYTES_IN_SHEETS, "sheets"),
        (beside, MAX_BYTES_BESIDE_SHEETS, "texts and styles"),
    ):
        if size > limit:
            raise InputError(f"{path}: its {what} unpack to more than the limit of {limit >> 20} MB. Save it as CSV.")
    for part in parts:
        if "worksheets/" in part.filename:
            with archive.open(part) as xml:
                _check_rows(path, xml)


def _check_rows(path: Path, xml: IO[bytes]) -> None:
    """openpyxl holds a row whole, in a hundred times its size, and keeps a little of every row."""
    rows = 0
    while chunk := xml.read(MAX_BYTES_IN_A_ROW):
        rows += (begun := len(_ROW.findall(chunk)))
        if not begun and len(chunk) == MAX_BYTES_IN_A_ROW:
            limit = MAX_BYTES_IN_A_ROW >> 20
            raise InputError(f"{path}: has a row of more than the limit of {limit} MB. Save it as CSV.")
        if rows > MAX_ROWS:
            raise _too_many_rows(path)


def _too_many_rows(path: Path) -> InputError:
    return InputError(f"{path}: has more than the limit of {MAX_ROWS} rows. Save it as CSV.")


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl would not write back
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in zipfile, zlib, the XML parser or openpyxl, each its way
        raise InputError(
            f"{path}: is not a sound .xlsx workbook ({error!s:.80}). Save it again as .xlsx or CSV."
        ) from None


def _rows(path: Path, sheet: Any) -> Generator[Cells, None, None]:
    sheet.reset_dimensions()  # some writers state them wrongly, and rows would be lost
    rows = enumerate(sheet.iter_rows(), 1)
    while True:
        with _reading(path):
            batch = [Cells(number, [_text(cell) for cell in row[:MAX_COLUMNS]]) for number, row in islice(rows, 256)]
        if not batch:
            return
        if batch[-1].line > MAX_ROWS:
            raise _too_many_rows(path)
        yield from batch


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if type(value) in (int, float):
        # A cell that shows 12 % holds 0.12. A sign in quotes, or after a backslash, is only a label.
        shown = cell.number_format.replace("\\%", "").split('"')[::2]
        sign = "%" if any("%" in part for part in shown) else ""
        text = f"{value * 100:.12g}" if sign else repr(value)
        return text + ("0" if TWO_WAYS.fullmatch(text) else "") + sign
    return str(value)
