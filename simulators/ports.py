"""Serves simulated instruments on real ports: a pty where there is one, else loopback TCP."""

import os
import select
import socket
import sys
import threading
import time
import typing
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from .device import Wire
from .faults import Fault
from .scene import Scene

_LONGEST_WAIT_S = 0.05
_SELECT_LIMIT = 1024


class Clock(typing.Protocol):
    def now(self) -> float: ...

    def allow(self, until_s: float) -> float:
        """The real seconds to wait until then. A fast clock does not run on until the caller has woken."""

    def leave(self) -> None: ...


def _readable(descriptors: list[int], timeout_s: float) -> list[int]:
    if sys.platform == "linux" and max(descriptors) >= _SELECT_LIMIT:  # `poll` has no limit, but counts milliseconds
        poll = select.poll()
        for each in descriptors:
            poll.register(each, select.POLLIN)
        return [each for each, _ in poll.poll(1000 * timeout_s)]
    ready: list[int] = select.select(descriptors, [], [], timeout_s)[0]
    return ready


class TcpPort:
    """One client at a time, as on a serial device server. A new one takes the place of the last."""

    def __init__(self, scheme: str = "socket") -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._client: socket.socket | None = None
        self._plugged = True
        self.url = f"{scheme}://127.0.0.1:{self._listener.getsockname()[1]}"

    def plug(self, plugged: bool) -> None:
        self._plugged = plugged
        if not plugged:
            self._hang_up()

    def read(self, timeout_s: float) -> bytes:
        ready = _readable([each.fileno() for each in (self._listener, self._client) if each], timeout_s)
        if self._listener.fileno() in ready:
            self._hang_up()
            self._client = self._listener.accept()[0]
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._client.setblocking(False)
            self.plug(self._plugged)
        elif ready and self._client:
            with suppress(OSError):
                if data := self._client.recv(4096):
                    return data
            self._hang_up()
        return b""

    def write(self, data: bytes) -> None:
        if self._client:
            with suppress(OSError):
                self._client.send(data)

    def close(self) -> None:
        self._hang_up()
        self._listener.close()

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
            self._client = None


if sys.platform != "win32":
    import tty

    class PtyPort:
        """With a `link`, it can be unplugged: it returns as a new pty, as an adapter does under /dev/serial/by-id."""

        def __init__(self, link: Path | None = None) -> None:
            self._link = link
            self._ends: tuple[int, ...] = ()
            self.plug(True)

        def plug(self, plugged: bool) -> None:
            if plugged and not self._ends:
                master, slave = self._ends = os.openpty()  # the slave stays open, or reads fail between clients
                tty.setraw(slave)
                os.set_blocking(master, False)
                if self._link:
                    self._link.symlink_to(os.ttyname(slave))
                self.url = str(self._link or os.ttyname(slave))
            elif not plugged:
                self.close()

        def read(self, timeout_s: float) -> bytes:
            if not self._ends:
                time.sleep(timeout_s)
            elif _readable([self._ends[0]], timeout_s):
                with suppress(BlockingIOError):
                    return os.read(self._ends[0], 4096)
            return b""

        def write(self, data: bytes) -> None:
            if self._ends:
                with suppress(BlockingIOError):  # nobody is listening, and the buffer is full
                    os.write(self._ends[0], data)

        def close(self) -> None:
            if self._link:
                self._link.unlink(missing_ok=True)
            for end in self._ends:
                os.close(end)
            self._ends = ()

else:
    PtyPort = TcpPort


@contextmanager
def serve(scene: Scene, clock: Clock, *, tcp: bool = False) -> Iterator[dict[str, str]]:
    """Yields each instrument's port."""
    stopping = threading.Event()

    def pump(port: TcpPort | PtyPort, wire: Wire) -> None:
        try:
            carry(port, wire)
        finally:
            clock.leave()

    def carry(port: TcpPort | PtyPort, wire: Wire) -> None:
        while not stopping.is_set():
            data = port.read(min(_LONGEST_WAIT_S, clock.allow(min(wire.next_s(), clock.now() + _LONGEST_WAIT_S))))
            with scene.lock:
                now_s = clock.now()
                scene.world.advance(now_s)
                if data:
                    wire.receive(data, now_s)
                reply = wire.arrived(now_s)
            port.plug(wire.faults.outage(now_s) not in (Fault.UNPLUG, Fault.DROP))
            if reply:
                port.write(reply)

    with ExitStack() as stack:
        urls = {}
        for name, wire in scene.wires.items():
            port: TcpPort | PtyPort
            if sys.platform != "linux" or tcp or wire.device.scheme or Fault.DROP in wire.faults.kinds:
                port = TcpPort(wire.device.scheme or "socket")
            elif Fault.UNPLUG in wire.faults.kinds:
                port = PtyPort(Path(stack.enter_context(TemporaryDirectory(prefix="sootline-"))) / name)
            else:
                port = PtyPort()
            stack.callback(port.close)
            thread = threading.Thread(target=pump, args=(port, wire), name=f"simulated {name}", daemon=True)
            thread.start()
            stack.callback(thread.join)
            stack.callback(stopping.set)
            urls[name] = port.url
        yield urls
