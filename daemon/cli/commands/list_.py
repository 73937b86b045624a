"""`sootline list`"""

from datetime import datetime
from typing import Annotated

import typer
from rich.text import Text

from ...records.archive import Archive
from ...records.listing import Entry, Query
from ...reports.console import open_console, printable
from ...reports.tables import plain_table
from .. import searching
from ..judging import DataOption, JsonOption, print_json

_COLOURS = {"pass": "green", "fail": "red", "measured": "cyan"}


def command(
    vehicle: searching.VehicleFilter = None,
    lane: searching.LaneFilter = None,
    verdict: searching.VerdictFilter = None,
    procedure: searching.ProcedureFilter = None,
    since: searching.SinceFilter = None,
    until: searching.UntilFilter = None,
    limit: Annotated[int, typer.Option(min=1, metavar="N", help="Show this many tests.")] = 50,
    offset: Annotated[int, typer.Option(min=0, metavar="N", help="Skip this many first.")] = 0,
    rebuild: Annotated[bool, typer.Option("--rebuild", help="Make the index again from the recordings.")] = False,
    data: DataOption = None,
    json: JsonOption = False,
) -> None:
    """List the recorded tests, newest first."""
    query = searching.build_query(vehicle, lane, verdict, procedure, since, until)
    archive = Archive(data)
    if rebuild:
        archive.index.forget()
    tests, total = archive.search(query, limit=limit, offset=offset)
    if json:
        print_json({"format": 1, "total": total, "tests": [each.as_json() for each in tests]})
        return
    console = open_console()
    if tests:
        table = plain_table("Test", "Started", "Lane", "Procedure", "Vehicle", "Verdict", "Result", left=range(7))
        table.columns[0].no_wrap = True  # it is copied into other commands
        for test in tests:
            table.add_row(*_cells(test))
        console.print(table)
    if not total:
        remark = f"No tests {'' if query == Query() else 'like that '}in {archive.folder}"
    elif offset + len(tests) < total:
        remark = f"Tests {offset + 1} to {offset + len(tests)} of {total}. For more: --offset {offset + len(tests)}"
    else:
        remark = f"{total} test{'s' * (total != 1)} in all."
    console.print(printable(remark), style="dim", soft_wrap=True)


def _cells(test: Entry) -> list[Text]:
    result = (test.text or "") if test.sealed else "cut short, with no seal"
    texts = [
        test.id,
        _local(test.started),
        test.lane,
        test.procedure,
        test.vehicle,
        test.verdict,
        result + " (simulated)" * test.simulated,
    ]
    cells = [Text(" ".join(printable(each or "").split()) or "-") for each in texts]
    cells[-2].stylize(_COLOURS.get(test.verdict, "yellow"))
    return cells


def _local(started: str) -> str:
    try:
        return f"{datetime.fromisoformat(started).astimezone():%Y-%m-%d %H:%M}"
    except (ValueError, OverflowError, OSError):
        return started
