"""Who may ask: the Host, the Origin, the token or sign-in, and the size of the body. No route is reached before."""

import asyncio
import hashlib
import hmac
import re
import socket
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from urllib.parse import parse_qs

import structlog
from starlette.requests import ClientDisconnect, Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...config.decoding import decode
from ...config.notices import InputError, Notice, unreadable
from ..people.accounts import TOKEN_PREFIX, Roster
from ..people.roles import ANYBODY, Caller, Proof
from ..station.outlets import is_loopback
from .pages import GUARDS, sign_in_page
from .permissions import address_of
from .refusals import Cause, Refusal, refusal_for
from .responses import STATUS, refused
from .sign_ins import SignIns

BODY_BYTES = 64 * 1024
COOKIE = "sootline"
_BODY_WITHIN_S = 10.0
_COOKIE_DAYS = 365  # a lane's screen must outlast a restart of its browser
_SAFE_TOKEN_LENGTH = 16  # a wrong token is answered at once, so only its length stands against guessing
_READS = ("GET", "HEAD")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+?)\.?)(?::[0-9]{1,5})?")


def read_secret(path: Path) -> str:
    try:
        secret = decode(path.read_bytes(), str(path)).strip()
    except OSError as error:
        raise unreadable(path, error) from None
    if not secret:
        raise InputError(f"{path}: is empty. Put the secret on its one line.")
    return secret


@dataclass(frozen=True)
class Access:
    host: str = "127.0.0.1"
    token: str | None = field(default=None, repr=False)
    other_hosts: Collection[str] = ()  # further names by which clients reach the service
    has_users: bool = False  # when the service starts; it finds later ones by itself
    sign_in_hours: float = 12.0

    def __post_init__(self) -> None:
        if not (self.token or self.has_users) and not is_loopback(self.host):
            raise InputError(
                f"on {self.host or 'every address'} other computers can reach the service, so it needs a token."
                " Give one with --token-file, --token or SOOTLINE_TOKEN, add a user with `sootline users add`,"
                " or leave out --host."
            )
        if not self.sign_in_hours > 0:
            raise InputError("--sign-in-hours must be a number of hours, such as 12.")
        if self.token and not re.fullmatch(r"[!-~]+", self.token):
            raise InputError("the token must fit in an HTTP header. Use ASCII letters, digits and signs, and no space.")

    @property
    def names(self) -> frozenset[str]:
        own = () if is_loopback(self.host) else (socket.gethostname(), f"{socket.gethostname()}.local")
        given = [_host_name(name) or name for name in (self.host, *self.other_hosts)]
        return frozenset(name.lower() for name in ("localhost", "127.0.0.1", "::1", *own, *given))

    @property
    def cookie(self) -> str:
        """Derive the cookie from the token, so that a browser's profile never holds the token itself."""
        return hmac.new((self.token or "").encode(), b"sootline console", hashlib.sha256).hexdigest()


class Gate:
    def __init__(self, app: ASGIApp, access: Access, sign_ins: SignIns | None = None) -> None:
        self._app, self._token, self._cookie, self._names = app, access.token, access.cookie, access.names
        self._sign_ins = sign_ins  # None: it guards no data folder, and so knows no users
        if access.token and len(access.token) < _SAFE_TOKEN_LENGTH:
            structlog.get_logger().warning(
                "the token is short enough to guess; `openssl rand -hex 24` makes a good one"
            )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                given = {name for name, _ in message["headers"]}
                message["headers"] = [*message["headers"], *(each for each in GUARDS if each[0] not in given)]
            await send(message)

        request = Request(scope, receive)
        try:
            app, body = await self._admit(request)
        except Refusal as refusal:
            app, body = refused(refusal), b""
        except ClientDisconnect:
            return
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        await app(scope, receive_again, send_guarded)

    async def _admit(self, request: Request) -> tuple[ASGIApp, bytes]:
        """Check a request, and return the application that answers it, with the request's body."""
        self._check_host(request)
        path = request.scope["path"]
        if request.method not in _READS:
            _check_origin(request.headers)
        if path == "/healthz":
            return self._app, await _body(request)
        if (request.method, path) == ("POST", "/sign-in") and (self._token or self._users(self._roster())):
            return await self._sign_in(request, await _body(request)), b""
        if (caller := self._caller(request)) is None:
            return await self._turn_away(request), b""
        request.scope["caller"] = caller
        request.scope["is_admitted"] = partial(self._is_admitted, Request(dict(request.scope)))
        return self._app, await _body(request)

    def _check_host(self, request: Request) -> None:
        """A page on another site can point its own name at this address, but cannot hide that name."""
        name = _host_name(request.headers.get("host", "localhost"))  # only HTTP/1.0 may omit it, as probes do
        reached_at = (request.scope.get("server") or ("",))[0].removeprefix("::ffff:")
        if not name or (name not in self._names and name != reached_at):
            raise Refusal(Cause.BAD_HOST, "The Host header does not name this service. Add the name with --allow-host.")

    def _roster(self) -> Roster:
        return self._sign_ins.roster() if self._sign_ins else Roster()

    def _users(self, roster: Roster) -> SignIns | None:
        """Return the users' sign-ins, if people must sign in by name."""
        return self._sign_ins if self._sign_ins and self._sign_ins.needed(roster) else None

    async def _log_wrong_token(self, request: Request) -> None:
        if self._sign_ins:
            await self._sign_ins.log_refusal(None, address_of(request), Notice("wrong_token"))

    def _caller(self, request: Request) -> Caller | None:
        """Find out who asks. None is somebody who must first sign in, or whose token is no good."""
        roster = self._roster()
        users = self._users(roster)
        if (token := _bearer(request)) is not None:
            if _same(token, self._token):
                return Caller(proof=Proof.SERVICE_TOKEN)
            if named := roster.token(token):
                return Caller(named.name, named.role, Proof.TOKEN)
            return None if self._token or users or token.startswith(TOKEN_PREFIX) else ANYBODY
        if users:  # the token's cookie lasts a year and names nobody, so it no longer counts
            return users.caller(request.cookies.get(users.cookie, ""), roster)
        if self._token:
            return Caller(proof=Proof.SERVICE_TOKEN) if _same(request.cookies.get(COOKIE, ""), self._cookie) else None
        return ANYBODY

    def _is_admitted(self, request: Request) -> bool:
        try:
            return self._caller(request) is not None
        except Refusal:
            return False

    async def _turn_away(self, request: Request) -> Response:
        users = self._users(self._roster())
        if _bearer(request) is not None:
            await self._log_wrong_token(request)
        if request.scope["path"] in ("/", "/sign-in", "/docs"):
            ended = users and users.cookie in request.cookies
            return sign_in_page(Notice("sign_in_ended") if ended else None, by_name=bool(users))
        if users:
            raise refusal_for(Cause.TOKEN_NEEDED, Notice("sign_in_needed"))
        raise Refusal(Cause.TOKEN_NEEDED, "Send the service's token as `Authorization: Bearer TOKEN`.")

    async def _sign_in(self, request: Request, body: bytes) -> Response:
        form = {key: values[0] for key, values in parse_qs(body.decode(errors="replace")).items()}
        address = address_of(request)
        users = self._users(self._roster())
        user = None
        if users and "token" not in form:
            try:
                user = await users.user_with(form.get("name", ""), form.get("password", ""), address)
            except Refusal as refusal:
                page = sign_in_page(refusal.reasons[0], by_name=True, name=form.get("name", ""))
                page.status_code = 401 if refusal.cause is Cause.WRONG_PASSWORD else STATUS[refusal.cause]
                if refusal.retry_after_s:
                    page.headers["Retry-After"] = str(refusal.retry_after_s)
                return page
        elif not _same(form.get("token", "").strip(), self._token):
            await self._log_wrong_token(request)
            return sign_in_page(Notice("wrong_token"), by_name=bool(users))
        response = RedirectResponse("/", 303)
        secure = request.scope["scheme"] == "https" or request.headers.get("origin", "").startswith("https:")
        set_cookie = partial(response.set_cookie, httponly=True, samesite="strict", secure=secure)
        if users:
            await users.close(request.cookies.get(users.cookie, ""), address)
            set_cookie(users.cookie, await users.open(user, address))  # it also ends with the browser
        else:
            set_cookie(COOKIE, self._cookie, _COOKIE_DAYS * 86400)
        return response


def _bearer(request: Request) -> str | None:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def _host_name(header: str) -> str | None:
    found = _HOST.fullmatch(header.lower())
    return found and (found[1] or found[2])


def _check_origin(headers: Mapping[str, str]) -> None:
    """Either scheme will do, since a proxy may have taken the TLS off."""
    host = headers.get("host", "").lower()
    if headers.get("origin", f"http://{host}").lower() not in (f"http://{host}", f"https://{host}"):
        raise Refusal(Cause.BAD_ORIGIN, "A page of another site may not change anything here.")


def _same(given: str, secret: str | None) -> bool:
    return secret is not None and hmac.compare_digest(given.encode(errors="replace"), secret.encode())


async def _body(request: Request) -> bytes:
    too_large = Refusal(Cause.TOO_LARGE, f"A request's body may have {BODY_BYTES} bytes at most.")
    if int(request.headers.get("content-length", "0")) > BODY_BYTES:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(_BODY_WITHIN_S):
            async for piece in request.stream():
                body += piece
                if len(body) > BODY_BYTES:
                    raise too_large
    except TimeoutError:
        raise Refusal(Cause.BAD_REQUEST, f"The request's body did not arrive within {_BODY_WITHIN_S:g} s.") from None
    return bytes(body)
