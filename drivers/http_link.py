"""A link to an HTTP server, which carries bytes like any other so that they are recorded and replayed.

Each request has a connection of its own. A reply that comes late therefore goes nowhere, and a server that closes
the connection has not lost the link. The close itself is handed over as `CLOSED`, since it may be what ends a reply.
"""

import socket
import time
from urllib.parse import urlsplit

from .links import Link, LinkError
from .settings import Settings

CLOSED = b"\x04"  # neither a header nor JSON can hold it
_CONNECT_S = 1.0


def address(port: str) -> tuple[str, int]:
    """Return the host and the TCP port of `http://host:port` or of a bare host, or raise `ValueError`."""
    parts = urlsplit(port if "://" in port else f"http://{port}")
    if parts.scheme not in ("http", "tcp", "socket") or not parts.hostname or not port.isascii():
        raise ValueError("write it as http://ADDRESS")
    return parts.hostname, parts.port or 80


class HttpLink(Link):
    def __init__(self, settings: Settings, speed: float = 1.0) -> None:
        super().__init__(settings, speed)
        self._peer: tuple[str, int] | None = None  # resolved once, so that no poll waits for a name server
        self._socket: socket.socket | None = None

    @property
    def is_open(self) -> bool:
        return self._peer is not None

    def open(self) -> None:
        try:
            with socket.create_connection(address(self._settings.port or ""), _CONNECT_S) as trial:
                self._peer = trial.getpeername()[:2]
        except (OSError, ValueError) as error:
            raise LinkError("unreachable", str(error)) from None

    def close(self) -> None:
        self._hang_up()
        self._peer = None

    def write(self, data: bytes) -> None:
        assert self._peer is not None
        self._hang_up()
        try:
            self._socket = socket.create_connection(self._peer, _CONNECT_S)
            self._socket.sendall(data)
        except OSError as error:
            raise LinkError("lost", str(error)) from None

    def read(self, wanted: int, timeout_s: float) -> bytes:
        if self._socket is None:
            time.sleep(timeout_s)
            return b""
        try:
            self._socket.settimeout(timeout_s)
            data = self._socket.recv(4096)
        except (TimeoutError, BlockingIOError):
            return b""
        except OSError:  # a reset ends no reply; the next request shows whether the server is still there
            self._hang_up()
            return b""
        if not data:
            self._hang_up()
        return data or (CLOSED if wanted else b"")

    def _hang_up(self) -> None:
        if self._socket is not None:
            self._socket.close()
            self._socket = None
