"""Measure: a reading is the midpoint of the highest and the lowest value in an interval that was stable."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from statistics import fmean, median
from typing import NamedTuple

from ....config.notices import Notice
from ....config.quantities import QUANTITIES
from ....drivers.readings import POSSIBLE as POSSIBLE  # 0.1.1 had it here
from ..channels import Band, Channels
from ..doubts import Doubt
from .documents import GasReadingJson
from .history import ANALYSED, GASES
from .holds import Phase
from .profile import IdleGasProfile

SYMBOLS = {gas: (QUANTITIES[gas].symbol, QUANTITIES[gas].unit) for gas in GASES}  # and units

_FEWEST_TO_OUTVOTE = 5  # values, before one of them can be called wild
_WILD_FOR_S = 0.99  # a logger may repeat one wild value until the analyser refreshes it
_WILD_BEYOND_SPREADS = 1.5
_PARTS = 6  # of two intervals, whose medians show which way a gas goes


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
    doubts: Mapping[str, Sequence[Doubt]] = field(default_factory=dict)  # by gas

    def row(self, *, used: bool = True) -> GasReadingJson[Notice]:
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


def result_name(gas: str, phase: Phase) -> str:
    """Such as `co_idle`."""
    return f"{SYMBOLS[gas][0].lower()}_{phase}"


def take_sample(
    channels: Channels, phase: Phase, end_s: float, profile: IdleGasProfile, held_since_s: float = math.inf
) -> Sample | Notice:
    """The reading over the interval that ends at `end_s`, or why there is none."""
    start_s = end_s - profile.timing.interval_s
    middle_s = (start_s + end_s) / 2
    swings = profile.stable.swing
    drifts = profile.stable.drift
    extremes = {}
    for quantity in ANALYSED:
        if not channels.is_valid(quantity, start_s, end_s, profile.timing.gap_over_s):
            if quantity in GASES:
                return Notice("gas_gap", quantity=quantity)
            continue
        series = channels.series[quantity]
        rows = [(series.times[i], series.values[i]) for i in series.indices(start_s, end_s)]
        rows = _without_wild(rows, drifts.get(quantity, Band()))
        values = [value for _, value in rows]
        overloaded = any(value <= max(values) for value in channels.overloads[quantity].between(start_s, end_s))
        extremes[quantity] = Extremes(min(values), max(values), overloaded)
        if quantity in swings and not swings[quantity].holds(extremes[quantity][:2]):
            return Notice("gas_unstable", quantity=quantity)
        first = [value for time_s, value in rows if start_s < time_s <= middle_s]
        second = [value for time_s, value in rows if time_s > middle_s]
        if quantity in drifts and not (first and second):
            return Notice("gas_unstable", quantity=quantity)
        drifting = quantity in drifts and not drifts[quantity].holds([fmean(first), fmean(second)])
        if drifting and not _wanders(channels, quantity, held_since_s, end_s, profile):
            return Notice("gas_unstable", quantity=quantity)
    if speeds := channels.series["rpm"].between(start_s, end_s):
        extremes["rpm"] = Extremes(median(speeds), median(speeds))  # its extremes may be a tachometer's glitches
    return Sample(phase, extremes, start_s, end_s)


def _wanders(channels: Channels, quantity: str, held_since_s: float, end_s: float, profile: IdleGasProfile) -> bool:
    """Whether, over two intervals, the gas has gone about as far up as down. A mixture that wanders has no trend."""
    start_s = end_s - 2 * profile.timing.interval_s
    if start_s < held_since_s + profile.timing.settle_s:
        return False
    series = channels.series[quantity]
    step_s = (end_s - start_s) / _PARTS
    parts = (series.between(start_s + part * step_s, start_s + (part + 1) * step_s) for part in range(_PARTS))
    levels = [median(values) for values in parts if values]
    changes = [later - earlier for earlier, later in combinations(levels, 2)]
    lesser, greater = sorted((max(changes, default=0.0), -min(changes, default=0.0)))
    return lesser > max(greater / 2, profile.stable.drift[quantity].width_at(fmean(levels)))


def _without_wild(rows: list[tuple[float, float]], noise: Band) -> list[tuple[float, float]]:
    """Leave out the highest value and the lowest, each if it came only once and lies far from all the others."""
    values = [value for _, value in rows]
    lone = []
    for extreme in {min(values), max(values)}:
        at = [index for index, value in enumerate(values) if value == extreme]
        if at[-1] - at[0] == len(at) - 1 and rows[at[-1]][0] - rows[at[0]][0] < _WILD_FOR_S:
            lone.append(extreme)
    others = [value for value in values if value not in lone]
    if len(others) < _FEWEST_TO_OUTVOTE:
        return rows
    reach = max(noise.width_at(fmean(others)), _WILD_BEYOND_SPREADS * (max(others) - min(others)))
    lowest = min(others) - reach
    highest = max(others) + reach
    return [row for row in rows if lowest <= row[1] <= highest]
