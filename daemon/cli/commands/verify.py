"""`sootline verify`"""

from collections import Counter
from collections.abc import Iterator, Set
from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from ....config.notices import InputError
from ...records.archive import Archive
from ...records.keys import public_keys
from ...reports.console import open_console, printable
from ...station.rules import RULES_VERSION
from ...station.verification import Finding, State, verify, verify_archive
from ..crashes import PROGRAM_FAULT
from ..judging import UNREADABLE, DataOption, JsonOption, print_json

_ALTERED = 1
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
    archive = Archive(data)
    keys = public_keys(key) if key else archive.public_keys()
    console = open_console()
    findings = []
    for finding in (verify(archive.locate(name), keys) for name in files) if files else _of_archive(archive, keys):
        findings.append(finding)
        if not json and (files or not finding.intact or finding.differences or finding.crashed):
            console.print(_line(finding), soft_wrap=True)
    counts = Counter(finding.state for finding in findings)
    status = _ALTERED if counts.keys() & {State.ALTERED, State.MISSING} else UNREADABLE * (State.UNREADABLE in counts)
    if json:
        tests = [finding.as_json() for finding in findings]
        print_json({"format": 1, "intact": not status, "rules": RULES_VERSION, "tests": tests})
    elif not files:
        summary = ", ".join(f"{counts[state]} {state}" for state in State if counts[state]) or "no tests"
        console.print(printable(f"{archive.folder}: {summary}."), style="bold", soft_wrap=True)
        if otherwise := sum(finding.intact and bool(finding.differences) for finding in findings):
            note = f"Today's rules judge {otherwise} of the intact tests otherwise. Their stored results stand."
            console.print(f"{note} `sootline replay ID` shows what differs.", soft_wrap=True)
        if seals := [finding.seal for finding in findings if finding.seal]:
            newest = max(seals, key=lambda seal: seal.number)
            console.print(f"Newest seal: {newest.number}, {newest.fingerprint}", soft_wrap=True)
            console.print(f"Station key: {newest.key}", soft_wrap=True)
    if not files and not archive.ledger.path.exists():
        warning = f"Warning: {archive.ledger.path} is missing, so a deletion of the newest tests would not show."
        open_console(stderr=True).print(printable(warning), soft_wrap=True)
    unchecked = any(finding.crashed and finding.rules == RULES_VERSION for finding in findings)
    raise typer.Exit(status or PROGRAM_FAULT * unchecked)


def _of_archive(archive: Archive, keys: Set[str]) -> Iterator[Finding]:
    if not (archive.ledger.path.exists() or archive.paths()):  # a misspelt folder must not pass for an intact one
        raise InputError(f"{archive.folder}: holds no tests. Name the data folder with --data, or name recordings.")
    try:
        yield from verify_archive(archive, keys)
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read ({error.strerror}). Check its permissions.") from None


def _line(finding: Finding) -> Text:
    seal = finding.seal if finding.intact else None
    details = [finding.detail, f"seal {seal.number}, fingerprint {seal.fingerprint}" if seal else ""]
    return Text.assemble(
        printable(f"{finding.path or finding.id}: "),
        (finding.state.value, f"bold {_COLOURS.get(finding.state, 'yellow')}"),
        printable(f": {'; '.join(filter(None, details))}" if any(details) else ""),
    )
