"""A log that goes on after the probe is taken out shows the analyser's zero, and that bears on both readings.

Such a log often ends before the cell is empty. CO2 then shows what part of the exhaust is left, and that part of each
gas is taken off. With O2 alone only clean air counts, and with neither only a reading below zero.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, takewhile
from statistics import median

from ...metrology.decisions import at_most
from ..doubts import Doubt
from .doubts import hang_up, zero_low
from .evidence import AIR_LEAST_O2_PERCENT, is_air
from .history import GASES, History, Level
from .profile import Doubts
from .samples import Sample

_MOSTLY_AIR = 0.25  # the part of the exhaust that is left, at most
_CLEANEST = 3  # so many levels are used, so that a wild one is outvoted


def with_zero_seen_afterwards(samples: Sequence[Sample], history: History, settings: Doubts) -> list[Sample]:
    """The readings, with any doubt that the rest of the log casts on the analyser's zero."""
    if not samples:
        return []
    later = [level for level in history.levels(math.inf) if level.time_s > (samples[-1].end_s or 0.0)]
    found = {gas: _doubt_of_zero(gas, samples, later, settings) for gas in GASES}
    return [
        replace(sample, doubts={gas: _joined(sample.doubts[gas], found[gas]) for gas in GASES}) for sample in samples
    ]


def _doubt_of_zero(gas: str, samples: Sequence[Sample], later: Sequence[Level], settings: Doubts) -> Doubt | None:
    readings = [sample.extremes[gas].midpoint for sample in samples]
    if not (air := _cleanest_air(later, samples[-1])):
        return _fell_below_zero(gas, samples[-1], later, settings) if later else None
    shown = median(level.least[gas] for level, _ in air)
    # What is left in the cell may be of either speed, so the zero lies between these two.
    least, most = (
        median((level.least[gas] - left * exhaust) / (1 - left) for level, left in air)
        for exhaust in (max(readings), min(readings))
    )
    if shown < -settings.zero_within[gas] or (most < -settings.zero_within[gas] and len(samples) > 1):
        return zero_low(gas, most, -min(least, shown))
    clings = max(readings) * settings.hc_clings_percent / 100 if gas == "hc_ppm" else 0.0
    return hang_up(gas, most) if least > max(settings.air[gas], clings) else None


def _fell_below_zero(gas: str, sample: Sample, later: Sequence[Level], settings: Doubts) -> Doubt | None:
    """The error is known only once the gas has come to rest in air. The log may end just as it crosses zero."""
    lowest = min(later[-1].least[gas], *(level.most[gas] for level in later))
    known = max((doubt.by for doubt in sample.doubts[gas] if doubt.notice.code == "gas_zero_low"), default=0.0)
    if lowest >= -known - settings.zero_within[gas]:
        return None
    at_rest = any(
        is_air(level.most, settings) and at_most(level.most[gas] - lowest, settings.nothing[gas] / 2) for level in later
    )
    return zero_low(gas, lowest, -lowest if at_rest else math.inf)


def _cleanest_air(later: Sequence[Level], sample: Sample) -> list[tuple[Level, float]]:
    """The cleanest levels of the first stretch of air, each with the part of the exhaust that was left in it."""
    parts = ((level, _exhaust_left(level, sample)) for level in later)
    air = takewhile(lambda each: each[1] <= _MOSTLY_AIR, dropwhile(lambda each: each[1] > _MOSTLY_AIR, parts))
    return sorted(air, key=lambda each: (each[1], -each[0].time_s))[:_CLEANEST]


def _exhaust_left(level: Level, sample: Sample) -> float:
    co2 = sample.extremes.get("co2_percent")
    if co2 and co2.midpoint > 0 and "co2_percent" in level.least:
        return max(0.0, level.least["co2_percent"]) / co2.midpoint
    return 0.0 if level.least.get("o2_percent", 0.0) > AIR_LEAST_O2_PERCENT else 1.0


def _joined(doubts: Sequence[Doubt], new: Doubt | None) -> Sequence[Doubt]:
    """One zero has one error, so of two doubts of the same kind only the wider stays."""
    if new is None:
        return doubts
    same = [doubt for doubt in doubts if doubt.notice.code == new.notice.code]
    return [*(doubt for doubt in doubts if doubt not in same), max([*same, new], key=lambda doubt: doubt.by)]
