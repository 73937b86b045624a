"""One thread that carries the conversations of many open links, on Linux.

With a thread for each of a hundred lines, half of the time goes in handing the interpreter from one to the next.
Nothing here blocks. A line's own poller still opens its link, and then sleeps until that link fails or it is stopped.
"""

import heapq
import itertools
import os
import select
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .clock import Clock
from .line import Line
from .links import Link
from .poller import FLOOD, FLOOD_PAUSE_S, LONGEST_BLOCK_S, speak

if sys.platform == "linux":
    _Epoll: Any = select.epoll
    _READABLE, _READABLE_ONCE = select.EPOLLIN, select.EPOLLIN | select.EPOLLONESHOT
else:  # where the class only serves as a type
    _Epoll: Any = None
    _READABLE = _READABLE_ONCE = 0


@dataclass(eq=False)
class _Call:
    line: Line
    link: Link
    clock: Clock
    stopping: threading.Event
    over: threading.Event = field(default_factory=threading.Event)
    error: Exception | None = None
    timer: int = 0  # the number of the one that counts; those before it are stale
    listening: bool = True
    gathered: bytes = b""


class Switchboard:
    """Its thread runs only while it has calls. A fault in one call ends that call alone."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._new: deque[_Call] = deque()
        self._rope: int | None = None  # a pipe's end, written to for a new call; None while no thread runs
        self._calls: dict[int, _Call] = {}  # by descriptor
        self._timers: list[tuple[float, int, _Call]] = []
        self._numbers = itertools.count(1)
        self._turned_at = time.monotonic()

    @property
    def stalled_s(self) -> float:
        """How long it has been held up."""
        return time.monotonic() - self._turned_at if self._calls else 0.0

    def carry(self, line: Line, link: Link, clock: Clock, stopping: threading.Event) -> None:
        """Returns once `stopping` is set. Raises whatever the link or the line raised. `clock` must be a real one."""
        call = _Call(line, link, clock, stopping)
        with self._lock:
            if self._rope is None:
                self._epoll: Any = _Epoll()
                bell, rope = os.pipe()
                self._epoll.register(bell, _READABLE)
                threading.Thread(target=self._run, args=(bell, rope), name="switchboard", daemon=True).start()
                self._rope = rope
            self._new.append(call)
            os.write(self._rope, b"!")
        call.over.wait()
        try:
            if call.error:
                raise call.error
        finally:
            call.error = None  # its traceback holds the call

    def _run(self, bell: int, rope: int) -> None:
        timers = self._timers
        while True:
            ready = self._epoll.poll(max(0.0, timers[0][0] - time.perf_counter()) if timers else None)
            self._turned_at, rung = time.monotonic(), False
            for descriptor, _ in ready:
                if descriptor == bell:
                    rung = True
                else:
                    self._attend(self._calls[descriptor], self._hear)
            now_s = time.perf_counter()
            while timers and timers[0][0] <= now_s:
                _, number, call = heapq.heappop(timers)
                if number == call.timer:
                    self._attend(call, self._speak)
            if rung:
                os.read(bell, 4096)
                while self._new:
                    self._attend(self._new.popleft(), self._connect)
            if not self._calls and self._retire(bell, rope):
                return

    def _retire(self, bell: int, rope: int) -> bool:
        with self._lock:
            if self._new:
                return False
            self._epoll.close()
            os.close(bell)
            os.close(rope)
            self._timers.clear()
            self._rope = None
            return True

    def _attend(self, call: _Call, act: Callable[[_Call], float | None]) -> None:
        """`act` returns how long the call may now wait, or None to end it."""
        try:
            wait_s = act(call)
        except Exception as error:
            call.error, wait_s = error, None
        call.timer = next(self._numbers)
        if wait_s is not None:
            heapq.heappush(self._timers, (time.perf_counter() + wait_s, call.timer, call))
            return
        if self._calls.pop(call.link.descriptor, None):
            self._epoll.unregister(call.link.descriptor)
        call.over.set()

    def _connect(self, call: _Call) -> float | None:
        self._epoll.register(call.link.descriptor, _READABLE_ONCE)
        self._calls[call.link.descriptor] = call
        return self._speak(call)

    def _hear(self, call: _Call) -> float | None:
        call.listening = False
        if data := call.link.take():
            rest_s = FLOOD_PAUSE_S if len(data) >= FLOOD else call.link.rest_s(call.line.reply_length, len(data))
            if rest_s > 0:  # cheaper to wait out than to wake for each byte
                call.gathered = data
                return rest_s
            call.line.received(call.clock.now(), data)
        return self._speak(call)

    def _speak(self, call: _Call) -> float | None:
        line, link, clock = call.line, call.link, call.clock
        # A reply is looked for before its time-out counts, since this thread may have been held up.
        if call.gathered or (line.reply_length and clock.now() >= line.wake_at_s):
            data, call.gathered = call.gathered + link.take(), b""
            if data:
                line.received(clock.now(), data)
        if call.stopping.is_set():
            return None
        now_s = speak(line, link, clock)
        if not call.listening:
            self._epoll.modify(link.descriptor, _READABLE_ONCE)
            call.listening = True
        return min(line.wake_at_s - now_s, LONGEST_BLOCK_S)
