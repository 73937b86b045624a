"""`sootline verify`"""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

from ... import api
from ...reports.console import open_console, printable
from ...station.verification import State
from ..judging import DataOption, JsonOption, print_json

_COLOURS = {State.INTACT: "green", State.ALTERED: "red", State.MISSING: "red"}


def command(
    files: Annotated[
        list[Path] | None, typer.Argument(help="Recordings or their ids. Default: the whole archive.")
    ] = None,
    data: DataOption = None,
    key: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The station's public key. Default: the data folder's.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Check that recordings are as they were sealed, and that none was deleted.

    A test that other rules judged is intact if its seal holds, and any difference from today's judgement is noted.

    Exit status: 0 intact; 1 altered or missing; 2 unreadable; 3 a fault in the program.
    """
    console = open_console()

    def show(test: api.Record) -> None:
        if files or test.state != State.INTACT or (test.detail and not test.seal.recovered):
            console.print(_line(test), soft_wrap=True)

    found = api.verify(files or None, data=data, key=key, on_finding=None if json else show)
    if json:
        print_json(found.as_json())
    elif not files:
        _print_summary(console, found)
    for warning in found.warnings:
        open_console(stderr=True).print(printable(f"Warning: {warning}"), soft_wrap=True)
    raise typer.Exit(found.exit_status)


def _print_summary(console: Console, found: api.Verification) -> None:
    tests = found.tests
    counts = Counter(test.state for test in tests)
    summary = ", ".join(f"{counts[state]} {state}" for state in State if counts[state]) or "no tests"
    console.print(printable(f"{found.folder}: {summary}."), style="bold", soft_wrap=True)
    if otherwise := sum(test.state == State.INTACT and bool(test.differences) for test in tests):
        note = f"Today's rules judge {otherwise} of the intact tests otherwise. Their stored results stand."
        console.print(f"{note} `sootline replay ID` shows what differs.", soft_wrap=True)
    if seals := [seal for test in tests for seal in (test.seal, *test.corrections) if seal]:
        newest = max(seals, key=lambda seal: seal.number)
        console.print(f"Newest seal: {newest.number}, {newest.fingerprint}", soft_wrap=True)
        console.print(f"Station key: {newest.key}", soft_wrap=True)


def _line(test: api.Record) -> Text:
    seal = test.seal if test.state == State.INTACT else None
    details = [test.detail, f"seal {seal.number}, fingerprint {seal.fingerprint}" if seal else ""]
    details += [f"correction with seal {each.number}, fingerprint {each.fingerprint}" for each in test.corrections]
    return Text.assemble(
        printable(f"{test.recording or test.id}: "),
        (test.state, f"bold {_COLOURS.get(test.state, 'yellow')}"),
        printable(f": {'; '.join(filter(None, details))}" if any(details) else ""),
    )
