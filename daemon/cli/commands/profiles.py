"""`sootline profiles`"""

from typing import Annotated

import typer

from ....config import messages
from ...procedures import catalog
from ...reports.console import open_console
from ...reports.profiles import print_profiles
from ...station.profile_list import describe_profiles
from ..judging import JsonOption, print_json


def command(
    procedure: Annotated[
        str | None, typer.Argument(help=f"Only those of one of: {', '.join(catalog.names())}.")
    ] = None,
    json: JsonOption = False,
    lang: Annotated[str, typer.Option(metavar="en|uk", help="The language of the list.")] = messages.ENGLISH,
) -> None:
    """List the profiles, with their evidence and the vehicle's facts that each uses."""
    language = messages.known_language(lang)
    profiles, problems = describe_profiles(procedure)
    if json:
        print_json({"format": 1, "profiles": profiles})
    else:
        print_profiles(open_console(), profiles, language)
    for problem in problems:
        open_console(stderr=True).print(f"Warning: {problem}", markup=False, soft_wrap=True)
