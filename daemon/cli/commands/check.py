"""`sootline check`"""

from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from ....config.notices import InputError
from ...documents import ResultJson
from ...procedures.base import Origin
from ...records.archive import Archive
from ...reports.checks import print_control_chart, print_standing
from ...reports.commissioning import print_instruments, print_readiness, say
from ...reports.console import open_console, printable
from ...reports.terminal import print_result
from ...station.admission import admit
from ...station.checks.history import past_checks
from ...station.checks.standing import StandingJson, standings
from ...station.commissioning.checking import check_station, filter_plan
from ...station.config import Station, load_station
from ...station.lane import Lane
from ...station.offline import judge_entered
from ..attend import attend
from ..durations import seconds_option
from ..judging import EXIT_STATUS, NO_RESULT, DataOption, JsonOption, exit_status, number, print_json

_CHARTED = 60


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
    readings: Annotated[
        list[str] | None,
        typer.Option("--reading", metavar="K", help="With --filter: what a meter with no port showed. Repeatable."),
    ] = None,
    operator: Annotated[str | None, typer.Option(help="With --filter: who makes the check.")] = None,
    history: Annotated[
        bool, typer.Option("--history", help="Show the control chart of past checks, and open no port.")
    ] = False,
) -> None:
    """Check a station file, and talk to each of its instruments."""
    loaded = load_station(station)
    archive = Archive(data)
    console = open_console()
    if readings and filter_per_m is None:
        raise InputError("--reading is compared with the filter's own value. Give that too, as --filter 1.7.")
    if history and filter_per_m is not None:
        raise InputError("--history only shows past checks. Give it or --filter, and not both.")
    if history:
        raise typer.Exit(_show_history(loaded, archive, json=json))
    origin = Origin.ENTERED if readings else Origin.LIVE
    plan = None
    if filter_per_m is not None:
        plan = filter_plan(loaded, filter_per_m, unattended=unattended, origin=origin, operator=operator)
        plan = admit(plan, archive)
    document = check_station(loaded, seconds, datetime.now(UTC).date())
    status = _status(document)
    if not json:
        print_instruments(console, document)
    result: ResultJson | None = None
    if plan and readings:
        result = judge_entered(plan, readings, archive)
    elif plan and document["instruments"]["smoke"]["answers"]:
        with Lane(archive) as lane:
            result = attend(lane, plan, json=json)
    if result:
        document["filter"] = result
        document["ready"] &= result["verdict"] == "pass"
        status = max(status, exit_status(result))
        if not json:
            print_result(console, result)
            console.print(printable(f"\nRecorded as {result['recording']}\n"), soft_wrap=True)
    document["checks"] = checks = [each.as_json(datetime.now(UTC)) for each in standings(loaded, archive)]
    document["ready"] &= not _checks_status(checks)
    if json:
        print_json(document)
    else:
        for each in checks:
            print_standing(console, each)
        print_readiness(console, document)
    raise typer.Exit(max(status, _checks_status(checks)))


def _show_history(station: Station, archive: Archive, *, json: bool) -> int:
    checks = [each.as_json(datetime.now(UTC)) for each in standings(station, archive)]
    histories = [list(islice(past_checks(station, each["procedure"], archive), _CHARTED)) for each in checks]
    if json:
        charts = [{**check, "history": history} for check, history in zip(checks, histories, strict=True)]
        print_json({"format": 1, "station": station.name, "checks": charts})
        return _checks_status(checks)
    console = open_console()
    if not checks:
        say(console, f"Station {station.name} has no meter with a routine check.", "caution")
    for check, history in zip(checks, histories, strict=True):
        print_control_chart(console, history)
        print_standing(console, check)
    return _checks_status(checks)


def _checks_status(checks: list[StandingJson]) -> int:
    return EXIT_STATUS["fail" if any(each["reason"] for each in checks) else "pass"]


def _status(document: dict[str, Any]) -> int:
    if any(each["health"] not in ("ok", "warming", None) for each in document["instruments"].values()):
        return NO_RESULT
    expired = any(each["calibration"] == "expired" for each in document["instruments"].values())
    return EXIT_STATUS["fail" if expired else "pass"]
