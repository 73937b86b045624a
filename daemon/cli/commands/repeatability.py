"""`sootline repeatability`"""

from typing import Annotated

import typer

from ....config.notices import InputError
from ...procedures.smoke.pooling import pool, settled_peaks
from ...records.archive import Archive
from ...records.listing import Query, parse_moment
from ...records.recording import Recording
from ..judging import DataOption, JsonOption, print_json


def command(
    lane: Annotated[str | None, typer.Option(help="Only the tests of the station of this name.")] = None,
    since: Annotated[str | None, typer.Option(metavar="DATE", help="Only the tests from this date on.")] = None,
    data: DataOption = None,
    json: JsonOption = False,
) -> None:
    """Pool the scatter of smoke peaks over the archive, for a profile's `pooled_repeatability`."""
    archive = Archive(data)
    query = Query(lane=lane, procedure="smoke", since=parse_moment(since, "--since") if since else None)
    entries = [entry for entry in archive.search(query, limit=None).tests if not entry.simulated]
    results = filter(None, (Recording(entry.recording).outcome() for entry in entries))
    pooled = pool(settled_peaks(result) for result in results)
    if pooled is None or pooled.per_m == 0:
        raise InputError(
            f"{archive.folder}: no smoke test here shows any scatter. Simulated and typed-in tests do not count."
            " Run or replay some tests first, or choose a folder with --data."
        )
    if json:
        print_json({"format": 1, **pooled._asdict()})
    else:
        print(f"# Pooled over {pooled.tests} tests. Save these lines as a profile, and name it with --profile.")
        print(f"extends: dstu-4276\npooled_repeatability: {{per_m: {pooled.per_m:.4g}, dof: {pooled.dof}}}")
