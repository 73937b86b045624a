"""A simulated instrument, and the wire that paces its bytes. Neither does I/O."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from .faults import Fault, Faults
from .world import World

W = TypeVar("W", bound=World)
Reply = tuple[float, bytes]  # the delay before it starts, and its bytes


class Device(Generic[W]):
    """The world has been advanced to the present before any of these methods is called."""

    baud = 9600
    stream_period_s: float | None = None  # for a device that talks unasked
    scheme: str | None = None  # of its port, for a device that is always on a network
    misreading: dict[str, float] = {}  # by quantity: what the wire's faults make it send in the next frame

    def __init__(self, world: W) -> None:
        self.world = world

    def sense(self, quantity: str) -> float:
        return self.misreading[quantity] if quantity in self.misreading else self.world.value(quantity)

    def restart(self) -> None:
        """The power has come back."""

    def receive(self, data: bytes) -> list[Reply]:
        """Requests may arrive in pieces."""
        return []

    def stream(self) -> bytes:
        return b""

    def settings(self) -> dict[str, Any]:
        """The keys that its entry in a station file needs, beside `driver` and `port`."""
        return {}


class Wire:
    """Each byte takes its time at the device's baud rate, in both directions."""

    def __init__(self, device: Device[Any], silent: Callable[[], bool] = lambda: False) -> None:
        self.device = device
        self.character_s = 10 / device.baud
        self.faults = Faults()
        self._silent = silent
        self._off = False
        self._outgoing: deque[tuple[float, bytes]] = deque()  # when each frame's first byte starts
        self._free_s = 0.0
        self._stream_at_s = 0.0 if device.stream_period_s else math.inf

    def receive(self, data: bytes, now_s: float) -> None:
        if Fault.ECHO in self.faults.kinds:
            self._queue(now_s, data)
        if self._wakes(now_s):
            for delay_s, frame in self.device.receive(data):
                self._send(now_s + len(data) * self.character_s + delay_s, frame)

    def next_s(self, *, whole_frame: bool = False) -> float:
        """When `arrived` next has something to give: a byte, or all of a frame."""
        if not self._outgoing:
            return self._stream_at_s
        start_s, frame = self._outgoing[0]
        return min(self._stream_at_s, start_s + (len(frame) if whole_frame else 1) * self.character_s)

    def arrived(self, now_s: float) -> bytes:
        """The bytes that have crossed the wire since the last call."""
        if now_s >= self._stream_at_s:
            self._stream_at_s = max(self._stream_at_s + (self.device.stream_period_s or math.inf), now_s)
            if self._wakes(now_s):
                self._send(now_s, self.device.stream())
        data = b""
        while self._outgoing:
            start_s, frame = self._outgoing[0]
            count = max(0, int((now_s - start_s) / self.character_s + 1e-6))
            data += frame[:count]
            if count < len(frame):
                self._outgoing[0] = (start_s + count * self.character_s, frame[count:])
                break
            self._outgoing.popleft()
        return data

    def _wakes(self, now_s: float) -> bool:
        self.device.world.advance(now_s)
        if self.faults.kinds:
            was_off, self._off = self._off, self.faults.outage(now_s) is Fault.RESTART
            if was_off and not self._off:
                self.device.restart()
            self.device.misreading = self.faults.misreading()
        return not (self._off or self._silent())

    def _send(self, start_s: float, frame: bytes) -> None:
        if not (frame and self.faults.kinds):
            self._queue(start_s, frame)
            return
        for pause_s, piece in self.faults.mangle(frame):
            self._queue(max(start_s, self._free_s) + pause_s, piece)

    def _queue(self, start_s: float, frame: bytes) -> None:
        if frame:
            start_s = max(start_s, self._free_s)
            self._outgoing.append((start_s, frame))
            self._free_s = start_s + len(frame) * self.character_s
