"""`sootline run`"""

from pathlib import Path
from typing import Annotated

import typer

from ... import api
from ..attend import terminal
from ..judging import Judging, ProcedureArgument, judges


@judges
def command(
    judging: Judging,
    procedure: ProcedureArgument,
    station: Annotated[Path, typer.Option(metavar="FILE", help="The station file.")],
) -> None:
    """Run one test on real instruments, with prompts."""
    with terminal(judging.language, json=judging.json, attended=not judging.options.get("unattended")) as see:
        result = api.run(procedure, station=station, on_view=see, **judging.keywords)
    judging.conclude(result.document)
