"""`sootline users`"""

import getpass
import sys
from typing import Annotated

import typer

from ....config.decoding import decode
from ....config.notices import InputError
from ...people import passwords
from ...people.accounts import Accounts, known_user, refuse_taken
from ...records.archive import Archive
from ..accounts import RoleOption, print_accounts, tell
from ..judging import DataOption, JsonOption
from . import Command, Group

command = typer.Typer(cls=Group, no_args_is_help=True, help="Add and remove the people who may sign in to the daemon.")

_Name = Annotated[str, typer.Argument(help="The person's name, as it will stand on their tests.")]
_FromStdin = Annotated[bool, typer.Option("--password-stdin", help="Read the password from standard input.")]


@command.command("add", cls=Command)
def add(name: _Name, role: RoleOption, password_stdin: _FromStdin = False, data: DataOption = None) -> None:
    """Add a user. From the first one on, the daemon asks everyone to sign in."""
    accounts = Accounts(Archive(data))
    before = accounts.roster()
    refuse_taken(before, name)
    user = accounts.add_user(name, role, _read_password(from_stdin=password_stdin))
    tell(f"Added {user.name} as {user.role}, in {accounts.path.parent}")
    if not before.sign_in:
        tell("The daemon now asks everyone to sign in. If it has a token, that goes on working.")


@command.command("list", cls=Command)
def list_users(data: DataOption = None, json: JsonOption = False) -> None:
    """List the users and their roles."""
    archive = Archive(data)
    print_accounts("users", Accounts(archive).roster().users, archive, json=json)


@command.command("password", cls=Command)
def password(name: _Name, password_stdin: _FromStdin = False, data: DataOption = None) -> None:
    """Give a user a new password, and end their sign-ins."""
    accounts = Accounts(Archive(data))
    known_user(accounts.roster(), name)
    user = accounts.set_password(name, _read_password(from_stdin=password_stdin))
    tell(f"{user.name} has a new password, and must sign in again.")


@command.command("remove", cls=Command)
def remove(name: _Name, data: DataOption = None) -> None:
    """Remove a user, and end their sign-ins. Their tests keep their name."""
    accounts = Accounts(Archive(data))
    tell(f"Removed {accounts.remove_user(name).name}.")
    if not accounts.roster().users:
        tell("No user is left, and the daemon still asks everyone to sign in. Add one with `sootline users add`.")


def _read_password(*, from_stdin: bool) -> str:
    if from_stdin:
        return decode(sys.stdin.buffer.read(8 * passwords.LONGEST), "standard input").rstrip("\r\n")
    if not sys.stdin.isatty():
        raise InputError("there is no terminal to ask for the password. Pipe it in, and add --password-stdin.")
    try:
        typed = getpass.getpass("Password: ")
        again = getpass.getpass("The same again: ")
    except EOFError:
        raise InputError("no password was typed, so nothing has changed.") from None
    if typed != again:
        raise InputError("the two passwords differ, so nothing has changed. Try again.")
    return typed
