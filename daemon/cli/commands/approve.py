"""`sootline approve`"""

from typing import Annotated

import typer

from ... import api
from ..correcting import ByOption, TestArgument, conclude
from ..judging import DataOption, JsonOption


def command(
    test: TestArgument,
    by: ByOption,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="A remark, which the report shows.")] = None,
    data: DataOption = None,
    json: JsonOption = False,
) -> None:
    """Authorise a finished test, by a further sealed record. A later amendment needs a new approval."""
    conclude(api.approve(test, by=by, reason=reason, data=data), "Approved", json=json)
