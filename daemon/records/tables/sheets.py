"""A file as rows of text cells. It offers several readings: one for each separator, or for each sheet of a workbook."""

import csv
import re
import stat
from collections.abc import Generator, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TextIO

from ....config.decoding import detect_encoding
from ....config.notices import InputError, unreadable
from .cells import MAX_COLUMNS, Cells, Sheet

MAX_BYTES = 256 * 2**20
MAX_LINES = 5_000_000  # a day at 50 Hz is fewer
MAX_LINE_CHARACTERS = 2**16
MAX_LINES_IN_A_CELL = 20

_SEPARATORS = "\t;,"  # a comma comes last, since it also stands in headings and in numbers
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n?', re.IGNORECASE)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def open_sheets(path: Path) -> AbstractContextManager[list[Sheet]]:
    opening = _opening(path)
    if opening.startswith(b"PK\x03\x04"):
        from .workbooks import open_workbook  # openpyxl is slow to import

        return open_workbook(path)
    if opening.startswith(_OLD_EXCEL):
        raise InputError(f"{path}: is an old .xls workbook, or one with a password. Save it as .xlsx or CSV.")
    encoding = detect_encoding(opening)
    text = opening.decode(encoding, "replace")
    if not text.strip():
        raise InputError(f"{path}: is empty. Export the table again.")
    if len(re.findall(r"[\x00-\x08]", text.rstrip("\0")[:1024])) > 3:
        raise InputError(f"{path}: is not text. Save the table as CSV or .xlsx.")
    if text.lstrip().startswith('{"recording"'):
        raise InputError(f"{path}: is a recording that another program has saved again. Use the original file.")
    _check_lines(path)
    declared = _DECLARED.fullmatch(text.splitlines()[0])
    separators = declared[1] if declared else _SEPARATORS
    return nullcontext([Sheet(f"{path}, line", each, partial(_text_rows, path, encoding, each)) for each in separators])


def _opening(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: is not a file. Save the table to a file, and name that.")
        if status.st_size > MAX_BYTES:
            raise InputError(f"{path}: is larger than the limit of {MAX_BYTES >> 20} MB. Keep only the test's rows.")
        with path.open("rb") as file:
            return file.read(2**18)
    except OSError as error:
        raise unreadable(path, error) from None


def _check_lines(path: Path) -> None:
    """Counted first, since a file within the limit of bytes could take many minutes to read."""
    try:
        with path.open("rb") as file:
            lines = sum(max(map(chunk.count, b"\r\n")) for chunk in iter(partial(file.read, 2**16), b""))
    except OSError as error:
        raise unreadable(path, error) from None
    if lines > MAX_LINES:
        raise InputError(f"{path}: has more than the limit of {MAX_LINES:,} lines. Keep only the test's rows.")


def _text_rows(path: Path, encoding: str, separator: str) -> Generator[Cells, None, None]:
    number, ended, exhausted = 1, True, False

    def refusal(problem: str) -> InputError:
        return InputError(f"{path}, line {number}: {problem}")

    def lines(file: TextIO) -> Iterator[str]:
        nonlocal ended, exhausted
        for count, line in enumerate(iter(partial(file.readline, MAX_LINE_CHARACTERS + 1), ""), 1):
            if len(line) > MAX_LINE_CHARACTERS:
                raise refusal(f"is longer than the limit of {MAX_LINE_CHARACTERS} characters. Is this a table?")
            if count - number >= MAX_LINES_IN_A_CELL:
                break
            ended = line[-1] == "\n"
            yield line.replace(f'{separator} "', f'{separator}"')
        exhausted = True

    try:
        # A byte that does not decode matters only in a cell that is read, and that cell is then refused.
        with path.open(encoding=encoding, errors="replace") as file:
            reader = csv.reader(lines(file), delimiter=separator)
            for cells in reader:
                if exhausted and (ended or reader.line_num > number):
                    raise refusal('a quotation mark (") opens a cell and is never closed. Close it or remove it.')
                if len(cells) > MAX_COLUMNS:
                    raise refusal(f"has more than the limit of {MAX_COLUMNS} columns. Keep only those of the test.")
                if cells:
                    yield Cells(number, cells, ended)
                number = reader.line_num + 1
    except csv.Error as error:
        raise refusal(f"cannot be read as a table ({error}). Check its quotation marks.") from None
    except UnicodeError:
        raise refusal("is not text in any known encoding. Save the table as UTF-8.") from None
    except OSError as error:
        raise unreadable(path, error) from None
