"""Who has signed in. A sign-in is a random cookie that only this process knows, so a restart ends them all.

Each request looks at the users' file again. A sign-in holds the hash of the password that opened it, and so it ends as
soon as a command removes the user or gives them a new password.
"""

import asyncio
import math
import secrets
import time
from typing import NamedTuple

from starlette.concurrency import run_in_threadpool

from ...config.notices import InputError, Notice
from ..people import passwords
from ..people.accounts import Account, Roster, same_name
from ..people.log import Logged, fingerprint
from ..people.roles import Caller, Proof
from .guesses import Guesses
from .refusals import Cause, refusal_for
from .site import Site

_MOST_FOR_ONE_USER = 50  # past it, that user's oldest ends
_MOST_WAITING = 32  # passwords; one is checked at a time, since each takes 64 MiB and the pollers need a core
_LONGEST_NAME = 200


class _SignIn(NamedTuple):
    user: Account | None  # None: it was opened with the service's token
    ends_at: float  # by the wall clock, which also runs while the computer sleeps
    ends_at_s: float  # by a clock that nobody can set back


class SignIns:
    """Used from the event loop only."""

    def __init__(self, site: Site, lifetime_s: float, *, needed: bool) -> None:
        self._lifetime_s = lifetime_s
        # A browser shares its cookies among the ports of a host, where another data folder may be served.
        self.cookie = f"sootline-{fingerprint(bytes(site.archive.folder))[:8]}"
        self._site = site
        self._open: dict[str, _SignIn] = {}  # by the cookie's fingerprint, the oldest first
        self._guesses = Guesses()
        self._turn = asyncio.Lock()
        self._waiting = 0
        self._needed = needed or site.accounts.roster().sign_in

    def roster(self) -> Roster:
        try:
            return self._site.accounts.roster()
        except InputError:  # its words name a path, and so go only to the service's log
            raise refusal_for(Cause.USERS_UNREADABLE, Notice("users_unreadable")) from None

    def needed(self, roster: Roster) -> bool:
        """Tell whether people must sign in. Once they must, deleting the users' file opens nothing until a restart."""
        self._needed |= roster.sign_in
        return self._needed

    def caller(self, cookie: str, roster: Roster) -> Caller | None:
        sign_in = self._open.get(_key(cookie))
        if sign_in is None or _has_expired(sign_in):
            return None
        if sign_in.user is None:
            return Caller(proof=Proof.SERVICE_TOKEN)
        return Caller(sign_in.user.name, sign_in.user.role, Proof.PASSWORD) if sign_in.user in roster.users else None

    async def user_with(self, name: str, password: str, address: str) -> Account:
        """Return the user who has this name and password, or raise `Refusal`. Wrong guesses are slowed and logged."""
        name = same_name(name[:_LONGEST_NAME])
        user = self.roster().user(name)
        if self._waiting >= _MOST_WAITING:
            raise refusal_for(Cause.OVERLOADED, Notice("sign_in_overloaded"))
        if wait_s := math.ceil(self._guesses.wait_s(name, address)):
            refusal = refusal_for(Cause.TOO_MANY_GUESSES, Notice("too_many_guesses", seconds=wait_s))
            refusal.retry_after_s = wait_s
        else:
            self._guesses.count(name, address)
            if await self._is_right(password, user) and user:
                self._guesses.forgive(name, address)
                return user
            refusal = refusal_for(Cause.WRONG_PASSWORD, Notice("wrong_password"))
        # A name that is no user's is left out: it may be a password, typed into the wrong field.
        await self.log_refusal(user.name if user else None, address, refusal.reasons[0])
        raise refusal

    async def open(self, user: Account | None, address: str) -> str:
        """Sign a user in, or with None the holder of the service's token. Returns the cookie."""
        await run_in_threadpool(self._site.log.note, Logged.SIGNED_IN, user.name if user else None, client=address)
        self._open = {key: each for key, each in self._open.items() if not _has_expired(each)}
        for key in [key for key, each in self._open.items() if each.user == user][: 1 - _MOST_FOR_ONE_USER]:
            del self._open[key]
        cookie = secrets.token_urlsafe(32)
        self._open[_key(cookie)] = _SignIn(user, time.time() + self._lifetime_s, time.monotonic() + self._lifetime_s)
        return cookie

    async def close(self, cookie: str, address: str) -> None:
        if sign_in := self._open.pop(_key(cookie), None):
            name = sign_in.user.name if sign_in.user else None
            await run_in_threadpool(self._site.log.note, Logged.SIGNED_OUT, name, client=address)

    async def log_refusal(self, name: str | None, address: str, reason: Notice) -> None:
        await run_in_threadpool(self._site.log.refused_sign_in, name, address, reason)

    async def _is_right(self, password: str, user: Account | None) -> bool:
        self._waiting += 1
        try:
            async with self._turn:
                return await run_in_threadpool(passwords.is_right, password, user.hash if user else None)
        finally:
            self._waiting -= 1


def _key(cookie: str) -> str:
    return fingerprint(cookie.encode(errors="replace"))


def _has_expired(sign_in: _SignIn) -> bool:
    return time.time() >= sign_in.ends_at or time.monotonic() >= sign_in.ends_at_s
