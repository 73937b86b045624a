"""`sootline simulate`"""

import signal
import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer
import yaml

from ....config.notices import InputError
from ....drivers.clock import Clock
from ....simulators.scene import Casting
from ..judging import ProcedureArgument, command_line
from ..simulation import (
    FaultOption,
    ScenarioOption,
    SeedOption,
    SmokeMeterOption,
    SoundMeterOption,
    TachometerOption,
    casting,
    simulation,
)

_STATION = Path("simulated-station.yaml")
_HEADING = "# Written by `sootline simulate`. These ports exist only while it runs.\n"


def command(
    procedure: ProcedureArgument = "smoke",
    station: Annotated[
        Path, typer.Option("--station", "-o", metavar="FILE", help="The station file to write.")
    ] = _STATION,
    scenario: ScenarioOption = None,
    seed: SeedOption = 1,
    smoke_meter: SmokeMeterOption = None,
    tachometer: TachometerOption = None,
    sound_meter: SoundMeterOption = None,
    faults: FaultOption = None,
) -> None:
    """Keep simulators running, and write a station file that points at them."""
    cast = Casting(scenario, seed, casting(smoke_meter, tachometer, sound_meter), faults=faults or ())
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with simulation(procedure, cast, Clock()) as (scene, content), suppress(KeyboardInterrupt):
        _write(station, _HEADING + yaml.safe_dump(content, sort_keys=False, allow_unicode=True))
        for name, instrument in content["instruments"].items():
            print(f"{name}: {instrument.get('driver')} on {instrument.get('port')}")
        options = [each for key, value in scene.options.items() for each in (f"--{key.replace('_', '-')}", str(value))]
        use = ["run", procedure, "--station", str(station), *options]
        if procedure == "check-filter":
            use = ["check", str(station), "--filter", "1.7"]
        print(f"Wrote {station}. In a second terminal:\n\n  {command_line(use)}\n")
        print("The simulated operator keeps its own time, and starts anew for each test. Ctrl-C stops.", flush=True)
        while True:
            time.sleep(3600)


def _write(path: Path, text: str) -> None:
    try:
        if path.exists() and path.stat().st_size and not path.read_bytes().startswith(_HEADING.encode()[:30]):
            raise InputError(f"{path} exists, and `simulate` did not write it. Name another file with --station.")
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Name another file with --station.") from None
