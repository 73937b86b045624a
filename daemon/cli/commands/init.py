"""`sootline init`"""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from ....config.documents import Document
from ....config.notices import InputError
from ...procedures import catalog
from ...reports.commissioning import print_ports, say
from ...reports.console import open_console, printable
from ...station.commissioning.drafting import NoAnswerError, driver_from, interview, station_text
from ...station.commissioning.instruments import parse_settings
from ...station.commissioning.probing import find_ports
from ..judging import command_line
from ..signatures import add_options, in_order


def command(
    file: Annotated[Path, typer.Argument(help="The station file to write.")] = Path("station.yaml"),
    name: Annotated[str, typer.Option(help="The lane's name.")] = "lane-1",
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Any other key, as in smoke.baud=19200.")
    ] = None,
    **of_roles: str | None,
) -> None:
    """Write a commented station file, from these options or else by questions. It never replaces a file."""
    if file.exists():
        raise InputError(f"{file} exists already. Name another file, or edit this one.")
    console = open_console()
    roles = catalog.roles()
    instruments = {}
    for role in roles.values():
        driver, port = _unless_none(of_roles.get(role.driver_option)), _unless_none(of_roles.get(f"{role.name}_port"))
        if entry := ({"driver": driver_from(driver, file)} if driver else {}) | ({"port": port} if port else {}):
            instruments[role.name] = entry
    further = parse_settings(settings or [])
    content: dict[str, Any] = {"name": name, "instruments": instruments}
    if not instruments and not further.keys() & roles.keys():
        print_ports(console, find_ports())
        content = interview(_ask, lambda text: say(console, text), file, name)
    own = {key: value for key, value in further.items() if key in roles}
    outer = {key: value for key, value in further.items() if key not in roles}
    text = station_text(Document(outer).over(Document({"instruments": own}).over(Document(content))).data, file)
    try:
        with file.open("x", encoding="utf-8") as written:
            written.write(text)
    except OSError as error:
        raise InputError(f"{file}: cannot be written ({error.strerror}). Name another file.") from None
    say(console, f"Wrote {file}. Add what it leaves blank from the certificates, then run:")
    console.print(printable(f"  {command_line(['check', str(file)])}"), soft_wrap=True)


def _options_of_roles() -> Iterator[tuple[str, Any, None]]:
    for role in catalog.roles().values():
        driver = typer.Option(metavar="DRIVER", help=f"The {role.noun}'s driver, or your own profile's file.")
        yield role.driver_option, Annotated[str | None, driver], None
        yield f"{role.name}_port", Annotated[str | None, typer.Option(metavar="PORT", help="Its port.")], None


add_options(command, _options_of_roles(), replacing="of_roles")


def _unless_none(name: str | None) -> str | None:
    """`none` means here what it means as an answer to a question."""
    return None if name and name.lower() == "none" else name


def _ask(question: str, default: str) -> str:
    try:
        return input(f"{question} [{default}]: " if default else f"{question}: ").strip() or default
    except EOFError:
        raise NoAnswerError(
            "nobody answers the questions, so nothing was written. Give options instead, as in "
            "`sootline init --smoke-meter nanhua-nht6 --smoke-port /dev/ttyUSB0`."
        ) from None


command = in_order(
    command,
    "file name smoke_meter smoke_port tachometer tachometer_port sound_meter sound_port gas_analyser gas_port settings",
)
