"""`sootline budget`"""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from ....config.documents import shipped_names
from ....config.messages import known_language
from ....config.notices import InputError
from ...metrology.errors import located
from ...metrology.trials import SEED, checked_trials
from ...records.spreadsheet import write_csv
from ...reports.budget_csv import budget_rows, warnings_of
from ...reports.budget_document import Trials, budget_document
from ...reports.console import open_console, printable
from ...reports.formats import format_of
from ...reports.terminal import print_budget_document
from ...station.models import load_budget_file
from ..judging import JsonOption, print_json


def command(
    file: Annotated[
        str, typer.Argument(help=f"A budget file, or a shipped model: {', '.join(shipped_names('models'))}.")
    ],
    table: Annotated[
        Path | None,
        typer.Option(metavar="CSV", help="A budget for each row. A column replaces the input that it names."),
    ] = None,
    monte_carlo: Annotated[bool, typer.Option("--monte-carlo", help="Check each budget by Monte Carlo too.")] = False,
    trials: Annotated[int | None, typer.Option(help="Monte Carlo trials. Default: until the result is stable.")] = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same trials.")] = SEED,
    json: JsonOption = False,
    csv: Annotated[bool, typer.Option("--csv", help="Print rows for a spreadsheet.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Also write a report, as .pdf or .html.")
    ] = None,
    lang: Annotated[str, typer.Option(help="The language of the table and the report: en or uk.")] = "en",
) -> None:
    """Give the uncertainty budget of any measurement model."""
    if json and csv:
        raise InputError("--json and --csv both print the result. Choose one.")
    language = known_language(lang)
    if output is not None:
        format_of(output)
    if trials is not None:
        with located("--trials"):
            checked_trials(trials)
    document = budget_document(load_budget_file(file), table, Trials(trials, seed) if monte_carlo or trials else None)
    if output is not None:
        from ...reports.publish import write_budget_report  # slow to import

        write_budget_report(document, output, language)
        print(f"Wrote {printable(str(output))}", file=sys.stderr)
    if json:
        print_json(document)
    elif csv:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="")  # the writer ends its own lines, and Windows would double the CR
        write_csv(sys.stdout, budget_rows(document))
        for warning in warnings_of(document):
            print(f"Warning: {printable(warning)}", file=sys.stderr)
    else:
        print_budget_document(open_console(), document, language)
