"""A protocol turns bytes into readings, and does no I/O.

It has two halves. The passive half (`sent`, `received`, `timed_out`, `reset`) only watches the bytes of both
directions, so a live test and a replay decode alike. The active half (`job`) says what to send; it reads the state
that the passive half keeps, and nothing that it does may change a reading.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from ..config.notices import Notice
from .events import LINK_EVENTS, Event, Kind
from .guards import Guards
from .readings import FINITE, POSSIBLE, Reading, Status
from .settings import Settings

S = TypeVar("S", bound=Settings)
_NO_FLAGS: frozenset[str] = frozenset()


class Job(StrEnum):
    CONNECT = "connect"  # after the link opens, and again whenever polling fails
    POLL = "poll"  # at the set rate; a streaming instrument has none
    STATUS = "status"  # once a second
    ZERO = "zero"
    CLEAR_PEAK = "clear_peak"
    READ_PEAK = "read_peak"


class Request(NamedTuple):
    data: bytes  # empty: send nothing, and let `timeout_s` pass
    timeout_s: float | None = None  # None: the instrument's setting
    reply_length: int = 1  # the bytes worth waiting for before looking; a hint only
    optional: bool = False  # the job goes on if this is refused or ignored
    shape: object = None  # what its reply looks like, where the reply does not name its request


class JobFailed(Exception):
    """A job raises this when the replies so far show that it cannot succeed."""


class Protocol(ABC, Generic[S]):
    Settings: ClassVar[type[Settings]]

    gap_s = 0.0  # the silence that the protocol needs between frames
    drain_s = 0.0  # how long to wait before the next request, after one that got no good answer

    def __init__(self, name: str, settings: S) -> None:
        self.name = name
        self.settings = settings
        self.errors: Counter[str] = Counter()
        self.identity: dict[str, str] = {}  # what the instrument says of itself or of the vehicle
        self.complaint: Notice | None = None  # why it gives no readings, where it can tell
        self.ready = True  # False while it says that it cannot be polled; `connect` then runs again
        self.waiting = False  # for a reply
        self.answered = False  # the last request was accepted
        self.patience_s: float | None = None  # what has come so far calls for this wait, in place of the time-out
        self.refused = False  # the last request was answered, with a refusal
        self.owed = False  # the reply to a request that timed out may yet come
        self.sparing = False  # for a trial: `connect` changes the instrument only if it cannot be read as it is
        self.changed: set[str] = set()  # what `connect` has done to the instrument, in words
        self._guards = Guards(settings, self.errors)

    @property
    @abstractmethod
    def quantities(self) -> frozenset[str]:
        """Name the quantities that the instrument can measure."""

    @property
    @abstractmethod
    def jobs(self) -> frozenset[Job]:
        """Name the jobs that the instrument can be asked to do."""

    @property
    def shapes(self) -> list[object]:
        """List the `shape` of each request that has one. If two on a line are equal, late replies are waited out."""
        return []

    @abstractmethod
    def job(self, job: Job) -> Iterator[Request]:
        """Yield a job's requests. Each is answered before the next is taken, and one that is not fails the job."""

    @abstractmethod
    def sent(self, data: bytes) -> None:
        """Note bytes that went out. Set `waiting` if they get a reply, and `answered` if they need none."""

    @abstractmethod
    def received(self, data: bytes, time_s: float) -> list[Reading]:
        """Decode bytes that came in. How they are split between calls must not change the readings."""

    def timed_out(self) -> None:
        self.errors["timeouts"] += 1
        self._finish(answered=False)
        self.owed = True

    def reset(self) -> None:
        """Forget any half-read frame, because the link has opened or closed."""
        self._finish(answered=False)
        self._guards.reset()

    def apply(self, event: Event) -> list[Reading]:
        """Hand one of a line's events to the passive half."""
        if event.kind is Kind.RX:
            return self.received(event.data, event.time_s)
        if event.kind is Kind.TX:
            self.sent(event.data)
        elif event.kind is Kind.TIMEOUT:
            self.timed_out()
        elif event.kind in LINK_EVENTS:
            self.reset()
            if event.kind is Kind.DOWN:
                self.errors["link_down"] += 1
        return []

    def _finish(self, *, answered: bool) -> None:
        self.waiting, self.answered = False, answered
        self.patience_s, self.refused = None, False

    def _refuse(self) -> None:
        self._finish(answered=False)
        self.refused = True
        self.errors["refused"] += 1

    def _reject(self) -> list[Reading]:
        """End an exchange whose reply came, and cannot be read."""
        self.errors["corrupt"] += 1
        self._finish(answered=False)
        return []

    def _checked(self, readings: list[Reading]) -> list[Reading]:
        """Pass one frame's readings through the guards. One that leaps comes out later, if the next confirms it."""
        if ignored := self.settings.ignore:
            readings = [each for each in readings if each.quantity not in ignored]
        return self._guards.check(readings)

    def _reading(
        self, quantity: str, value: float, time_s: float, status: Status = Status.OK, flags: frozenset[str] = _NO_FLAGS
    ) -> Reading:
        low, high = POSSIBLE.get(quantity, FINITE)
        if not low <= value <= high and status is not Status.WARMING and quantity not in self.settings.ignore:
            self.errors["out_of_range"] += 1
            status = Status.OUT_OF_RANGE
        return tuple.__new__(Reading, (quantity, value, time_s, status, self.name, flags))  # saves a Python call


AnyProtocol = Protocol[Any]
