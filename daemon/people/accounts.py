"""A data folder's users and named tokens, in `users.json`. It holds only hashes, and every change of it is logged."""

import getpass
import hmac
import json
import secrets
import unicodedata
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Literal

from pydantic import ValidationError

from ...config.notices import InputError
from ...config.schema import Section
from ..records.archive import Archive
from .log import ACCOUNTS_NAME, Logged, SealedLog, Writer, fingerprint, replace_patiently
from .passwords import hash_password
from .roles import Role

TOKEN_PREFIX = "sootline_"
USERS_STATE = "users"
_LONGEST_NAME = 64


class Account(Section):
    name: str
    role: Role
    hash: str  # Argon2 for a password. A token is 256 random bits, and so SHA-256 is enough for it
    added: str


class Roster(Section):
    """The users and the tokens at one moment. The default is that of a folder that has never had either."""

    format: Literal[1] = 1
    sign_in: bool = False  # set with the first user, and kept, so that removing the last one opens nothing
    users: tuple[Account, ...] = ()
    tokens: tuple[Account, ...] = ()

    def user(self, name: str) -> Account | None:
        return next((each for each in self.users if same_name(each.name) == same_name(name)), None)

    def token_named(self, name: str) -> Account | None:
        return next((each for each in self.tokens if same_name(each.name) == same_name(name)), None)

    def token(self, secret: str) -> Account | None:
        given = fingerprint(secret.encode(errors="replace")).encode()
        return next((each for each in self.tokens if hmac.compare_digest(each.hash.encode(), given)), None)


class Accounts:
    """Any thread may use it. It notices a change that another process made."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._log = SealedLog(archive)
        self.path = archive.folder / ACCOUNTS_NAME
        self._known: tuple[bytes | None, Roster] = (None, Roster())

    def roster(self) -> Roster:
        """Read the file as it is now. Raises `InputError` if it is damaged, which must never pass for no users."""
        try:
            content = stored_accounts(self._archive)
        except OSError as error:
            raise self._unusable(error) from None
        known = self._known
        if content != known[0]:
            known = self._known = (content, self._parse(content))
        return known[1]

    def add_user(self, name: str, role: Role, password: str) -> Account:
        user = _new_account(name, role, hash_password(password))

        def add(roster: Roster) -> tuple[Account, Roster]:
            refuse_taken(roster, user.name)
            return user, roster.model_copy(update={"sign_in": True, "users": (*roster.users, user)})

        return self._change(Logged.USER_ADDED, add)

    def set_password(self, name: str, password: str) -> Account:
        hashed = hash_password(password)

        def renew(roster: Roster) -> tuple[Account, Roster]:
            user = known_user(roster, name)
            users = tuple(each.model_copy(update={"hash": hashed}) if each is user else each for each in roster.users)
            return user, roster.model_copy(update={"users": users})

        return self._change(Logged.PASSWORD_CHANGED, renew)

    def remove_user(self, name: str) -> Account:
        def remove(roster: Roster) -> tuple[Account, Roster]:
            user = known_user(roster, name)
            return user, roster.model_copy(update={"users": tuple(each for each in roster.users if each is not user)})

        return self._change(Logged.USER_REMOVED, remove)

    def add_token(self, name: str, role: Role) -> str:
        """Return the new token itself, which is kept nowhere."""
        secret = TOKEN_PREFIX + secrets.token_hex(32)
        token = _new_account(name, role, fingerprint(secret.encode()))

        def add(roster: Roster) -> tuple[Account, Roster]:
            refuse_taken(roster, token.name)
            return token, roster.model_copy(update={"tokens": (*roster.tokens, token)})

        self._change(Logged.TOKEN_ADDED, add)
        return secret

    def revoke_token(self, name: str) -> Account:
        def revoke(roster: Roster) -> tuple[Account, Roster]:
            if (token := roster.token_named(name)) is None:
                raise InputError(f"there is no token `{name:.80}`. `sootline tokens list` names them.")
            others = tuple(each for each in roster.tokens if each is not token)
            return token, roster.model_copy(update={"tokens": others})

        return self._change(Logged.TOKEN_REVOKED, revoke)

    def log_any_edit(self) -> None:
        """Log it if the file is not as the last command left it. Raises `OSError` if the log cannot be written."""
        head = self._log.head()
        if state_of(stored_accounts(self._archive)) != (head.states.get(USERS_STATE, "") if head else ""):
            with self._log.writing() as writer:
                self._log_any_edit(writer)

    def _log_any_edit(self, writer: Writer) -> None:
        state = state_of(stored_accounts(self._archive))
        if state != writer.head.states.get(USERS_STATE, ""):
            roster = self.roster()
            accounts = [f"{each.name} ({each.role})" for each in (*roster.users, *roster.tokens)]
            writer.append(Logged.USERS_EDITED, None, {"accounts": accounts or "-"}, {USERS_STATE: state})

    def _change(self, event: Logged, change: Callable[[Roster], tuple[Account, Roster]]) -> Account:
        """The entry comes first, so that no change is ever made that the log does not hold."""
        change(self.roster())  # a mistake is refused before a folder or a log is made for it
        try:
            with self._log.writing() as writer:
                self._log_any_edit(writer)
                account, roster = change(self.roster())
                content = f"{json.dumps(roster.model_dump(mode='json'), indent=2)}\n".encode()
                facts = {"role": account.role.value, "login": _login()}
                writer.append(event, account.name, facts, {USERS_STATE: state_of(content)})
                replace_patiently(self.path, content, 0o600)
        except OSError as error:
            raise self._unusable(error) from None
        return account

    def _parse(self, content: bytes | None) -> Roster:
        try:
            return Roster() if content is None else Roster.model_validate_json(content)
        except ValidationError:
            raise InputError(
                f"{self.path}: is damaged, or from a later Sootline, so nobody can sign in."
                " Restore it from a backup, or move it away and add the users again."
            ) from None

    def _unusable(self, error: OSError) -> InputError:
        return InputError(
            f"{error.filename or self.path}: cannot be used ({error.strerror}). Check --data, and run the commands"
            " and the service under the account that owns the data folder."
        )


def stored_accounts(archive: Archive) -> bytes | None:
    try:
        return (archive.folder / ACCOUNTS_NAME).read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None


def state_of(content: bytes | None) -> str:
    return "" if content is None else fingerprint(content)


def same_name(name: str) -> str:
    """Return the form in which names are compared: capitals and spacing make no other person."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def known_user(roster: Roster, name: str) -> Account:
    if (user := roster.user(name)) is None:
        raise InputError(f"there is no user `{name:.80}`. `sootline users list` names them.")
    return user


def refuse_taken(roster: Roster, name: str) -> None:
    """Users and tokens share their names, so that a name in a test or in the log means one of them."""
    if user := roster.user(name):
        raise InputError(
            f"there is a user `{user.name}` already. Choose another name, or give them a new password with"
            " `sootline users password`. To change a role, remove the user and add them again."
        )
    if token := roster.token_named(name):
        raise InputError(f"there is a token `{token.name}` already. Choose another name, or revoke that token first.")


def _new_account(name: str, role: Role, hashed: str) -> Account:
    tidy = " ".join(unicodedata.normalize("NFC", name).split())
    if not (0 < len(tidy) <= _LONGEST_NAME and tidy.isprintable()):
        raise InputError(f"{name!r:.80} cannot be a name. Give 1 to {_LONGEST_NAME} letters, digits, signs or spaces.")
    return Account(name=tidy, role=role, hash=hashed, added=datetime.now(UTC).isoformat(timespec="seconds"))


def _login() -> str:
    """Name the computer's account that runs the command, which is all that is known of who made a change."""
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "?"
