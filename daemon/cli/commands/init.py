"""`sootline init`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from ....config.documents import Document
from ....config.notices import InputError
from ...reports.commissioning import print_ports, say
from ...reports.console import open_console, printable
from ...station.commissioning.drafting import NOUNS, driver_from, interview, station_text
from ...station.commissioning.instruments import parse_settings
from ...station.commissioning.probing import find_ports
from ..judging import command_line

_Driver = Annotated[str | None, typer.Option(metavar="DRIVER", help="Its driver, or your own profile's file.")]
_Port = Annotated[str | None, typer.Option(metavar="PORT", help="Its port.")]


def command(
    file: Annotated[Path, typer.Argument(help="The station file to write.")] = Path("station.yaml"),
    name: Annotated[str, typer.Option(help="The lane's name.")] = "lane-1",
    smoke_meter: _Driver = None,
    smoke_port: _Port = None,
    tachometer: _Driver = None,
    tachometer_port: _Port = None,
    sound_meter: _Driver = None,
    sound_port: _Port = None,
    gas_analyser: _Driver = None,
    gas_port: _Port = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Any other key, as in smoke.baud=19200.")
    ] = None,
) -> None:
    """Write a commented station file, from these options or else by questions. It never replaces a file."""
    if file.exists():
        raise InputError(f"{file} exists already. Name another file, or edit this one.")
    console = open_console()
    drivers = map(_unless_none, (smoke_meter, tachometer, sound_meter, gas_analyser))
    ports = map(_unless_none, (smoke_port, tachometer_port, sound_port, gas_port))
    instruments = {
        role: ({"driver": driver_from(driver, file)} if driver else {}) | ({"port": port} if port else {})
        for role, driver, port in zip(NOUNS, drivers, ports, strict=True)
        if driver or port
    }
    further = parse_settings(settings or [])
    content: dict[str, Any] = {"name": name, "instruments": instruments}
    if not instruments and not further.keys() & NOUNS.keys():
        print_ports(console, find_ports())
        content = interview(_ask, lambda text: say(console, text), file, name)
    own = {key: value for key, value in further.items() if key in NOUNS}
    outer = {key: value for key, value in further.items() if key not in NOUNS}
    text = station_text(Document(outer).over(Document({"instruments": own}).over(Document(content))).data, file)
    try:
        with file.open("x", encoding="utf-8") as written:
            written.write(text)
    except OSError as error:
        raise InputError(f"{file}: cannot be written ({error.strerror}). Name another file.") from None
    say(console, f"Wrote {file}. Add what it leaves blank from the certificates, then run:")
    console.print(printable(f"  {command_line(['check', str(file)])}"), soft_wrap=True)


def _unless_none(name: str | None) -> str | None:
    """`none` means here what it means as an answer to a question."""
    return None if name and name.lower() == "none" else name


def _ask(question: str, default: str) -> str:
    try:
        return input(f"{question} [{default}]: " if default else f"{question}: ").strip() or default
    except EOFError:
        raise InputError(
            "nobody answers the questions, so nothing was written. Give options instead, as in "
            "`sootline init --smoke-meter nanhua-nht6 --smoke-port /dev/ttyUSB0`."
        ) from None
