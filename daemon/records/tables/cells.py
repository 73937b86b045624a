"""What a text file and a workbook both become: sheets, whose rows are cells of text."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import NamedTuple

from ....config.notices import InputError

MAX_COLUMNS = 512


class Cells(NamedTuple):
    line: int
    cells: list[str]
    ended: bool = True  # a last line with no line end may have been cut


@dataclass(frozen=True)
class Sheet:
    place: str  # what a message puts before a row's number
    separator: str  # empty in a workbook
    rows: Callable[[], Generator[Cells, None, None]]

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.place} {line}: {problem}")
