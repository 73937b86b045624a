"""`sootline probe`"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.live import Live
from rich.text import Text

from ....config.notices import InputError
from ...reports.commissioning import print_instrument, print_ports, say, say_fact, values_line
from ...reports.console import as_shown, open_console
from ...station.commissioning.instruments import parse_settings
from ...station.commissioning.probing import find_ports, probe
from ..durations import seconds_option
from ..judging import NO_RESULT, JsonOption, print_json


def command(
    driver: Annotated[str | None, typer.Option(metavar="NAME|FILE", help="The driver to try. See `drivers`.")] = None,
    port: Annotated[str | None, typer.Option(help="The port that its instrument is on.")] = None,
    baud: Annotated[int | None, typer.Option(min=1, help="Try only this rate. Default: each of the driver's.")] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A station file's key, as in unit=16.")
    ] = None,
    seconds: Annotated[float, seconds_option("How long to show live values.")] = 3.0,
    json: JsonOption = False,
) -> None:
    """List the ports, or try one driver on one port. It only reads where it can, and never zeroes."""
    console = open_console()
    if driver is None and port is None:
        if json:
            print_json({"format": 1, "ports": find_ports()})
        else:
            print_ports(console, find_ports())
            say(console, "\nTo try an instrument: sootline probe --driver NAME --port PORT", "muted")
        return
    if not driver:
        raise InputError(
            "name the instrument's driver with --driver; `sootline drivers` lists them. None is guessed, since one "
            f"meter's query can be another's erase command. To only listen: sootline sniff {port}"
        )
    if not port:
        raise InputError("name the instrument's port with --port; `sootline probe` alone lists them.")
    keys = parse_settings(settings or []) | {"port": port} | ({"baud": baud} if baud else {})
    with _live_line(open_console(stderr=json)) as show:
        report = probe(driver, keys, seconds, show)
    if json:
        print_json({"format": 1, **report})
    else:
        print_instrument(console, "", report)
        if len(report["bauds_tried"]) > 1:
            say_fact(console, "Rates tried", ", ".join(map(str, report["bauds_tried"])))
        if report["health"] == "silent" and "unit" in report and "unit" not in keys:
            say(console, f"  Only Modbus unit {report['unit']} was asked. Name another as in --set unit=16.", "caution")
    raise typer.Exit(0 if report["health"] in ("ok", "warming") else NO_RESULT)


@contextmanager
def _live_line(console: Console) -> Iterator[Callable[[dict[str, Any]], None]]:
    def line(report: dict[str, Any]) -> Text:
        heard = values_line(report["values"]) or report["health"]
        return Text(as_shown(f"{report['port']}, {report['line']}:  {heard}", console))

    if not console.is_terminal:
        yield lambda _: None
        return
    with Live(console=console, auto_refresh=False, transient=True) as live:
        yield lambda report: live.update(line(report), refresh=True)
