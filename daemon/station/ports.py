"""A lane's ports. Each stays open, since opening one can reset its instrument, and has one poller at a time."""

import time
from collections.abc import Callable, Sequence

from ...drivers import families, registry
from ...drivers.clock import Clock
from ...drivers.line import Line
from ...drivers.links import Link
from ...drivers.poller import Poller
from ...drivers.protocol import AnyProtocol
from ...drivers.switchboard import Switchboard

_CLOSE_WITHIN_S = 1.0


class Turn(Poller):
    """A turn is a poller that first waits for the port's last one, in its own thread, so as to hold up no other."""

    before: "Turn | None" = None
    switchboard: Switchboard | None = None
    relieved = False

    def stop(self) -> None:
        self.relieved = True
        super().stop()

    def run(self) -> None:
        if self.before is not None:
            self.before.join()
            self.before = None
        super().run()

    def _run_line(self) -> None:
        link = self._link
        if self.switchboard:
            self._open()
            if link.descriptor >= 0:
                self._line.opened(self._clock.now())
                self.switchboard.carry(self._line, link, self._clock, self._stopping)
                return
        super()._run_line()


class Ports:
    def __init__(self, clock: Clock, switchboard: Switchboard | None = None) -> None:
        self._clock, self._switchboard = clock, switchboard
        self._links: dict[str, Link] = {}
        self._turns: dict[str, Turn] = {}

    def is_polled(self, port: str | None) -> bool:
        turn = self._turns.get(port or "")
        return turn is not None and turn.is_alive() and not turn.relieved

    def relieve(self, port: str) -> None:
        if port in self._turns:
            self._turns[port].stop()

    def poll(self, protocols: Sequence[AnyProtocol], line: Line, on_crash: Callable[[Exception], None]) -> Turn:
        """Give the protocols' port to this line, once its last poller is relieved."""
        settings = protocols[0].settings
        if settings.port not in self._links:
            self._links[settings.port] = registry.link_class(settings.family)(settings, self._clock.speed)
        turn = Turn(line, self._links[settings.port], self._clock, on_crash)
        turn.before = self._turns.get(settings.port)
        # Another package's driver might block, and so keeps its own thread.
        if all(type(each).__module__.startswith(families.__name__) for each in protocols):
            turn.switchboard = self._switchboard
        turn.start()
        self._turns[settings.port] = turn
        return turn

    def close(self) -> None:
        for turn in self._turns.values():
            turn.stop()
        deadline = time.monotonic() + _CLOSE_WITHIN_S
        for port, turn in self._turns.items():
            turn.join(max(0.0, deadline - time.monotonic()))
            if not turn.is_alive():  # one that hangs in the system keeps its port until the process ends
                self._links[port].close()
