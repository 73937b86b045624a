"""A report's tables in the terminal, fitted to its width."""

import textwrap
from collections.abc import Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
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


def plain_table(*headings: str, left: Sequence[int] = (0,)) -> RichTable:
    """For a command's own listing, which is no part of a report."""
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1), header_style="dim")
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="left" if index in left else "right", overflow="fold")
    return table


def table_lines(table: Table, console: Console) -> list[Text]:
    """Short headings, then fewer columns, then wrapped words, until it fits. A number is never broken."""
    body = [[as_shown(cell, console).replace("\n", " ") for cell in row.cells] for row in table.rows]
    kept = list(range(len(table.columns)))

    def headings(*, short: bool) -> list[str]:
        return [as_shown((short and each.short) or each.heading, console) for each in table.columns]

    def widths(heads: Sequence[str]) -> dict[int, int]:
        return {index: max(cell_len(cells[index]) for cells in (heads, *body)) for index in kept}

    def excess(sizes: dict[int, int]) -> int:
        return sum(sizes.values()) + len(_GAP) * (len(sizes) - 1) - console.width

    heads = headings(short=excess(widths(headings(short=False))) > 0)
    # Headings go on two lines before any column is given up.
    longest_words = [max(head.split(), key=cell_len, default="") for head in heads]
    measure = heads if excess(widths(heads)) <= 0 else [max(_halves(head), key=cell_len) for head in heads]
    measure = measure if excess(widths(measure)) <= 0 else longest_words
    while excess(widths(measure)) > 0 and (spare := [index for index in kept if table.columns[index].optional]):
        kept.remove(spare[-1])
    sizes = widths(measure)
    for index in sorted((index for index in kept if not table.columns[index].numeric), key=lambda i: -sizes[i]):
        sizes[index] = max(min(sizes[index], _NARROWEST_TEXT), sizes[index] - max(0, excess(sizes)))

    def lay(cells: Sequence[str], style: str) -> list[Text]:
        pieces = {
            index: [cells[index]] if cell_len(cells[index]) <= size else textwrap.wrap(cells[index], size)
            for index, size in sizes.items()
        }
        depth = max(map(len, pieces.values()))
        lines = zip(*(each + [""] * (depth - len(each)) for each in pieces.values()), strict=True)
        sides = [(size, table.columns[index].numeric) for index, size in sizes.items()]
        return [
            Text(_GAP.join(_pad(*each) for each in zip(line, sides, strict=True)).rstrip(), style) for line in lines
        ]

    lines = [
        *lay(heads, "dim"),
        Text(as_shown("─", console) * min(console.width, excess(sizes) + console.width), "dim"),
    ]
    for row, cells in zip(table.rows, body, strict=True):
        lines += lay(cells, STYLES[row.tone])
        indent = " " * (sizes[kept[0]] + len(_GAP))
        remark = textwrap.wrap(as_shown(row.remark, console), max(_NARROWEST_TEXT, console.width - len(indent)))
        lines += [Text(indent + line, STYLES[row.tone]) for line in remark]
    return lines


def _halves(heading: str) -> list[str]:
    """Parted before its unit."""
    name, comma, unit = heading.rpartition(", ")
    return [name + ",", unit] if comma else [heading]


def _pad(text: str, side: tuple[int, bool]) -> str:
    width, right = side
    fill = " " * (width - cell_len(text))
    return fill + text if right else text + fill
