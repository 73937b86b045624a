"""Links move bytes: device paths, COM ports, `rfc2217://`, and TCP as `socket://` or `tcp://`.

pyserial opens and sets up serial ports. On Linux their bytes then go straight through the descriptor, since pyserial
waits with `select`, which costs more and fails past descriptor 1023.
"""

import errno
import os
import select
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlsplit

import serial

from .settings import Settings

# An unplugged adapter raises any of these, depending on the call that meets it.
_FAILURES: tuple[type[Exception], ...] = (serial.SerialException, OSError, ValueError, NotImplementedError)
if sys.platform != "win32":
    import termios

    _FAILURES += (termios.error,)

_CAUSES = {errno.ENOENT: "missing", errno.EACCES: "forbidden", errno.EPERM: "forbidden"}
_CAUSES |= dict.fromkeys((errno.EBUSY, errno.EAGAIN), "busy")
_QUIET_S = 0.005  # a frame that pauses this long is handed over as it is
_WAKING_S = 0.0001  # about what a sleep overruns by
_CHUNK = 4096
_STREAMED = 8  # the bytes worth waiting for, when no reply is awaited
_CONNECT_S = 1.0
_MODBUS_TCP_PORT = 502
# A device server that loses power closes nothing. These make the system notice within about two seconds.
_TCP_OPTIONS = {"TCP_NODELAY": 1, "TCP_KEEPIDLE": 1, "TCP_KEEPINTVL": 1, "TCP_KEEPCNT": 2, "TCP_USER_TIMEOUT": 1500}


class LinkError(Exception):
    """A link failed. Its `cause` is missing, busy, forbidden, unreachable, unusable or lost."""

    def __init__(self, cause: str, detail: str) -> None:
        super().__init__(detail)
        self.cause = cause


class Link:
    busy_until = 0.0  # by `time.perf_counter`: a reply to the last conversation may be on its way until then

    def __init__(self, settings: Settings, speed: float = 1.0) -> None:
        self._settings = settings
        self._url = settings.port or ""
        self._tcp = self._url.startswith(("socket://", "tcp://"))
        self._character_s = 0.0 if self._url.startswith("tcp://") else settings.character_s / speed
        self._port: serial.Serial | socket.socket | None = None
        self._descriptor = -1
        self._wait: Callable[[float], object] = bool

    @property
    def is_open(self) -> bool:
        return self._port is not None

    @property
    def descriptor(self) -> int:
        """Return the file descriptor, which is negative while the link is closed or if its kind has none."""
        return self._descriptor

    def open(self) -> None:
        try:
            self._port = port = self._connect() if self._tcp else self._open_serial()
        except _FAILURES as error:
            raise LinkError(self._cause(error), str(error)) from None
        if sys.platform == "linux" and (self._tcp or "://" not in self._url):
            self._descriptor, poll = port.fileno(), select.poll()
            poll.register(self._descriptor, select.POLLIN)
            self._wait = poll.poll

    def close(self) -> None:
        port, self._port, self._descriptor = self._port, None, -1
        if port is not None:
            with suppress(*_FAILURES):
                port.close()

    def write(self, data: bytes) -> None:
        assert self._port is not None
        try:
            if self._descriptor >= 0:
                while data:
                    data = data[os.write(self._descriptor, data) :]
            elif isinstance(self._port, socket.socket):
                self._port.sendall(data)
            else:
                self._port.write(data)
        except _FAILURES as error:
            raise LinkError("lost", str(error)) from None

    def read(self, wanted: int, timeout_s: float) -> bytes:
        """Return what arrives within `timeout_s`. Once bytes flow, wait a moment for `wanted` of them."""
        data = self.take(timeout_s)
        while 0 < len(data) < wanted:
            # One wake-up for the rest. In a hurry the last byte is awaited instead, since a sleep may overrun it.
            if (rest_s := self.rest_s(wanted, len(data) + (not self._settings.rests_between_frames))) > 0:
                time.sleep(rest_s)
            if not (more := self.take(_QUIET_S)):
                break
            data += more
        if wanted <= 1 and data and (rest_s := self.rest_s(wanted, len(data))):
            time.sleep(rest_s)
            data += self.take()
        return data

    def take(self, timeout_s: float = 0.0) -> bytes:
        """Return the bytes that have arrived, or else the first to arrive within `timeout_s`."""
        try:
            return self._read_some(timeout_s)
        except _FAILURES as error:
            raise LinkError("lost", str(error)) from None

    def rest_s(self, wanted: int, got: int) -> float:
        """Return how long the rest of a frame should take."""
        missing = _STREAMED if wanted <= 1 and got < _STREAMED // 2 else wanted - got
        return max(0.0, missing * self._character_s - _WAKING_S)

    def _read_some(self, timeout_s: float) -> bytes:
        port = self._port
        assert port is not None
        if self._descriptor >= 0:
            if not self._wait(timeout_s * 1000):
                return b""
            data = os.read(self._descriptor, _CHUNK)
        elif isinstance(port, socket.socket):
            if not select.select([port], [], [], timeout_s)[0]:
                return b""
            data = port.recv(_CHUNK)
        else:  # changing a port's time-out reconfigures it, so it is read in short fixed slices
            deadline = time.perf_counter() + timeout_s
            while not (data := port.read(port.in_waiting or int(timeout_s > 0))) and time.perf_counter() < deadline:
                pass
            return data
        if not data:
            raise ConnectionError("the other end closed the link")
        return data

    def _open_serial(self) -> serial.Serial:
        settings = self._settings
        return serial.serial_for_url(
            self._url,
            baudrate=settings.baud or 9600,
            bytesize=settings.data_bits,
            parity=settings.parity,
            stopbits=settings.stop_bits,
            timeout=_QUIET_S,
            write_timeout=None if self._url.startswith("rfc2217://") else 1.0,  # which has none
            exclusive=True,
        )

    def _connect(self) -> socket.socket:
        """Open a socket. pyserial's own wait 5 s to connect and 0.3 s to close, and never notice a dead peer."""
        address = urlsplit(self._url)
        number = address.port or (_MODBUS_TCP_PORT if address.scheme == "tcp" else None)
        if not address.hostname or number is None:
            raise ValueError(f"write it as {address.scheme}://HOST:PORT")
        connection = socket.create_connection((address.hostname, number), _CONNECT_S)
        connection.setblocking(False)
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in _TCP_OPTIONS.items():
            with suppress(AttributeError, OSError):  # not every system has them all
                connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
        return connection

    def _cause(self, error: Exception) -> str:
        if "://" in self._url:
            return "unreachable" if isinstance(error, OSError) else "unusable"
        if sys.platform == "win32":  # pyserial gives no error number there, and a port in use is "access denied"
            return "busy" if "PermissionError" in str(error) else "missing"
        return _CAUSES.get(getattr(error, "errno", 0) or 0, "unusable")
