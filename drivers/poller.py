"""A thread for each line, so that a silent instrument never stalls one on another port."""

import threading
from collections.abc import Callable

from .clock import Clock
from .line import Line
from .links import Link, LinkError

REOPEN_EVERY_S = 0.25
_LONGEST_BLOCK_S = 0.25  # so that a stop is heeded during a long job


class Poller(threading.Thread):
    """Carries out a `Line` on a `Link`, and reopens the link when it fails. Leaves the link open when it stops."""

    def __init__(self, line: Line, link: Link, clock: Clock, on_crash: Callable[[Exception], None]) -> None:
        super().__init__(name="poller", daemon=True)
        self._line, self._link, self._clock, self._on_crash = line, link, clock, on_crash
        self._stopping = threading.Event()

    def stop(self) -> None:
        self._stopping.set()

    def run(self) -> None:
        try:
            while not self._stopping.is_set():
                try:
                    self._converse()
                except LinkError as error:
                    self._line.lost(self._clock.now(), error.cause, str(error))
                    self._link.close()
                    self._stopping.wait(self._clock.allow(self._clock.now() + REOPEN_EVERY_S))
        except Exception as error:  # a driver's bug must end the test, not leave it waiting
            self._on_crash(error)
        finally:
            self._clock.leave()

    def _converse(self) -> None:
        line, link, clock = self._line, self._link, self._clock
        if not link.is_open:
            link.open()
        link.read(0, 0.0)  # whatever waits in the port is older than this conversation
        line.opened(clock.now())
        while not self._stopping.is_set():
            if request := line.step(clock.now()):
                link.write(request)
            wanted = line.reply_length
            block_s = clock.allow(min(line.wake_at_s, clock.now() + _LONGEST_BLOCK_S), reply=wanted > 0)
            if data := link.read(wanted, block_s):
                line.received(clock.now(), data)
