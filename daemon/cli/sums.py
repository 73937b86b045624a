"""What `convert` and the commands of `lab` share: numbers in, an answer out."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import typer

from ...config.notices import InputError
from ..records.tables import read_table
from ..reports.console import open_console
from ..reports.sums import Answer, print_answer
from .judging import number, print_json


def finite(text: str) -> float:
    if not math.isfinite(value := number(text)):
        raise typer.BadParameter(f"`{text}` is not a finite number.")
    return value


def number_option(help: str, *names: str) -> Any:
    return typer.Option(*names, parser=finite, metavar="NUMBER", help=help)


def numbers_in(text: str) -> list[float]:
    """Read a list that is one argument. A comma is a decimal comma, so spaces part the numbers."""
    return [finite(each.removesuffix(",")) for each in text.replace(";", " ").split()]


def columns_of(table: Path, names: Sequence[str], *, ragged: bool = False) -> list[list[float]]:
    """Unless they may be `ragged`, the columns must all have a number in the same rows."""
    rows = [row for row in read_table(table, dict.fromkeys(names, "")) if row.values]
    for name in names:
        lacking = [row.line for row in rows if name not in row.values]
        if len(lacking) == len(rows):
            raise InputError(f"{table}: no column `{name}` holds numbers. Check its heading.")
        if lacking and not ragged:
            raise InputError(f"{table}, line {lacking[0]}: `{name}` has no value. Fill in the cell, or remove the row.")
    return [[row.values[name] for row in rows if name in row.values] for name in names]


def show(answer: Answer, json: bool) -> None:
    if json:
        print_json(answer.document)
    else:
        print_answer(open_console(), answer)
