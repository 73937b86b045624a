"""`sootline run`"""

from pathlib import Path
from typing import Annotated

import typer

from ...procedures.base import Origin
from ...station.config import load_station
from ...station.lane import Lane
from ..attend import attend
from ..judging import Judging, ProcedureArgument, judges


@judges
def command(
    judging: Judging,
    procedure: ProcedureArgument,
    station: Annotated[Path, typer.Option(metavar="FILE", help="The station file.")],
) -> None:
    """Run one test on real instruments, with prompts."""
    plan = judging.plan(procedure, load_station(station), Origin.LIVE)
    with Lane(judging.archive) as lane:
        result = attend(lane, plan, json=judging.json, language=judging.language)
    judging.conclude(result)
