"""`sootline check`"""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from ...records.archive import Archive
from ...reports.commissioning import print_check
from ...reports.console import open_console, printable
from ...reports.terminal import print_result
from ...station.commissioning.checking import check_station, filter_plan
from ...station.config import load_station
from ...station.lane import Lane
from ..attend import attend
from ..durations import seconds_option
from ..judging import EXIT_STATUS, NO_RESULT, DataOption, JsonOption, exit_status, number, print_json


def command(
    station: Annotated[Path, typer.Argument(help="The station file.")],
    filter_per_m: Annotated[
        float | None,
        typer.Option("--filter", metavar="K", parser=number, help="Also check the smoke meter with a filter of K 1/m."),
    ] = None,
    unattended: Annotated[bool, typer.Option("--unattended", help="With --filter: ask no question.")] = False,
    seconds: Annotated[float, seconds_option("How long to listen to each instrument.")] = 2.0,
    data: DataOption = None,
    json: JsonOption = False,
) -> None:
    """Check a station file, and talk to each of its instruments."""
    loaded, console = load_station(station), open_console()
    plan = None if filter_per_m is None else filter_plan(loaded, filter_per_m, unattended=unattended)
    document = check_station(loaded, seconds, datetime.now(UTC).date())
    status = _status(document)
    if not json:
        print_check(console, document)
    if plan and document["instruments"]["smoke"]["answers"]:
        with Lane(Archive(data)) as lane:
            document["filter"] = result = attend(lane, plan, json=json)
        document["ready"] &= result["verdict"] == "pass"
        status = max(status, exit_status(result))
        if not json:
            print_result(console, result)
            console.print(printable(f"\nRecorded as {result['recording']}"), soft_wrap=True)
    if json:
        print_json(document)
    raise typer.Exit(status)


def _status(document: dict[str, Any]) -> int:
    if any(each["health"] not in ("ok", "warming", None) for each in document["instruments"].values()):
        return NO_RESULT
    expired = any(each["calibration"] == "expired" for each in document["instruments"].values())
    return EXIT_STATUS["fail" if expired else "pass"]
