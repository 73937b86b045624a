"""`sootline list`"""

from collections.abc import Mapping
from datetime import datetime
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

from ...records.archive import Archive
from ...records.listing import Entry, Query
from ...reports.console import open_console, printable
from .. import searching
from ..judging import DataOption, JsonOption, print_json

_GAP = "  "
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
    vin: searching.VinFilter = None,
    operator: searching.NameFilter = None,
    customer: searching.NameFilter = None,
    annulled: searching.AnnulledFilter = None,
) -> None:
    """List the recorded tests, newest first."""
    query = searching.build_query(vehicle, lane, verdict, procedure, since, until, vin, operator, customer, annulled)
    archive = Archive(data)
    if rebuild:
        archive.index.forget()
    tests, total = archive.search(query, limit=limit, offset=offset)
    if json:
        print_json({"format": 1, "total": total, "tests": [each.as_json() for each in tests]})
        return
    console = open_console()
    if tests:
        _print_tests(console, tests)
    if not total:
        remark = f"No tests {'' if query == Query() else 'like that '}in {archive.folder}"
    elif offset + len(tests) < total:
        remark = f"Tests {offset + 1} to {offset + len(tests)} of {total}. For more: --offset {offset + len(tests)}"
    else:
        remark = f"{total} test{'s' * (total != 1)} in all."
    console.print(printable(remark), style="dim", soft_wrap=True)


def _print_tests(console: Console, tests: list[Entry]) -> None:
    """Print a line for each test, or two where one would have to break an id or a result."""
    rows = [_cells(test) for test in tests]
    widths = {name: max(len(name), *(row[name].cell_len for row in rows)) for name in rows[0]}

    def line(row: Mapping[str, Text], *names: str) -> Text:
        cells = [row[name] + " " * (widths[name] - row[name].cell_len) for name in names[:-1]]
        return Text(_GAP).join([*cells, row[names[-1]]])

    if not console.is_terminal or sum(widths.values()) + len(_GAP) * (len(widths) - 1) <= console.width:
        lines = [line(row, *widths) for row in ({name: Text(name, "dim") for name in widths}, *rows)]
    else:
        lines = []
        for row in rows:
            details = Text(_GAP, "dim") + line(row, "Test", "Procedure", "Lane")
            lines += [line(row, "Started", "Vehicle", "Verdict", "Result"), details]
    console.print(Text("\n").join(lines), soft_wrap=True)


def _cells(test: Entry) -> dict[str, Text]:
    result = (test.text or "") if test.sealed else "cut short, with no seal"
    texts = {
        "Test": test.id,
        "Started": _local(test.started),
        "Lane": test.lane,
        "Procedure": test.procedure,
        "Vehicle": test.vehicle,
        "Verdict": "annulled" if test.annulled else test.verdict,
        "Result": f"{result} ({', '.join(marks)})" if (marks := _marks(test)) else result,
    }
    cells = {name: Text(" ".join(printable(text or "").split()) or "-") for name, text in texts.items()}
    cells["Verdict"].stylize(_COLOURS.get(cells["Verdict"].plain, "yellow"))
    return cells


def _marks(test: Entry) -> list[str]:
    marks = {
        "simulated": test.simulated,
        "typed in": test.origin == "entered",
        "from a log": test.origin == "trace",
        "retest": test.retest,
        "amended": test.amended,
        "approved": test.approved_by,
    }
    return [word for word, marked in marks.items() if marked]


def _local(started: str) -> str:
    try:
        return f"{datetime.fromisoformat(started).astimezone():%Y-%m-%d %H:%M}"
    except (ValueError, OverflowError, OSError):
        return started
