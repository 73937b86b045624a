"""Serves simulated instruments on real ports: a pty where there is one, else loopback TCP."""

import os
import select
import socket
import sys
import threading
import typing
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from .device import Wire
from .scene import Scene

_LONGEST_WAIT_S = 0.05


class Clock(typing.Protocol):
    speed: float

    def now(self) -> float: ...


class TcpPort:
    """One client at a time, as on a serial device server. A new one takes the place of the last."""

    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._client: socket.socket | None = None
        self.url = f"socket://127.0.0.1:{self._listener.getsockname()[1]}"

    def read(self, timeout_s: float) -> bytes:
        ready = select.select([self._listener, *filter(None, [self._client])], [], [], timeout_s)[0]
        if self._listener in ready:
            self._hang_up()
            self._client = self._listener.accept()[0]
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._client.setblocking(False)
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
        def __init__(self) -> None:
            self._master, self._slave = os.openpty()  # the slave stays open, or reads fail between clients
            tty.setraw(self._slave)
            os.set_blocking(self._master, False)
            self.url = os.ttyname(self._slave)

        def read(self, timeout_s: float) -> bytes:
            with suppress(BlockingIOError):
                if select.select([self._master], [], [], timeout_s)[0]:
                    return os.read(self._master, 4096)
            return b""

        def write(self, data: bytes) -> None:
            with suppress(BlockingIOError):  # nobody is listening, and the buffer is full
                os.write(self._master, data)

        def close(self) -> None:
            os.close(self._master)
            os.close(self._slave)

else:
    PtyPort = TcpPort


@contextmanager
def serve(scene: Scene, clock: Clock, *, tcp: bool = False) -> Iterator[dict[str, str]]:
    """Yields each instrument's port."""
    stopping = threading.Event()

    def pump(port: TcpPort | PtyPort, wire: Wire) -> None:
        while not stopping.is_set():
            data = port.read(min(_LONGEST_WAIT_S, max(0.0, wire.next_s() - clock.now()) / clock.speed))
            with scene.lock:
                now_s = clock.now()
                scene.world.advance(now_s)
                if data:
                    wire.receive(data, now_s)
                reply = wire.arrived(now_s)
            if reply:
                port.write(reply)

    with ExitStack() as stack:
        urls = {}
        for name, wire in scene.wires.items():
            port = TcpPort() if tcp or sys.platform != "linux" else PtyPort()
            stack.callback(port.close)
            thread = threading.Thread(target=pump, args=(port, wire), name=f"simulated {name}", daemon=True)
            thread.start()
            stack.callback(thread.join)
            stack.callback(stopping.set)
            urls[name] = port.url
        yield urls
