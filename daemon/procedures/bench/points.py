"""An operating point: what was asked of the engine, and what the instruments showed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ....config.notices import Notice
from ...documents import GaugeJson
from ...metrology.inputs import mean
from .documents import BenchModeJson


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

    def gauge(self) -> GaugeJson:
        found: GaugeJson = {}
        if (rpm := self.rpm) is not None:
            found |= {"target_rpm": rpm, "low_rpm": rpm - self.within_rpm, "high_rpm": rpm + self.within_rpm}
        if (nm := self.torque_nm) is not None:
            found |= {"target_nm": nm, "low_nm": nm - self.within_nm, "high_nm": nm + self.within_nm}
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
    def row(self) -> BenchModeJson[Notice]:
        row: BenchModeJson[Notice] = {
            "number": self.mode,
            "valid": not self.faults,
            "used": not self.faults,
            "faults": self.faults,
            "weight": self.weight,
            "target": {name: value for name, (value, _) in self.target.bands().items()},
            "values": self.means,
            "start_s": self.start_s,
            "end_s": self.end_s,
        }
        return row | {"saturated": sorted(self.saturated)} if self.saturated else row
