"""What `users`, `tokens` and `log` share."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated

import typer
from rich.table import Table

from ..people.accounts import Account
from ..people.roles import Role
from ..records.archive import Archive
from ..reports.console import open_console, printable
from .judging import print_json

RoleOption = Annotated[Role, typer.Option(help="What it may do.", case_sensitive=False)]


def tell(sentence: str, *, stderr: bool = False) -> None:
    open_console(stderr=stderr).print(printable(sentence), soft_wrap=True)


def print_accounts(kind: str, accounts: Sequence[Account], archive: Archive, *, json: bool) -> None:
    if json:
        print_json({"format": 1, kind: [each.model_dump(mode="json", exclude={"hash"}) for each in accounts]})
    elif accounts:
        print_table(["Name", "Role", "Added"], [[each.name, each.role, local_time(each.added)] for each in accounts])
    else:
        tell(f"No {kind} in {archive.folder}")


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print plain columns, of which only the last may be folded."""
    table = Table(box=None, pad_edge=False, header_style="dim")
    for heading in headings:
        table.add_column(heading, no_wrap=heading != headings[-1], overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    open_console().print(table)


def local_time(moment: str) -> str:
    try:
        return f"{datetime.fromisoformat(moment).astimezone():%Y-%m-%d %H:%M:%S}"
    except (ValueError, OverflowError, OSError):
        return moment
