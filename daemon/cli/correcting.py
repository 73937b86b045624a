"""What `amend`, `annul` and `approve` share: their options, and how they end."""

from pathlib import Path
from typing import Annotated

import typer

from ..api import Result
from ..reports.console import printable
from ..reports.corrections import change_lines
from ..reports.wording import Words
from .judging import print_json

TestArgument = Annotated[Path, typer.Argument(metavar="ID", help="The test's id, or its recording.")]
ByOption = Annotated[str, typer.Option(metavar="NAME", help="Who does this. The name is sealed with it.")]
ReasonOption = Annotated[str, typer.Option(metavar="TEXT", help="Why. The report shows it.")]


def conclude(result: Result, done: str, *, json: bool) -> None:
    """Show the correction that was just sealed. If it had the test judged again, show the new result too."""
    document = result.document
    if json:
        print_json(document)
        return
    correction = document["corrections"][-1]
    if "verdict" in correction["changes"]:
        print(printable(f"{result}\n"))
    lines = [f"{done} {result.id}.", *(f"  {line}" for line in change_lines(correction, document, Words()))]
    if correction["kind"] == "amendment" and [each["kind"] for each in document["corrections"][-2:-1]] == ["approval"]:
        lines.append("Its approval has lapsed. It needs a new one.")
    print(printable("\n".join([*lines, f"Seal: {correction['seal']}"])))
