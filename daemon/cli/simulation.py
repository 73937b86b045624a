"""Simulators on real ports, with the station that points at them: for `demo` and `simulate`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from ...config.notices import InputError
from ...drivers.clock import Clock
from ...simulators.faults import Fault
from ...simulators.ports import serve
from ...simulators.scene import Casting, Scene, UnknownName, build_scene
from ..procedures import catalog

ScenarioOption = Annotated[str | None, typer.Option(help="What the vehicle and the instruments do. `list` names them.")]
SeedOption = Annotated[int, typer.Option(help="The same seed gives the same vehicle.")]
SmokeMeterOption = Annotated[str | None, typer.Option(metavar="DRIVER", help="The smoke meter to simulate.")]
TachometerOption = Annotated[str | None, typer.Option(metavar="DRIVER", help="The tachometer to simulate, or `none`.")]
SoundMeterOption = Annotated[str | None, typer.Option(metavar="DRIVER", help="The sound level meter to simulate.")]
FaultOption = Annotated[
    list[str] | None,
    typer.Option(
        "--fault",
        metavar="KIND[:INSTRUMENT]",
        help=f"A fault to put on every line, or on one instrument's; may be repeated: {', '.join(Fault)}.",
    ),
]


def casting(smoke: str | None, tachometer: str | None, sound: str | None) -> dict[str, str]:
    return {
        role: name.lower() for role, name in {"smoke": smoke, "tachometer": tachometer, "sound": sound}.items() if name
    }


@contextmanager
def simulation(procedure: str, cast: Casting, clock: Clock) -> Iterator[tuple[Scene, dict[str, Any]]]:
    """The running scene, and the content of its station file."""
    catalog.definition(procedure)
    try:
        scene = build_scene(procedure, cast)
    except UnknownName as error:
        if cast.scenario != "list":
            raise InputError(str(error)) from None
        print("\n".join(error.known))
        raise typer.Exit from None
    with serve(scene, clock) as ports:
        yield scene, scene.station(ports)
