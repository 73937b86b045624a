"""Each line has a poller thread, so that a silent instrument never stalls one on another port."""

import threading
import time
from collections.abc import Callable

from .clock import Clock
from .line import Line
from .links import Link, LinkError

REOPEN_EVERY_S = 0.2
LONGEST_BLOCK_S = 0.25  # so that a stop is heeded during a long job
_LONGEST_DRAIN_S = 1.0
_BACKLOG = 256  # bytes at once, which suggest that more are waiting
FLOOD, FLOOD_PAUSE_S = 2048, 0.05


def speak(line: Line, link: Link, clock: Clock) -> float:
    """Write what the line has due, and return the time."""
    now_s = clock.now()
    if request := line.step(now_s):
        link.write(request)
        line.written(now_s := clock.now())
        link.busy_until = time.perf_counter() + min(line.wake_at_s - now_s, _LONGEST_DRAIN_S) / clock.speed
    return now_s


class Poller(threading.Thread):
    """A poller runs a `Line` on a `Link`, and reopens the link when it fails. It leaves the link open at its end."""

    def __init__(self, line: Line, link: Link, clock: Clock, on_crash: Callable[[Exception], None]) -> None:
        super().__init__(name="poller", daemon=True)
        self._line, self._link, self._clock, self._on_crash = line, link, clock, on_crash
        self._stopping = threading.Event()

    def start(self) -> None:
        self._clock.expect(self)  # a fast clock must not run out the wait for a first reply while the port opens
        super().start()

    def stop(self) -> None:
        self._stopping.set()

    def run(self) -> None:
        try:
            while not self._stopping.is_set():
                try:
                    self._run_line()
                except LinkError as error:
                    self._line.lost(self._clock.now(), error.cause, str(error))
                    self._link.close()
                    self._stopping.wait(self._clock.allow(self._clock.now() + REOPEN_EVERY_S))
        except Exception as error:  # a driver's bug must end the test, not leave it waiting
            self._on_crash(error)
        finally:
            self._clock.leave()

    def _run_line(self) -> None:
        line, link, clock = self._line, self._link, self._clock
        self._open()
        line.opened(clock.now())
        while not self._stopping.is_set():
            now_s = speak(line, link, clock)
            wanted = line.reply_length
            block_s = clock.allow(min(line.wake_at_s, now_s + LONGEST_BLOCK_S), reply=wanted > 0)
            if data := link.read(wanted, block_s):
                line.received(now_s := clock.now(), data)
                # If this thread was held up past the time-out, the rest of the reply may have come in time.
                if wanted and now_s >= line.wake_at_s and (rest := link.read(0, 0.0)):
                    line.received(clock.now(), rest)
                if len(data) >= FLOOD:  # no instrument talks this fast, and all of it is recorded
                    self._stopping.wait(FLOOD_PAUSE_S)

    def _open(self) -> None:
        """Open the link if need be, and discard every byte that is left over from its last poller."""
        link = self._link
        if link.is_open:
            try:
                self._clock.allow(self._clock.now())  # a fast clock waits for this
                self._stopping.wait(max(0.0, link.busy_until - time.perf_counter()))
                self._flush()
            except LinkError:  # it failed while no test was using it
                link.close()
        if not link.is_open:
            link.open()
            self._flush()

    def _flush(self) -> None:
        """Discard the waiting bytes. A meter that streams has filled every buffer since the last test."""
        deadline, wait_s = time.perf_counter() + _LONGEST_DRAIN_S, 0.0
        while len(self._link.read(0, wait_s)) >= _BACKLOG and time.perf_counter() < deadline:
            wait_s = FLOOD_PAUSE_S
