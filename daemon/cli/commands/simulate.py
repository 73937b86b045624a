"""`sootline simulate`"""

import math
import signal
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer
import yaml

from ....config.notices import InputError
from ....drivers.clock import Clock
from ....simulators.scene import Casting
from ...procedures.option_groups import flag
from ...station.profiles import load_profile
from ...station.rehearsals import announced
from ..judging import DEFAULT_PROCEDURE, ProcedureArgument, command_line
from ..signatures import in_order
from ..simulation import FaultOption, ScenarioOption, SeedOption, casts_drivers, simulation

_STATION = Path("simulated-station.yaml")
_HEADING = "# Written by `sootline simulate`. These ports exist only while it runs.\n"


@casts_drivers
def command(
    drivers: dict[str, str],
    procedure: ProcedureArgument = DEFAULT_PROCEDURE,
    station: Annotated[
        Path, typer.Option("--station", "-o", metavar="FILE", help="The station file to write.")
    ] = _STATION,
    scenario: ScenarioOption = None,
    seed: SeedOption = 1,
    faults: FaultOption = None,
    profile: Annotated[str | None, typer.Option(metavar="NAME", help="The method that its operator follows.")] = None,
) -> None:
    """Keep simulators running, and write a station file that points at them."""
    cast = Casting(scenario, seed, drivers, profile=profile, faults=faults or (), left_running=True)
    if profile:
        load_profile(profile, procedure)  # a wrong name is refused now
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        simulation(procedure, cast, Clock()) as (scene, content),
        announced(each["port"] for each in content["instruments"].values() if each.get("port")),
        suppress(KeyboardInterrupt),
    ):
        _write(station, _HEADING + yaml.safe_dump(content, sort_keys=False, allow_unicode=True))
        for name, instrument in content["instruments"].items():
            print(f"{name}: {instrument.get('driver')} on {instrument.get('port')}")
            if name in scene.wires:
                print(f"  {command_line(_probe(instrument, scene.wires[name].device.settings()))}")
        options = [each for key, value in scene.options.items() for each in _arguments(key, value)]
        options += ["--profile", profile] if profile else []
        template = scene.command or ["run", procedure, "--station", "STATION", *options]
        use = [str(station) if each == "STATION" else each for each in template]
        print(f"Wrote {station}. In a second terminal:\n\n  {command_line(use)}\n")
        print("The simulated operator keeps its own time, and starts anew for each test. Ctrl-C stops.", flush=True)
        while True:
            time.sleep(3600)


def _arguments(key: str, value: object) -> list[str]:
    if isinstance(value, bool):
        return [flag(key)] if value else []
    return [flag(key), str(value)]


def _probe(instrument: Mapping[str, Any], needed: Mapping[str, Any]) -> list[str]:
    """Return the arguments that probe a simulator, with the settings that its driver cannot know, such as a unit."""
    arguments = ["probe", "--driver", instrument["driver"], "--port", instrument["port"]]
    for key, value in needed.items():
        pair = yaml.safe_dump({key: value}, default_flow_style=True, sort_keys=False, width=math.inf).strip()[1:-1]
        arguments += ["--set", pair.replace(": ", "=", 1)]
    return arguments


def _write(path: Path, text: str) -> None:
    try:
        if path.exists() and path.stat().st_size and not path.read_bytes().startswith(_HEADING.encode()[:30]):
            raise InputError(f"{path} exists, and `simulate` did not write it. Name another file with --station.")
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Name another file with --station.") from None


command = in_order(command, "procedure station scenario seed smoke_meter tachometer sound_meter faults profile")
