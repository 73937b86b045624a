"""The switchboard runs the lines of many open links in one thread, on Linux.

With a thread for each of a hundred lines, half of the time goes in handing the interpreter from one to the next.

How it works
------------

Opening a port can block, so a line's own poller still does that. The poller then calls `carry`, which queues the line
and sleeps until the link fails or the poller is stopped. The switchboard's thread waits in `epoll`, for three things:

- Bytes arrive on a link. `_read` takes them. If they are only the start of a frame, it keeps them and sets the line's
  timer for when the rest should be in, which costs less than waking for each byte. Each descriptor is registered for
  one event at a time, so it stays silent until `_write` arms it again.
- A line's timer runs out. `_write` hands the line any bytes that were kept, and sends what is due.
- A byte arrives on the wake-up pipe. `carry` writes one to say that a new line is in the queue.

Each step returns how long its line may now wait, which becomes that line's one timer. A heap cannot drop an entry
cheaply, so timers are numbered, and one that is not its line's newest is ignored when it comes up.

Nothing in the thread may block, since it would hold up every line. That is why a driver from another package keeps its
own thread. An exception ends only the line that raised it, and `carry` raises it again in that line's poller.

The thread starts with the first line and ends after the last. `_lock` guards only that start and end; everything else
but the queue belongs to the thread.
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
class _Carried:
    """The switchboard keeps this much about each line that it carries."""

    line: Line
    link: Link
    clock: Clock
    stopping: threading.Event
    done: threading.Event = field(default_factory=threading.Event)
    error: Exception | None = None
    timer: int = 0  # the number of its newest timer; those before it are stale
    listening: bool = True  # its descriptor is armed in epoll
    gathered: bytes = b""  # the start of a frame, which the line has not yet been given


class Switchboard:
    """A switchboard carries lines for their pollers. Any thread may call `carry`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._new: deque[_Carried] = deque()
        self._wake_writer: int | None = None  # the writing end of the wake-up pipe; None while no thread runs
        self._carried: dict[int, _Carried] = {}  # by descriptor
        self._timers: list[tuple[float, int, _Carried]] = []
        self._timer_numbers = itertools.count(1)
        self._looped_at = time.monotonic()

    @property
    def stalled_s(self) -> float:
        """Return how long the thread has been held up, or 0 if it carries no line."""
        return time.monotonic() - self._looped_at if self._carried else 0.0

    def carry(self, line: Line, link: Link, clock: Clock, stopping: threading.Event) -> None:
        """Run the line until `stopping` is set, and raise what it or its link raises. `clock` must be a real one."""
        carried = _Carried(line, link, clock, stopping)
        with self._lock:
            if self._wake_writer is None:
                self._epoll: Any = _Epoll()
                pipe = wake_reader, wake_writer = os.pipe()
                self._epoll.register(wake_reader, _READABLE)
                threading.Thread(target=self._run, args=pipe, name="switchboard", daemon=True).start()
                self._wake_writer = wake_writer
            self._new.append(carried)
            os.write(self._wake_writer, b"!")
        carried.done.wait()
        try:
            if carried.error:
                raise carried.error
        finally:
            carried.error = None  # its traceback refers back to `carried`, which would never be freed

    def _run(self, wake_reader: int, wake_writer: int) -> None:
        timers = self._timers
        while True:
            ready = self._epoll.poll(max(0.0, timers[0][0] - time.perf_counter()) if timers else None)
            self._looped_at = time.monotonic()
            woken = False
            for descriptor, _ in ready:
                if descriptor == wake_reader:
                    woken = True
                else:
                    self._serve(self._carried[descriptor], self._read)
            now_s = time.perf_counter()
            while timers and timers[0][0] <= now_s:
                _, number, carried = heapq.heappop(timers)
                if number == carried.timer:
                    self._serve(carried, self._write)
            if woken:
                os.read(wake_reader, 4096)
                while self._new:
                    self._serve(self._new.popleft(), self._register)
            if not self._carried and self._stop_if_idle(wake_reader, wake_writer):
                return

    def _stop_if_idle(self, wake_reader: int, wake_writer: int) -> bool:
        with self._lock:
            if self._new:
                return False
            self._epoll.close()
            os.close(wake_reader)
            os.close(wake_writer)
            self._timers.clear()
            self._wake_writer = None
            return True

    def _serve(self, carried: _Carried, act: Callable[[_Carried], float | None]) -> None:
        """Take one step for a line. `act` returns how long the line may now wait, or None to drop it."""
        try:
            wait_s = act(carried)
        except Exception as error:
            carried.error, wait_s = error, None
        carried.timer = next(self._timer_numbers)
        if wait_s is not None:
            heapq.heappush(self._timers, (time.perf_counter() + wait_s, carried.timer, carried))
            return
        if self._carried.pop(carried.link.descriptor, None):
            self._epoll.unregister(carried.link.descriptor)
        carried.done.set()

    def _register(self, carried: _Carried) -> float | None:
        self._epoll.register(carried.link.descriptor, _READABLE_ONCE)
        self._carried[carried.link.descriptor] = carried
        return self._write(carried)

    def _read(self, carried: _Carried) -> float | None:
        carried.listening = False
        if data := carried.link.take():
            wanted = carried.line.reply_length
            rest_s = FLOOD_PAUSE_S if len(data) >= FLOOD else carried.link.rest_s(wanted, len(data))
            if rest_s > 0:  # cheaper to wait out than to wake for each byte
                carried.gathered = data
                return rest_s
            carried.line.received(carried.clock.now(), data)
        return self._write(carried)

    def _write(self, carried: _Carried) -> float | None:
        line, link, clock = carried.line, carried.link, carried.clock
        # A reply is looked for before its time-out counts, since this thread may have been held up.
        if carried.gathered or (line.reply_length and clock.now() >= line.wake_at_s):
            data, carried.gathered = carried.gathered + link.take(), b""
            if data:
                line.received(clock.now(), data)
        if carried.stopping.is_set():
            return None
        now_s = speak(line, link, clock)
        if not carried.listening:
            self._epoll.modify(link.descriptor, _READABLE_ONCE)
            carried.listening = True
        return min(line.wake_at_s - now_s, LONGEST_BLOCK_S)
