"""A report's tables in the terminal, fitted to its width."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from .console import as_shown
from .model import Table, Tone

STYLES: dict[Tone, str] = {
    "plain": "",
    "strong": "bold",
    "muted": "dim",
    "good": "green",
    "bad": "red",
    "caution": "yellow",
    "neutral": "cyan",
}
_NARROWEST_TEXT = 8
_GAP = "  "


def table_lines(table: Table, console: Console) -> list[Text]:
    """Short headings, then stacked ones, then fewer columns, then wrapped words, until it fits. No number is broken."""
    body = [[as_shown(cell, console).replace("\n", " ") for cell in row.cells] for row in table.rows]
    cells_need = [max(map(cell_len, cells)) for cells in zip(*body, strict=True)] or [0] * len(table.columns)
    for heads in _ways_to_head(table, console):
        sizes = {index: max(cells_need[index], *map(cell_len, lines)) for index, lines in enumerate(heads)}
        if _width(sizes) <= console.width:
            break
    for index in reversed(range(len(table.columns))):
        if table.columns[index].optional and _width(sizes) > console.width:
            del sizes[index]
    for index in sorted((index for index in sizes if not table.columns[index].numeric), key=lambda i: -sizes[i]):
        sizes[index] = min(sizes[index], max(_NARROWEST_TEXT, sizes[index] + console.width - _width(sizes)))

    def lay(cells: Sequence[Sequence[str]], style: str, *, from_below: bool = False) -> list[Text]:
        stacks = {index: [part for line in cells[index] for part in _wrap(line, size)] for index, size in sizes.items()}
        depth = max(map(len, stacks.values()))
        columns = []
        for index, stack in stacks.items():
            blank = [""] * (depth - len(stack))
            filled = blank + stack if from_below else stack + blank
            columns.append([_pad(line, sizes[index], right=table.columns[index].numeric) for line in filled])
        return [Text(_GAP.join(line).rstrip(), style) for line in zip(*columns, strict=True)]

    lines = lay(heads, "dim", from_below=True)
    lines.append(Text(as_shown("─", console) * min(console.width, _width(sizes)), "dim"))
    indent = " " * (sizes[0] + len(_GAP))
    for row, cells in zip(table.rows, body, strict=True):
        lines += lay([[cell] for cell in cells], STYLES[row.tone])
        if row.remark:
            remark = _wrap(as_shown(row.remark, console), max(_NARROWEST_TEXT, console.width - len(indent)))
            lines += [Text(indent + line, STYLES[row.tone]) for line in remark]
    return lines


def _ways_to_head(table: Table, console: Console) -> Iterator[list[list[str]]]:
    """The lines of each column's heading, from the widest way to the narrowest."""
    yield [[as_shown(column.heading, console)] for column in table.columns]
    short = [as_shown(column.short or column.heading, console) for column in table.columns]
    yield [[heading] for heading in short]
    parts = [heading.partition(", ") for heading in short]
    if any(unit for _, _, unit in parts):
        yield [[name, unit] for name, _, unit in parts]
        yield [[*name.split(), unit] for name, _, unit in parts]
    else:
        yield [heading.split() or [""] for heading in short]


def _width(sizes: Mapping[int, int]) -> int:
    return sum(sizes.values()) + len(_GAP) * (len(sizes) - 1)


def _wrap(text: str, width: int) -> list[str]:
    return [text] if cell_len(text) <= width else textwrap.wrap(text, width)


def _pad(text: str, width: int, *, right: bool) -> str:
    fill = " " * (width - cell_len(text))
    return fill + text if right else text + fill
