"""Who may ask: the Host, the Origin, the token and the size of the body, checked before any route is reached."""

import asyncio
import hashlib
import hmac
import re
import socket
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import parse_qs

import structlog
from starlette.requests import ClientDisconnect, Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...config.decoding import decode
from ...config.notices import InputError, unreadable
from ..people.roles import Caller, Proof
from ..station.outlets import is_loopback
from .pages import GUARDS, sign_in_page
from .refusals import Cause, Refusal
from .responses import refused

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

    def __post_init__(self) -> None:
        if not self.token and not is_loopback(self.host):
            raise InputError(
                f"on {self.host or 'every address'} other computers can reach the service, so it needs a token."
                " Give one with --token-file, --token or SOOTLINE_TOKEN, or leave out --host."
            )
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
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._token, self._cookie, self._names = app, access.token, access.cookie, access.names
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
        if self._token and (request.method, path) == ("POST", "/sign-in"):
            return self._sign_in(request, await _body(request)), b""
        if self._token and path != "/healthz" and not self._has_token(request):
            if path in ("/", "/sign-in", "/docs"):
                return sign_in_page(), b""
            raise Refusal(Cause.TOKEN_NEEDED, "Send the service's token as `Authorization: Bearer TOKEN`.")
        request.scope["caller"] = Caller(proof=Proof.SERVICE_TOKEN if self._token else Proof.NONE)
        return self._app, await _body(request)

    def _check_host(self, request: Request) -> None:
        """A page on another site can point its own name at this address, but cannot hide that name."""
        name = _host_name(request.headers.get("host", "localhost"))  # only HTTP/1.0 may omit it, as probes do
        reached_at = (request.scope.get("server") or ("",))[0].removeprefix("::ffff:")
        if not name or (name not in self._names and name != reached_at):
            raise Refusal(Cause.BAD_HOST, "The Host header does not name this service. Add the name with --allow-host.")

    def _has_token(self, request: Request) -> bool:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return _same(token.strip(), self._token)
        return _same(request.cookies.get(COOKIE, ""), self._cookie)

    def _sign_in(self, request: Request, body: bytes) -> Response:
        token = parse_qs(body.decode(errors="replace")).get("token", [""])[0]
        if not _same(token.strip(), self._token):
            return sign_in_page()
        response = RedirectResponse("/", 303)
        secure = request.scope["scheme"] == "https" or request.headers.get("origin", "").startswith("https:")
        response.set_cookie(COOKIE, self._cookie, _COOKIE_DAYS * 86400, httponly=True, samesite="strict", secure=secure)
        return response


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
