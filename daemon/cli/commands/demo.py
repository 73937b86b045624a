"""`sootline demo`"""

from typing import Annotated

import typer

from ....config.documents import Document
from ....drivers.clock import ScaledClock
from ....simulators.scene import Casting
from ...procedures.base import Origin
from ...station.config import Station, build_station
from ...station.lane import Lane
from ..attend import attend
from ..judging import DEFAULT_PROCEDURE, Judging, ProcedureArgument, judges
from ..signatures import in_order
from ..simulation import FaultOption, ScenarioOption, SeedOption, casts_drivers, simulation


@judges
@casts_drivers
def command(
    judging: Judging,
    drivers: dict[str, str],
    procedure: ProcedureArgument = DEFAULT_PROCEDURE,
    scenario: ScenarioOption = None,
    speed: Annotated[float | None, typer.Option(min=0.1, max=1000, help="How many times faster than life.")] = None,
    seed: SeedOption = 1,
    faults: FaultOption = None,
    web: Annotated[bool, typer.Option("--web", help="Open the operator's console on simulated lanes.")] = False,
) -> None:
    """Run a whole test against simulators, on real ports and through the real drivers."""
    cast = Casting(
        scenario, seed, drivers, prompted=True, profile=judging.profile, options=judging.options, faults=faults or ()
    )
    if web:
        from ..web_demo import demo_in_browser  # the service is slow to import

        judging.plan(procedure, Station(), Origin.LIVE)  # a wrong option is refused now, and not at each start
        demo_in_browser(judging.archive, procedure, cast, speed)
    clock = ScaledClock(1.0)
    with simulation(procedure, cast, clock) as (scene, station), Lane(judging.archive, clock) as lane:
        plan = judging.plan(procedure, build_station(Document(station)), Origin.LIVE, **scene.options)
        clock.now()  # the time until here passed at life's speed
        clock.speed = speed or scene.demo_speed
        result = attend(lane, plan, json=judging.json, operator=scene.see, language=judging.language)
    judging.conclude(result)


command = in_order(command, "procedure scenario speed seed smoke_meter tachometer sound_meter faults web")
