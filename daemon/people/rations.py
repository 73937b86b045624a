"""The daemon's way to the sealed log, which no flood of requests can fill and no full disk can make raise.

Each name has a ration for each kind of event, and all strangers share one. Events past it are counted, and the count is
logged once a minute. So a flood adds about two lines a minute, and never crowds out what another user did.
"""

import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence

import structlog

from ...config import messages
from ...config.notices import InputError, Notice
from .log import Logged, SealedLog

BURST = 50  # entries
_REFILL_S = 60.0  # for one more

_Key = tuple[Logged, str | None]


class RationedLog:
    """Any thread may use it, but for the event loop's: it waits for the disk."""

    def __init__(self, log: SealedLog, now_s: Callable[[], float] = time.monotonic) -> None:
        self._log = log
        self._now_s = now_s
        self._lock = threading.Lock()
        self._full_at_s: dict[_Key, float] = {}  # when each ration will be whole again
        self._omitted: Counter[_Key] = Counter()
        self._counted_at_s = now_s()

    @property
    def begun(self) -> bool:
        return self._log.begun

    def note(self, event: Logged, name: str | None, **facts: object) -> None:
        """Log an event, if the folder keeps a log. `name` is that of a real user or token, or None."""
        if not self.begun:
            return
        key = (event, name)
        with self._lock:
            full_at_s = max(self._full_at_s.get(key, 0.0), self._now_s())
            within_ration = full_at_s - self._now_s() <= (BURST - 1) * _REFILL_S
            if within_ration:
                self._full_at_s[key] = full_at_s + _REFILL_S
        if not (within_ration and self._write(event, name, facts)):
            with self._lock:
                self._omitted[key] += 1

    def refusal(self, name: str | None, act: str, client: str, reasons: Sequence[Notice]) -> None:
        self.note(Logged.REFUSED, name, act=act, client=client, reasons=[messages.as_json(each) for each in reasons])

    def refused_sign_in(self, name: str | None, client: str, reason: Notice) -> None:
        self.note(Logged.SIGN_IN_REFUSED, name, client=client, reasons=[messages.as_json(reason)])

    def count_omitted(self, *, at_once: bool = False) -> None:
        """Log how many events were left out, if a minute has passed since the last count."""
        with self._lock:
            if not at_once and self._now_s() - self._counted_at_s < _REFILL_S:
                return
            self._counted_at_s = self._now_s()
            omitted = self._omitted
            self._omitted = Counter()
        for (event, name), count in omitted.items():
            if not self._write(Logged.OMITTED, name, {"omitted": event.value, "count": count}):
                with self._lock:
                    self._omitted[event, name] += count

    def _write(self, event: Logged, name: str | None, facts: dict[str, object]) -> bool:
        try:
            self._log.append(event, name, **facts)
        except (OSError, InputError) as error:
            structlog.get_logger().error("sealed log could not be written", lost=event.value, error=str(error))
            return False
        return True
