"""`sootline enter`"""

from pathlib import Path
from typing import Annotated

import typer

from ... import api
from ...procedures import catalog
from ..judging import Judging, ProcedureArgument, judges
from . import NEGATIVE_NUMBERS

CONTEXT = NEGATIVE_NUMBERS

_TYPED = [f"For {name}: {each.typed.help}." for name, each in catalog.definitions().items() if each.typed]


@judges
def command(
    judging: Judging,
    procedure: ProcedureArgument,
    values: Annotated[
        list[str],
        typer.Argument(help=" ".join(["In order.", *_TYPED])),
    ],
    station: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The station file, for the certificates.")
    ] = None,
) -> None:
    """Judge values read off a meter that has no PC link."""
    judging.conclude(api.enter(procedure, values, station=station, **judging.keywords).document)
