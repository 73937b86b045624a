"""A lane's ports. Each stays open, since opening one can reset its instrument, and has one poller at a time."""

import time
from collections.abc import Callable, Sequence

from ...drivers import registry
from ...drivers.clock import Clock
from ...drivers.line import Line
from ...drivers.links import Link
from ...drivers.poller import Poller
from ...drivers.protocol import AnyProtocol

_CLOSE_WITHIN_S = 1.0


class Turn(Poller):
    """A poller that waits, in its own thread, for the port's last one: a hung port holds up no other."""

    def __init__(
        self, line: Line, link: Link, clock: Clock, on_crash: Callable[[Exception], None], before: "Turn | None"
    ) -> None:
        super().__init__(line, link, clock, on_crash)
        self.relieved = False
        self._before = before

    def stop(self) -> None:
        self.relieved = True
        super().stop()

    def run(self) -> None:
        before, self._before = self._before, None
        if before is not None:
            before.join()
        super().run()


class Ports:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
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
        turn = Turn(line, self._links[settings.port], self._clock, on_crash, self._turns.get(settings.port))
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
