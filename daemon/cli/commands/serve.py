"""`sootline serve`"""

from pathlib import Path
from typing import Annotated

import typer

from ....config.notices import InputError
from ...records.archive import Archive
from ..judging import DataOption

_ACCESS = "Access"


def command(
    stations: Annotated[
        list[Path] | None, typer.Argument(metavar="STATION", help="Station files. Each is one lane.")
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. Any but loopback needs a token or users.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any that is free.")] = 8000,
    data: DataOption = None,
    demo: Annotated[
        bool, typer.Option("--demo", help="Serve simulated lanes. Without --data, they get a folder of their own.")
    ] = False,
    speed: Annotated[
        float | None, typer.Option(min=0.1, max=1000, help="With --demo: how many times faster than life.")
    ] = None,
    token: Annotated[
        str | None,
        typer.Option(envvar="SOOTLINE_TOKEN", help="Asked on every route but /healthz.", rich_help_panel=_ACCESS),
    ] = None,
    token_file: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Holds the token, and comes before --token.", rich_help_panel=_ACCESS),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A further name by which clients reach it.", rich_help_panel=_ACCESS),
    ] = None,
    tls_cert: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The certificate for HTTPS, as PEM.", rich_help_panel=_ACCESS)
    ] = None,
    tls_key: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The certificate's key.", rich_help_panel=_ACCESS)
    ] = None,
    sign_in_hours: Annotated[
        float, typer.Option(min=0.0001, max=8760, help="How long a user stays signed in.", rich_help_panel=_ACCESS)
    ] = 12.0,
) -> None:
    """Run lanes unattended: the HTTP API, the operator's console, a PLC interface and MQTT."""
    from ...people.accounts import Accounts
    from ...service import server
    from ...service.access import Access, read_secret
    from ...service.simulated import demo_lanes
    from ...service.site import Site

    if not stations and not demo:
        raise InputError("there is no lane to serve. Name one station file for each, or try `sootline serve --demo`.")
    if speed and not demo:
        raise InputError("--speed is for simulated lanes. Add --demo, or leave it out.")
    archive = Archive.for_demo() if demo and data is None else Archive(data)
    secret = read_secret(token_file) if token_file else token
    access = Access(host, secret, allow_host or (), Accounts(archive).roster().sign_in, sign_in_hours)
    lanes = server.station_lanes(stations or (), archive)
    if lanes and demo:
        raise InputError("--demo serves simulated lanes only. Leave it out, or leave out the station files.")
    server.serve(Site(archive, lanes or demo_lanes(archive, speed)), server.Listening(access, port, tls_cert, tls_key))
