"""The `--seconds` of the commands that listen to a port."""

from typing import Any

import typer

from .judging import number

_LONGEST_S = 31 * 86_400


def seconds_option(help: str) -> Any:
    return typer.Option(parser=_seconds, metavar="S", help=help)


def _seconds(text: str) -> float:
    if not 0 <= (seconds := number(text)) <= _LONGEST_S:
        raise typer.BadParameter(f"give seconds from 0 to {_LONGEST_S}, not `{text}`.")
    return seconds
