"""`sootline replay`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ... import api
from ...reports.console import open_console, printable
from ...reports.terminal import print_result
from ...station.config import load_station
from ..crashes import PROGRAM_FAULT, tell_of_crash
from ..judging import UNREADABLE, Judging, judges, print_json


@judges
def command(
    judging: Judging,
    files: Annotated[list[Path], typer.Argument(help="Recordings or their ids, or traces from another logger.")],
    procedure: Annotated[str | None, typer.Option(help="The test that a trace holds. Default: smoke.")] = None,
    station: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The station file, for the certificates.")
    ] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="QUANTITY=NAME", help="A trace's column for a quantity, as in k=Smoke.")
    ] = None,
) -> None:
    """Run a recording again from its bytes, or judge a trace. With several files, --json prints a list."""
    lent = load_station(station) if station else None  # once, so that a mistake in it is told once
    documents = []
    statuses = [0]
    for path in map(judging.archive.locate, files):
        try:
            result = api.replay(path, procedure=procedure, station=lent, column=column, **judging.keywords)
        except Exception as error:
            if len(files) == 1:
                raise
            if isinstance(error, api.InputError | api.MetrologyError):
                print(f"Error: {printable(str(error))}", file=sys.stderr)
                statuses.append(UNREADABLE)
            else:
                tell_of_crash(error, ["replay"], path)
                statuses.append(PROGRAM_FAULT)
            continue
        documents.append(result.document)
        statuses.append(result.exit_status)
        console = open_console(stderr=judging.json)
        if not judging.json:
            print_result(console, documents[-1], judging.language)
        place = f"{path}: " if len(files) > 1 else ""
        console.print(printable(f"\n{place}{result.remark}"), soft_wrap=True)
    if judging.json:
        print_json(documents if len(files) > 1 else documents[0])
    raise typer.Exit(max(statuses))
