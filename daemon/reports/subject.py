"""What a report is about: one recorded test, with the result that was issued."""

import math
from array import array
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Generic

from typing_extensions import TypeVar

from ...drivers.readings import Reading
from ..documents import HeaderJson, ResultJson
from ..records.seals import Seal
from ..station.replay import measured
from ..station.verification import Finding

# A line is not drawn across a silence of three times the last spacing, taken within these bounds.
_LEAST_GAP_S, _MOST_GAP_S = 0.5, 1.5


class Signals:
    """The readings to plot. A bad or a missing one leaves a gap, and is never drawn over."""

    def __init__(self, quantities: Collection[str]) -> None:
        self._series = {quantity: (array("d"), array("d")) for quantity in quantities}

    def add(self, reading: Reading) -> None:
        if reading.quantity in self._series:
            times, values = self._series[reading.quantity]
            spacing_s = times[-1] - times[-2] if len(times) > 1 else math.inf
            if times and reading.time_s - times[-1] > min(max(3 * spacing_s, _LEAST_GAP_S), _MOST_GAP_S):
                times.append(times[-1])
                values.append(math.nan)
            times.append(reading.time_s)
            values.append(math.nan if (value := measured(reading)) is None else value)

    def between(self, quantity: str, start_s: float, end_s: float) -> tuple[list[float], list[float]]:
        """Return the times and the values. Both are empty if no reading there was good."""
        pairs = [pair for pair in zip(*self._series[quantity], strict=True) if start_s <= pair[0] <= end_s]
        if all(math.isnan(value) for _, value in pairs):
            return [], []
        return [time_s for time_s, _ in pairs], [value for _, value in pairs]


OwnResult = TypeVar("OwnResult", bound=ResultJson, default=ResultJson, covariant=True)


@dataclass(frozen=True)
class Subject(Generic[OwnResult]):
    document: OwnResult
    header: HeaderJson
    signals: Signals
    seal: Seal | None  # None if the recording was cut before it
    key_known: bool = True  # False: the seal holds, but there was no station's key to compare its own with
    finding: Finding | None = None  # what `verify` found: which rules judged it, and how today's do

    @property
    def issued(self) -> datetime:
        """The date of issue is that of the test's newest seal, so every copy of a report bears the same."""
        corrections = self.finding.corrections if self.finding else ()
        seal = corrections[-1].seal if corrections else self.seal
        return datetime.fromisoformat(seal.sealed if seal else self.header["started"])

    @property
    def ledger_broken(self) -> bool:
        """Whether a correction may have been removed unseen."""
        return self.finding is not None and self.finding.ledger_broken

    @property
    def procedure(self) -> str:
        return self.header["profile"]["procedure"]
