"""`sootline log`"""

from typing import Annotated

import typer

from ....config import messages
from ....config.notices import InputError
from ...api.results import ALTERED
from ...people.log import Logged, SealedLog
from ...people.log_pages import log_page
from ...records.archive import Archive
from ..accounts import local_time, print_table, tell
from ..judging import DataOption, JsonOption, print_json


def command(
    event: Annotated[Logged | None, typer.Option(help="Only entries of this kind.")] = None,
    name: Annotated[str | None, typer.Option(help="Any part of a user's or a token's name.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, metavar="N", help="Show this many entries.")] = 50,
    before: Annotated[int | None, typer.Option(min=1, metavar="N", help="Only entries with a lower number.")] = None,
    lang: Annotated[str, typer.Option(metavar="en|uk", help="The language of the entries.")] = "en",
    data: DataOption = None,
    json: JsonOption = False,
) -> None:
    """Read the sealed log of sign-ins, refusals, and changes of users or policy, newest first.

    Exit status: 0 the log is intact; 1 it is altered; 2 there is none, or it is unreadable.
    """
    archive = Archive(data)
    if not SealedLog(archive).begun:
        raise InputError(f"{archive.folder}: holds no log. It begins with the first user or policy. Check --data.")
    page = log_page(archive, messages.known_language(lang), limit, before, event, name)
    if json:
        print_json({"format": 1, **page})
    else:
        rows = [
            [str(each["number"]), local_time(each["time"]), each["name"] or "-", each["message"]]
            for each in page["entries"]
        ]
        if rows:
            print_table(["No.", "Time", "Name", "What happened"], rows)
        more = f" For older ones: --before {page['older']}" if page["older"] else ""
        tell(f"{len(rows)} of {page['total']} entries. The log is {'intact' if page['intact'] else 'ALTERED'}.{more}")
        for fault in page["faults"]:
            tell(fault["message"])
    raise typer.Exit(0 if page["intact"] else ALTERED)
