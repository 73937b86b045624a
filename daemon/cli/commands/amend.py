"""`sootline amend`"""

from typing import Annotated, Any

import typer

from ... import api
from ...procedures import catalog
from ...procedures.option_groups import flag
from ...procedures.options import Options, with_every_option
from ..correcting import ByOption, ReasonOption, TestArgument, conclude
from ..judging import DataOption, JsonOption
from ..signatures import add_options

_MISSING = "What the test lacked; it is then judged again"


def command(
    test: TestArgument,
    reason: ReasonOption,
    by: ByOption,
    vehicle: Annotated[str | None, typer.Option(help="The right plate.")] = None,
    vin: Annotated[str | None, typer.Option(help="The right VIN. An empty text removes it.")] = None,
    customer: Annotated[str | None, typer.Option(help="The right customer. An empty text removes it.")] = None,
    data: DataOption = None,
    json: JsonOption = False,
    **added: Any,
) -> None:
    """Correct a finished test, by a further sealed record. No measured value can be amended.

    Exit status: 0 amended, whatever the verdict; 2 refused.
    """
    result = api.amend(test, reason=reason, by=by, data=data, vehicle=vehicle, vin=vin, customer=customer, **added)
    conclude(result, "Amended", json=json)


def _options_added_later() -> list[tuple[str, Any, Any]]:
    """Each is taken as text, which the Python API reads as the commands that judge would."""
    keys = {key for each in catalog.definitions().values() for key in each.added_later}
    found: list[tuple[str, Any, Any]] = []
    for each in with_every_option(Options).described():
        if each.key in keys:
            text = (each.field.description or "").replace("[", r"\[")
            declared = typer.Option(flag(each.key), metavar="VALUE", help=text, rich_help_panel=_MISSING)
            found.append((each.attribute, Annotated[str | None, declared], None))
    return found


add_options(command, _options_added_later(), replacing="added")
