"""Links move bytes: device paths, COM ports, `socket://`, `tcp://` and `rfc2217://`, all through pyserial."""

import errno
import select
import sys
import time
from contextlib import suppress

import serial

from .settings import Settings

# An unplugged adapter raises any of these, depending on the call that meets it.
_FAILURES: tuple[type[Exception], ...] = (serial.SerialException, OSError, ValueError)
if sys.platform != "win32":
    import termios

    _FAILURES += (termios.error,)

_CAUSES = {errno.ENOENT: "missing", errno.EACCES: "forbidden", errno.EPERM: "forbidden"}
_CAUSES |= dict.fromkeys((errno.EBUSY, errno.EAGAIN), "busy")
_QUIET_S = 0.005  # a frame that pauses this long is handed over as it is


class LinkError(Exception):
    """`cause` is missing, busy, forbidden, unreachable, unusable or lost."""

    def __init__(self, cause: str, detail: str) -> None:
        super().__init__(detail)
        self.cause = cause


class Link:
    def __init__(self, settings: Settings, speed: float = 1.0) -> None:
        self._settings = settings
        self._character_s = settings.character_s / speed
        self._port: serial.Serial | None = None
        url = settings.port or ""
        self._url = "socket://" + url.removeprefix("tcp://") if url.startswith("tcp://") else url
        # Changing a port's time-out reconfigures it, so waiting is done by `select`, or else in short fixed slices.
        self._selectable = self._url.startswith("socket://") or (sys.platform != "win32" and "://" not in url)

    @property
    def is_open(self) -> bool:
        return self._port is not None

    def open(self) -> None:
        settings = self._settings
        try:
            self._port = serial.serial_for_url(
                self._url,
                baudrate=settings.baud or 9600,
                bytesize=settings.data_bits,
                parity=settings.parity,
                stopbits=settings.stop_bits,
                timeout=0 if self._selectable else _QUIET_S,
                write_timeout=None if self._url.startswith("rfc2217://") else 1.0,  # which has none
                exclusive=True,
            )
        except _FAILURES as error:
            raise LinkError(self._cause(error), str(error)) from None

    def close(self) -> None:
        port, self._port = self._port, None
        if port is not None:
            with suppress(*_FAILURES):
                port.close()

    def write(self, data: bytes) -> None:
        assert self._port is not None
        try:
            self._port.write(data)
        except _FAILURES as error:
            raise LinkError("lost", str(error)) from None

    def read(self, wanted: int, timeout_s: float) -> bytes:
        """What arrives within `timeout_s`. Once bytes flow, `wanted` of them are worth a moment's wait."""
        try:
            data = self._read_some(timeout_s)
            while 0 < len(data) < wanted:
                time.sleep((wanted - len(data) - 1) * self._character_s)  # cheaper than waking for each byte
                if not (more := self._read_some(_QUIET_S)):
                    break
                data += more
        except _FAILURES as error:
            raise LinkError("lost", str(error)) from None
        return data

    def _read_some(self, timeout_s: float) -> bytes:
        port = self._port
        assert port is not None
        if self._selectable:
            return port.read(4096) if select.select([port], [], [], timeout_s)[0] else b""
        deadline = time.perf_counter() + timeout_s
        while not (data := port.read(port.in_waiting or int(timeout_s > 0))) and time.perf_counter() < deadline:
            pass
        return data

    def _cause(self, error: Exception) -> str:
        if "://" in self._url:
            return "unreachable" if isinstance(error, OSError) else "unusable"
        if sys.platform == "win32":  # pyserial gives no error number there, and a port in use is "access denied"
            return "busy" if "PermissionError" in str(error) else "missing"
        return _CAUSES.get(getattr(error, "errno", 0) or 0, "unusable")
