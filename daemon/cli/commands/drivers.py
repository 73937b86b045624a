"""`sootline drivers`"""

from ...reports.commissioning import print_drivers, say
from ...reports.console import open_console
from ...station.commissioning.instruments import describe_drivers
from ..judging import JsonOption, print_json


def command(json: JsonOption = False) -> None:
    """List the drivers, with their quantities and evidence levels."""
    drivers, problems = describe_drivers()
    if json:
        print_json({"format": 1, "drivers": drivers})
    else:
        print_drivers(open_console(), drivers)
    for problem in problems:
        say(open_console(stderr=True), f"Warning: {problem}", "caution")
