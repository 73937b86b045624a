"""`sootline report`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ....config.messages import ENGLISH, languages
from ... import api
from ...records.keys import PUBLIC_NAME
from ...reports.console import printable

NOT_INTACT = 1


def command(
    recording: Annotated[
        list[Path],
        typer.Argument(help="A test's recording, or its id in the data folder. A certificate takes several."),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The report: a .pdf or an .html.")],
    lang: Annotated[str, typer.Option(metavar="|".join(languages()), help="The report's language.")] = ENGLISH,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The station's data folder, whose key must have sealed the test.")
    ] = None,
    key: Annotated[
        Path | None, typer.Option(metavar="FILE", help=f"The station's {PUBLIC_NAME}, in place of its data folder.")
    ] = None,
    certificate: Annotated[
        bool, typer.Option("--certificate", help="Write the customer's certificate: one vehicle's tests on one page.")
    ] = False,
) -> None:
    """Write a test's report. Exit status 1: the recording is cut or altered, and the report states no result."""
    written = api.report(recording, output, lang=lang, data=data, key=key, certificate=certificate)
    print(printable(f"Wrote {output}"))
    if not written.intact:
        complaint = f"{written.recording}: {written.fault}. The report says so, and states no result."
        print(printable(complaint), file=sys.stderr)
        raise typer.Exit(NOT_INTACT)
