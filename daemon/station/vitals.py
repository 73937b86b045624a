"""How an instrument is doing now, whoever polls it: a test, or the watch between tests."""

from collections import Counter
from enum import StrEnum

from ...config.notices import Notice
from ...drivers.events import Event, Kind
from ...drivers.protocol import AnyProtocol
from ...drivers.readings import CONDITION, MEASURED, Reading, Status
from .attendance import explain_silence

_SILENT_AFTER_S = 3.0
_BUSY_S = 7.0  # more patience in a test: a meter gives no readings while it zeroes
_STALE_AFTER_S = 1.5


class Health(StrEnum):
    OK = "ok"
    CONNECTING = "connecting"
    WARMING = "warming"
    FAULT = "fault"  # it answers, and says that it cannot measure
    SILENT = "silent"
    MISSING = "missing"  # its port will not open


class Vitals:
    """One poller at a time writes an instrument's vitals, and any thread reads them. Times are the lane's."""

    def __init__(self, protocol: AnyProtocol, now_s: float) -> None:
        self._latest: dict[str, tuple[float, Reading]] = {}
        self._down: dict[str, str] | None = None
        self._polled: tuple[AnyProtocol, Counter[str]] = (protocol, Counter())  # and the errors of those before it
        self._since_s = now_s
        self._testing = False

    @property
    def protocol(self) -> AnyProtocol:
        return self._polled[0]

    @property
    def errors(self) -> Counter[str]:
        """Count the errors by kind, since the lane was opened."""
        protocol, earlier = self._polled
        return earlier + Counter(dict(protocol.errors))

    def follow(self, protocol: AnyProtocol, now_s: float, *, testing: bool) -> None:
        """Follow the instrument's new protocol. What is known of the instrument still holds."""
        self._polled = (protocol, self.errors)
        self._since_s, self._testing = now_s, testing

    def note_link(self, event: Event) -> None:
        if event.kind is Kind.DOWN or self._down:
            self._latest = {}
        self._down = event.data if event.kind is Kind.DOWN else None

    def note_reading(self, reading: Reading, now_s: float) -> None:
        self._latest[reading.quantity] = (now_s, reading)

    def values(self, now_s: float) -> dict[str, float]:
        readings = self._within(now_s, _STALE_AFTER_S)
        return {
            each.quantity: each.value for each in readings if each.status in MEASURED and each.quantity != CONDITION
        }

    def health(self, now_s: float) -> tuple[Health, Notice | None]:
        """Return the instrument's health, and what is wrong unless that is `OK`."""
        protocol, down = self.protocol, self._down
        if down:
            return Health.MISSING, explain_silence(protocol, down)
        statuses = {each.status for each in self._within(now_s, _SILENT_AFTER_S + _BUSY_S * self._testing)}
        if Status.WARMING in statuses:
            return Health.WARMING, Notice("instrument_warming", instrument=protocol.name)
        if Status.FAULT in statuses:
            return Health.FAULT, Notice("instrument_faulty", instrument=protocol.name)
        if statuses:
            return Health.OK, None
        if now_s - self._since_s <= protocol.settings.pause_after_connect_s + protocol.settings.start_within_s:
            return Health.CONNECTING, Notice("instrument_connecting", instrument=protocol.name)
        return Health.SILENT, explain_silence(protocol, None)

    def _within(self, now_s: float, age_s: float) -> list[Reading]:
        age_s += 2 * self.protocol.settings.period_s
        return [reading for time_s, reading in list(self._latest.values()) if now_s - time_s <= age_s]
