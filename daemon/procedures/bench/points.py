"""An operating point: what was asked of the engine, and what the instruments showed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ....config.notices import Notice
from ...metrology.inputs import mean


class Target(NamedTuple):
    """None: not prescribed, or not known."""

    rpm: float | None = None
    torque_nm: float | None = None
    within_rpm: float = 0.0
    within_nm: float = 0.0

    def bands(self) -> dict[str, tuple[float, float]]:
        """By channel, the value to hold and its tolerance."""
        pairs = {"rpm": (self.rpm, self.within_rpm), "torque_nm": (self.torque_nm, self.within_nm)}
        return {name: (value, within) for name, (value, within) in pairs.items() if value is not None}

    def gauge(self) -> dict[str, float]:
        """As a view shows it."""
        found: dict[str, float] = {}
        for name, (value, within) in self.bands().items():
            unit = name.removeprefix("torque_")
            found |= {f"target_{unit}": value, f"low_{unit}": value - within, f"high_{unit}": value + within}
        return found


@dataclass(frozen=True)
class Point:
    mode: int
    readings: Mapping[str, Sequence[float]] = field(default_factory=dict)  # by channel: block means, or one value
    target: Target = field(default_factory=Target)
    weight: float | None = None
    faults: Sequence[Notice] = ()
    start_s: float | None = None
    end_s: float | None = None
    saturated: frozenset[str] = frozenset()  # the channels whose readings are only lower bounds

    @cached_property
    def means(self) -> dict[str, float]:
        """Before any correction."""
        return {quantity: mean(values) for quantity, values in self.readings.items()}

    @cached_property
    def row(self) -> dict[str, Any]:
        """As a result lists it under `cycles`."""
        return {
            "number": self.mode,
            "valid": not self.faults,
            "used": not self.faults,
            "faults": self.faults,
            "weight": self.weight,
            "target": {name: value for name, (value, _) in self.target.bands().items()},
            "values": self.means,
            "start_s": self.start_s,
            "end_s": self.end_s,
        } | ({"saturated": sorted(self.saturated)} if self.saturated else {})
