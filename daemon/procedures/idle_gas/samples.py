"""A reading at one speed: the midpoint of the highest and the lowest value in an interval that was stable."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any, NamedTuple

from ....config.notices import Notice
from ..channels import Channels
from .profile import IdleGasProfile

GASES = ("co_percent", "hc_ppm")

# What is read, and what an analyser can show of it (ours). A zero that has drifted gives a little less than nothing.
POSSIBLE = {
    "co_percent": (-0.1, 20.0),
    "hc_ppm": (-30.0, 100_000.0),
    "co2_percent": (-1.0, 25.0),
    "o2_percent": (-1.0, 25.0),
    "rpm": (0.0, 20_000.0),
}


class Phase(StrEnum):
    IDLE = auto()
    RAISED = auto()


class Extremes(NamedTuple):
    lowest: float
    highest: float
    overloaded: bool = False

    @property
    def midpoint(self) -> float:
        return (self.lowest + self.highest) / 2


@dataclass(frozen=True)
class Sample:
    phase: Phase
    extremes: Mapping[str, Extremes]
    start_s: float | None = None
    end_s: float | None = None

    def row(self, *, used: bool = True) -> dict[str, Any]:
        """As a result lists it under `cycles`."""
        return {
            "number": 1 if self.phase is Phase.IDLE else 2,
            "phase": self.phase.value,
            "valid": True,
            "used": used,
            "faults": [],
            "values": {quantity: each.midpoint for quantity, each in self.extremes.items()},
            "start_s": self.start_s,
            "end_s": self.end_s,
        }


def take_sample(channels: Channels, phase: Phase, end_s: float, profile: IdleGasProfile) -> Sample | Notice:
    """The reading over the interval that ends at `end_s`, or why there is none."""
    start_s = end_s - profile.timing.interval_s
    extremes = {}
    for quantity, (lowest, highest) in POSSIBLE.items():
        values = channels.series[quantity].between(start_s, end_s)
        sound = channels.sound(quantity, start_s, end_s, profile.timing.gap_over_s)
        if sound and lowest <= min(values) and max(values) <= highest:
            extremes[quantity] = Extremes(min(values), max(values), channels.overloaded(quantity, start_s, end_s))
        elif quantity in GASES:
            return Notice("gas_gap", quantity=quantity)
    for quantity, band in profile.stable.swing.items():
        if not band.holds(extremes[quantity][:2]):
            return Notice("gas_unstable", quantity=quantity)
    for quantity, band in profile.stable.drift.items():
        halves = channels.block_means(quantity, start_s, end_s, 2)
        if len(halves) < 2 or not band.holds(halves):
            return Notice("gas_unstable", quantity=quantity)
    least = profile.checks.co_plus_co2_min_percent
    if least is not None and "co2_percent" in extremes:
        carbon_oxides = extremes["co_percent"].midpoint + extremes["co2_percent"].midpoint
        if carbon_oxides < least:
            return Notice("gas_diluted", sum=round(carbon_oxides, 1), least=least)
    return Sample(phase, extremes, start_s, end_s)
