"""`sootline tokens`"""

from typing import Annotated

import typer

from ...people.accounts import Accounts
from ...records.archive import Archive
from ..accounts import RoleOption, print_accounts, tell
from ..judging import DataOption, JsonOption
from . import Command, Group

command = typer.Typer(cls=Group, no_args_is_help=True, help="Give each program a token of its own, and revoke it.")

_Name = Annotated[str, typer.Argument(help="The program's name, as it will stand on its tests and in the log.")]


@command.command("add", cls=Command)
def add(name: _Name, role: RoleOption, data: DataOption = None) -> None:
    """Make a token, and print it. Only its hash is kept, so it cannot be shown again."""
    accounts = Accounts(Archive(data))
    print(accounts.add_token(name, role))
    tell("Keep it now: it cannot be shown again. Send it as `Authorization: Bearer TOKEN`.", stderr=True)
    if not accounts.roster().sign_in:
        tell("The folder has no user yet, so a daemon with no token of its own still lets anyone in.", stderr=True)


@command.command("list", cls=Command)
def list_tokens(data: DataOption = None, json: JsonOption = False) -> None:
    """List the tokens' names and roles."""
    archive = Archive(data)
    print_accounts("tokens", Accounts(archive).roster().tokens, archive, json=json)


@command.command("revoke", cls=Command)
def revoke(name: _Name, data: DataOption = None) -> None:
    """Revoke a token. A running daemon refuses it from the next request on."""
    tell(f"Revoked {Accounts(Archive(data)).revoke_token(name).name}.")
