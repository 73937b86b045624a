"""The filters that `list` and `export` share."""

from typing import Annotated

import typer

from ..metrology.decisions import Verdict
from ..procedures import catalog
from ..records.listing import Query, parse_moment

_PANEL = "Which tests"
VehicleFilter = Annotated[
    str | None, typer.Option(metavar="TEXT", help="Any part of the plate or name.", rich_help_panel=_PANEL)
]
LaneFilter = Annotated[str | None, typer.Option(metavar="NAME", help="The station's name.", rich_help_panel=_PANEL)]
VerdictFilter = Annotated[Verdict | None, typer.Option(case_sensitive=False, rich_help_panel=_PANEL)]
ProcedureFilter = Annotated[
    str | None, typer.Option(metavar="NAME", help="A test's name, as in `sootline run`.", rich_help_panel=_PANEL)
]
SinceFilter = Annotated[
    str | None, typer.Option(metavar="DATE", help="From this local day or time.", rich_help_panel=_PANEL)
]
UntilFilter = Annotated[
    str | None, typer.Option(metavar="DATE", help="Up to this one, inclusive.", rich_help_panel=_PANEL)
]
VinFilter = Annotated[str | None, typer.Option(metavar="TEXT", help="Any part of the VIN.", rich_help_panel=_PANEL)]
NameFilter = Annotated[str | None, typer.Option(metavar="TEXT", help="Any part of the name.", rich_help_panel=_PANEL)]
AnnulledFilter = Annotated[
    bool | None,
    typer.Option("--annulled/--not-annulled", help="Only annulled tests, or only the others.", rich_help_panel=_PANEL),
]


def build_query(
    vehicle: str | None,
    lane: str | None,
    verdict: Verdict | None,
    procedure: str | None,
    since: str | None,
    until: str | None,
    vin: str | None = None,
    operator: str | None = None,
    customer: str | None = None,
    annulled: bool | None = None,
) -> Query:
    if procedure:
        catalog.definition(procedure)  # refuses a misspelt name
    return Query(
        vehicle,
        lane,
        verdict.value if verdict else None,
        procedure,
        parse_moment(since, "--since") if since else None,
        parse_moment(until, "--until") if until else None,
        vin,
        operator,
        customer,
        annulled,
    )
