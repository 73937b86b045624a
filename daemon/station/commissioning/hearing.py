"""A short conversation with instruments, outside any test. It connects and polls; it never zeroes or clears."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from ....drivers.clock import Clock
from ....drivers.events import LINK_EVENTS, Event, Kind
from ....drivers.line import Line
from ....drivers.protocol import AnyProtocol
from ....drivers.readings import CONDITION, Reading
from ..config import Instrument
from ..lane import by_port
from ..ports import Ports
from ..result import spell_out
from ..vitals import Health, Vitals

Report = dict[str, Any]

_LOOK_EVERY_S = 0.1


class Heard:
    """This keeps what one instrument has said so far."""

    def __init__(self, instrument: Instrument, *, sparing: bool = False) -> None:
        self.protocol: AnyProtocol = instrument.protocol()
        self.protocol.sparing = sparing
        self.vitals = Vitals(self.protocol, 0.0)
        self.first_s: float | None = None
        self._driver = instrument.driver
        self._counts: Counter[str] = Counter()
        self._spans: dict[str, tuple[float, float]] = {}
        self._understood = False

    def apply(self, event: Event) -> None:
        for reading in self.protocol.apply(event):
            self._note(reading, event.time_s)
        if event.kind is Kind.RX:
            self._understood |= self.protocol.complaint is not None
        elif event.kind in LINK_EVENTS:
            self.vitals.note_link(event)

    def is_over(self, now_s: float, seconds: float) -> bool:
        health = self.vitals.health(now_s)[0]
        return health is not Health.CONNECTING if self.first_s is None else now_s - self.first_s >= seconds

    def report(self, now_s: float) -> Report:
        health, problem = self.vitals.health(now_s)
        settings = self.protocol.settings
        rates = {
            name: (self._counts[name] - 1) / (end - start) for name, (start, end) in self._spans.items() if end > start
        }
        return {
            "driver": self._driver,
            "title": settings.title,
            "evidence": settings.evidence.value,
            "port": settings.port,
            "baud": None if settings.networked else settings.baud,
            "line": settings.line,
            "health": health.value,
            "answers": self.first_s is not None or self._understood,
            "problem": problem and spell_out(problem),
            "identity": dict(self.protocol.identity),
            "changed": sorted(self.protocol.changed),
            "rate_hz": max(rates.values(), default=None),
            "errors": dict(sorted(self.vitals.errors.items())),
            "values": self.vitals.values(now_s),
        }

    def _note(self, reading: Reading, now_s: float) -> None:
        self.vitals.note_reading(reading, now_s)
        if self.first_s is None:
            self.first_s = now_s
        if reading.quantity != CONDITION:
            self._counts[reading.quantity] += 1
            self._spans[reading.quantity] = (self._spans.get(reading.quantity, (now_s,))[0], now_s)


def hear(
    instruments: Sequence[Instrument],
    seconds: float,
    show: Callable[[dict[str, Report]], None] | None = None,
    *,
    sparing: bool = False,
) -> dict[str, Report]:
    """Poll each instrument at its own rate, for `seconds` from its first reading or until it counts as missing."""
    heard = {each.name: Heard(each, sparing=sparing) for each in instruments}
    clock, lock = Clock(), threading.Lock()
    ports = Ports(clock)
    crashes: list[Exception] = []

    def apply(event: Event) -> None:
        with lock:
            heard[event.source].apply(event)

    try:
        for group in by_port({name: each.protocol for name, each in heard.items()}):
            ports.poll(group, Line(group, apply), crashes.append)
        while not crashes:
            time.sleep(_LOOK_EVERY_S)
            with lock:
                now_s = clock.now()
                reports = {name: each.report(now_s) for name, each in heard.items()}
                if all(each.is_over(now_s, seconds) for each in heard.values()):
                    return reports
            if show:
                show(reports)
        raise crashes[0]
    finally:
        ports.close()
