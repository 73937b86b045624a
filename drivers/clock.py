"""Time for pollers: the real clock, and a fast one for simulators."""

import threading
import time


class Clock:
    """The real clock counts the seconds since it was made."""

    speed = 1.0

    def __init__(self) -> None:
        self._origin = time.perf_counter()  # monotonic, and fine-grained on Windows too

    def now(self) -> float:
        return time.perf_counter() - self._origin

    def allow(self, until_s: float, *, reply: bool = False) -> float:
        """Return the real seconds that this thread should block, to wake at `until_s` or await a reply till then."""
        return max(0.0, until_s - self.now())

    def expect(self, thread: threading.Thread) -> None:
        """Note that a thread is due now. That thread must call `leave` at its end."""

    def leave(self) -> None:
        """Note that the calling thread is done with the clock."""


class ScaledClock(Clock):
    """This clock runs `speed` times faster than life, but waits for its slowest poller.

    At six times the speed, a busy computer's 100 ms stall would look like 0.6 s of lost readings. So each thread
    says when it next wakes, and time stands still soon after that until it has.
    """

    _SLACK_S = 0.05
    _REPLY_S = 0.25  # real seconds that a simulator gets for a reply, however fast the clock

    def __init__(self, speed: float) -> None:
        super().__init__()
        self.speed = speed
        self._lock = threading.Lock()
        self._now = 0.0
        self._due: dict[threading.Thread, float] = {}

    def now(self) -> float:
        with self._lock:
            real = time.perf_counter()
            ahead = self._now + (real - self._origin) * self.speed
            self._origin = real
            self._now = max(self._now, min(ahead, min(self._due.values(), default=ahead) + self._SLACK_S))
            return self._now

    def allow(self, until_s: float, *, reply: bool = False) -> float:
        remaining = max(0.0, until_s - self.now())
        with self._lock:
            self._due[threading.current_thread()] = self._now + remaining
        return max(remaining / self.speed, min(remaining, self._REPLY_S) if reply else 0.0)

    def expect(self, thread: threading.Thread) -> None:
        with self._lock:
            self._due[thread] = self._now

    def leave(self) -> None:
        with self._lock:
            self._due.pop(threading.current_thread(), None)
