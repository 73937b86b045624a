"""A meter's routine checks in the terminal: where each stands, and its control chart."""

from collections.abc import Sequence
from datetime import datetime

from rich.console import Console

from ..documents import CheckJson
from ..station.checks.standing import StandingJson
from .commissioning import say

_HALF_WIDTH = 10  # characters from the chart's centre line to the tolerance
_BEYOND = 3  # and from there to its edge


def print_standing(console: Console, standing: StandingJson) -> None:
    title = f"{standing['check'].capitalize()} check of `{standing['instrument']}`"
    if notice := standing["reason"] or standing["warning"]:
        say(console, f"{title}: {notice['message']} ({notice['code']})", "bad" if standing["reason"] else "caution")
    elif latest := standing["latest"]:
        until = f" The next is due by {_local(standing['due'])}." if standing["due"] else ""
        say(console, f"{title}: passed on {_local(latest['started'])}.{until}", "good")


def print_control_chart(console: Console, newest_first: Sequence[CheckJson]) -> None:
    """Print one line for each check, oldest first. The brackets are the tolerance."""
    if not newest_first:
        say(console, "This meter has no check yet. Make one with --filter K.", "caution")
    for check in reversed(newest_first):
        figures = f"{_local(check['started'])}  {check['reference']:6.3f}  {check['deviation']:+.3f} {check['unit']}"
        say(
            console,
            f"{figures}  {_marked(check)}  {check['verdict']}",
            "plain" if check["verdict"] == "pass" else "bad",
        )


def _marked(check: CheckJson) -> str:
    side = " " * (_HALF_WIDTH - 1)
    marks = list(f"{' ' * _BEYOND}[{side}|{side}]{' ' * _BEYOND}")
    middle = len(marks) // 2
    offset = round(_HALF_WIDTH * check["deviation"] / check["within"])
    marks[middle + max(-middle, min(middle, offset))] = "*"
    return "".join(marks)


def _local(moment: str) -> str:
    return f"{datetime.fromisoformat(moment).astimezone():%Y-%m-%d %H:%M}"
