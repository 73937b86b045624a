"""A recording's readings, decoded with no procedure.

A procedure stops listening once it has a verdict, and today's may reach one sooner than the one that made the
recording did, or refuse its options. So a trace is made from the recorded station and the events alone.
"""

from ...drivers.events import Event, Kind
from ...drivers.readings import CONDITION, FINITE, Reading
from ..documents import HeaderJson
from ..procedures.meters import Meter
from ..procedures.screening import Screening
from .plan import recorded_instruments

_FOR_PROTOCOLS = frozenset((Kind.TX, Kind.RX, Kind.TIMEOUT, Kind.UP, Kind.DOWN))


class Decoder:
    def __init__(self, header: HeaderJson, place: str) -> None:
        instruments = recorded_instruments(header, place)
        live = header["origin"] == "live"
        self._protocols = {name: each.protocol() for name, each in instruments.items() if live and each.port}
        self._screening = Screening(Meter(name, each.facts) for name, each in instruments.items())
        tachometer = self._protocols.get("tachometer")
        self._has_tachometer = tachometer is not None and "rpm" in tachometer.quantities

    def readings(self, event: Event) -> list[Reading]:
        """Return the screened measurements that this event completes. Events must come in order of time."""
        if event.kind is Kind.ROW:
            decoded = [Reading(quantity, value, event.time_s) for quantity, value in event.data.items()]
        elif event.kind in _FOR_PROTOCOLS:
            decoded = self._protocols[event.source].apply(event)
        else:
            return []
        return [screened for each in decoded if self._belongs(each) and (screened := self._screened(each))]

    def _screened(self, reading: Reading) -> Reading | None:
        lowest, highest = self._screening.ordinary.get(reading.quantity, FINITE)
        return reading if lowest <= reading.value < highest else self._screening.screen(reading)

    def _belongs(self, reading: Reading) -> bool:
        """As in a test, a tachometer comes before another instrument's own speed."""
        if reading.quantity == "rpm" and self._has_tachometer:
            return reading.source == "tachometer"
        return reading.quantity != CONDITION
