"""`sootline report`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ....config.messages import ENGLISH, languages
from ....config.notices import InputError
from ...records.archive import Archive
from ...records.keys import PUBLIC_NAME, public_keys
from ...reports.console import printable
from ...reports.formats import format_of
from ...reports.publish import compose, write_report

NOT_INTACT = 1


def command(
    recording: Annotated[Path, typer.Argument(help="A test's recording, or its id in the data folder.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The report: a .pdf or an .html.")],
    lang: Annotated[str, typer.Option(metavar="|".join(languages()), help="The report's language.")] = ENGLISH,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The station's data folder, whose key must have sealed the test.")
    ] = None,
    key: Annotated[
        Path | None, typer.Option(metavar="FILE", help=f"The station's {PUBLIC_NAME}, in place of its data folder.")
    ] = None,
) -> None:
    """Write a test's report. Exit status 1: the recording is cut or altered, and the report states no result."""
    format_of(output)
    archive = Archive(data)
    keys = public_keys(key) if key else archive.public_keys() if data else None
    if data and not keys:
        raise InputError(f"{data}: holds no {PUBLIC_NAME}. Give the data folder of the station that ran the test.")
    recording = archive.locate(recording)
    report, fault = compose(recording, lang, keys)
    write_report(report, output)
    print(printable(f"Wrote {output}"))
    if fault:
        print(printable(f"{recording}: {fault}. The report says so, and states no result."), file=sys.stderr)
        raise typer.Exit(NOT_INTACT)
