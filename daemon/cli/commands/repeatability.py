"""`sootline repeatability`"""

from typing import Annotated

import typer

from ....config.notices import InputError
from ...procedures import catalog
from ...procedures.base import Origin
from ...procedures.pooling import pool, purge_cycles, repeated_values
from ...records.archive import Archive
from ...records.listing import Query, parse_moment
from ...records.recording import Recording
from ..judging import DEFAULT_PROCEDURE, DataOption, JsonOption, print_json


def command(
    procedure: Annotated[str, typer.Argument(help=f"One of: {', '.join(purge_cycles())}.")] = DEFAULT_PROCEDURE,
    lane: Annotated[str | None, typer.Option(help="Only the tests of the station of this name.")] = None,
    since: Annotated[str | None, typer.Option(metavar="DATE", help="Only the tests from this date on.")] = None,
    data: DataOption = None,
    json: JsonOption = False,
) -> None:
    """Pool the scatter of past tests, for a profile's `pooled_repeatability`."""
    if procedure not in purge_cycles():
        raise InputError(f"`{procedure}` has no repeatability to pool. Choose from: {', '.join(purge_cycles())}.")
    archive = Archive(data)
    query = Query(lane=lane, procedure=procedure, since=parse_moment(since, "--since") if since else None)
    entries = [entry for entry in archive.search(query, limit=None).tests if not (entry.simulated or entry.annulled)]
    results = (Recording(entry.recording).outcome() for entry in entries)
    # Typed-in values may be only the accepted ones.
    measured = (result for result in results if result.get("origin") != Origin.ENTERED)
    pooled = pool(values for result in measured for values in repeated_values(procedure, result["cycles"]))
    if pooled is None or pooled.deviation == 0:
        raise InputError(
            f"{archive.folder}: no {procedure} test here shows any scatter. Simulated and typed-in tests do not count."
            " Run or replay some tests first, or choose a folder with --data."
        )
    if json:
        print_json({"format": 1, **pooled._asdict()})
    else:
        print(f"# Pooled over {pooled.groups} series. Save these lines as a profile, and name it with --profile.")
        print(f"extends: {catalog.definition(procedure).default_profile}")
        print(f"pooled_repeatability: {{deviation: {pooled.deviation:.4g}, dof: {pooled.dof}}}")
