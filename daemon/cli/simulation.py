"""Simulators on real ports, with the station that points at them: for `demo` and `simulate`."""

import functools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from ...config.notices import InputError
from ...drivers.clock import Clock
from ...simulators.faults import Fault
from ...simulators.ports import serve
from ...simulators.scene import Casting, Scene, UnknownName
from ..procedures import catalog
from ..procedures.definition import TACHOMETER, Role
from ..station.scenes import scene_of
from .signatures import add_options

ScenarioOption = Annotated[str | None, typer.Option(help="What the vehicle and the instruments do. `list` names them.")]
SeedOption = Annotated[int, typer.Option(help="The same seed gives the same vehicle.")]
FaultOption = Annotated[
    list[str] | None,
    typer.Option(
        "--fault",
        metavar="KIND[:INSTRUMENT]",
        help=f"A fault to put on every line, or on one instrument's; may be repeated: {', '.join(Fault)}.",
    ),
]


# These four serve programs written for 0.1.1. Today's commands use `casts_drivers`.
SmokeMeterOption = TachometerOption = SoundMeterOption = Annotated[str | None, typer.Option(metavar="DRIVER")]


def casting(smoke: str | None, tachometer: str | None, sound: str | None) -> dict[str, str]:
    given = {"smoke": smoke, "tachometer": tachometer, "sound": sound}
    return {role: name.lower() for role, name in given.items() if name}


def casts_drivers(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command an option for each kind of instrument, and hand them to it as its parameter `drivers`."""
    roles = catalog.roles().values()

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        given = {role.name: arguments.pop(role.driver_option) for role in roles}
        command(drivers={role: name.lower() for role, name in given.items() if name}, **arguments)

    def option(role: Role) -> Any:
        text = f"The {role.noun} to simulate{', or `none`' if role is TACHOMETER else ''}."
        return Annotated[str | None, typer.Option(metavar="DRIVER", help=text)]

    add_options(wrapper, [(role.driver_option, option(role), None) for role in roles], replacing="drivers")
    return wrapper


@contextmanager
def simulation(procedure: str, cast: Casting, clock: Clock) -> Iterator[tuple[Scene, dict[str, Any]]]:
    """Yield the running scene, and the content of its station file."""
    try:
        scene = scene_of(procedure, cast)
    except UnknownName as error:
        if cast.scenario != "list":
            raise InputError(str(error)) from None
        print("\n".join(error.known))
        raise typer.Exit from None
    with serve(scene, clock) as ports:
        yield scene, scene.station(ports)
