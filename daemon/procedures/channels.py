"""Quantities that are held steady and read over a window: who measures each, what it showed, and whether it settled."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean, median

from pydantic import NonNegativeFloat

from ...config.schema import Section
from ...drivers.readings import CONDITION, Reading, Status
from ..metrology.decisions import at_most
from .meters import Meter
from .series import Series

_OK = Status.OK  # an enum's member is slow to look up, and every reading needs this one
_INSTANT_S = 1e-6
_FORGET_EVERY_S = 30.0


class Band(Section):
    """How far values may spread: `within`, in their own unit, or `percent` of their mean, whichever is more."""

    within: NonNegativeFloat = 0.0
    percent: NonNegativeFloat = 0.0

    def width_at(self, value: float) -> float:
        return max(self.within, abs(value) * self.percent / 100)

    def holds(self, values: Sequence[float]) -> bool:
        return at_most(max(values) - min(values), self.width_at(fmean(values)))


def meter_of(quantity: str, meters: Iterable[Meter]) -> Meter:
    """The instrument that speaks for a quantity, or one of which nothing is known."""

    def rank(meter: Meter) -> tuple[bool, ...]:
        # Smoke meters and analysers send a speed whether or not their sensor is fitted.
        by_the_way = quantity == "rpm" and meter.name in ("smoke", "gas")
        certified = quantity in meter.facts.calibration.quantities
        return quantity in meter.quantities, meter.name == "tachometer", certified, not by_the_way

    able = [each for each in meters if quantity in (*each.quantities, *each.facts.calibration.quantities)]
    return max(able, key=rank, default=Meter())


class Channels:
    def __init__(self, meters: Iterable[Meter]) -> None:
        self._meters = list(meters)
        self.sources = {
            quantity: meter_of(quantity, self._meters).name for meter in self._meters for quantity in meter.quantities
        }
        self.series: defaultdict[str, Series] = defaultdict(Series)
        self.overloads: defaultdict[str, Series] = defaultdict(Series)
        self._faults: defaultdict[str, Series] = defaultdict(Series)
        self._interrupted: set[str] = set()
        self._impossible_s: dict[str, float] = {}  # when each quantity last had an impossible value
        self._forgot_before_s = 0.0
        self._statuses: dict[str, Status] = {}

    def add(self, reading: Reading) -> None:
        quantity, value, time_s, status, source, _ = reading
        if self.sources.get(quantity, source) != source:
            return
        self._statuses[source] = status
        if quantity == CONDITION:
            for each in self.sources if status is not _OK else ():
                if self.sources[each] == source:
                    self._fault(each, time_s)
        elif status is _OK or status is Status.OVERLOAD:
            if quantity in self._interrupted:  # a fault lasts until the next good reading
                self._fault(quantity, time_s - _INSTANT_S)
                self._interrupted.remove(quantity)
            self.series[quantity].add(time_s, value)
            if status is not _OK:
                self.overloads[quantity].add(time_s, value)
        elif not (status is Status.OUT_OF_RANGE and self._is_lone_impossible(quantity, time_s)):
            self._fault(quantity, time_s)

    @property
    def warming(self) -> bool:
        return Status.WARMING in self._statuses.values()

    @property
    def faulty(self) -> list[str]:
        """The quantities that have had a fault or an impossible value."""
        return [quantity for quantity, faults in self._faults.items() if faults]

    def is_valid(self, quantity: str, start_s: float, end_s: float, gap_over_s: float) -> bool:
        """Tell whether a quantity was read throughout the window, with no fault and no impossible value."""
        if not self.series[quantity].indices(start_s, end_s) or self._faults[quantity].indices(start_s, end_s):
            return False
        return at_most(self.series[quantity].longest_gap_s(start_s, end_s), gap_over_s)

    sound = is_valid  # its name in 0.1.1

    def overloaded(self, quantity: str, start_s: float, end_s: float) -> bool:
        return bool(self.overloads[quantity].indices(start_s, end_s))

    def recent(self, quantity: str, time_s: float, over_s: float, stale_s: float) -> float | None:
        """The median of the last `over_s` of its readings, unless the newest is older than `stale_s`."""
        series = self.series[quantity]
        if not series or time_s - series.times[-1] > stale_s:
            return None
        return median(series.between(series.times[-1] - over_s, time_s))

    def block_means(self, quantity: str, start_s: float, end_s: float, blocks: int) -> list[float]:
        """The mean of each equal part of the window that has a reading. A part holds its end, but not its start."""
        series, parts = self.series[quantity], defaultdict(list)
        for index in series.indices(start_s, end_s):
            if (back := (end_s - series.times[index]) / (end_s - start_s) * blocks + 1e-9) < blocks:
                parts[int(back)].append(series.values[index])
        return [fmean(values) for values in parts.values()]

    def forget_before(self, time_s: float) -> None:
        """Does its work only now and then, so it is cheap to call often."""
        if time_s - self._forgot_before_s < _FORGET_EVERY_S:
            return
        self._forgot_before_s = time_s
        for kept in (self.series, self.overloads, self._faults):
            for series in kept.values():
                series.forget_before(time_s)

    def _is_lone_impossible(self, quantity: str, time_s: float) -> bool:
        """Note an impossible value. Straight after a good one it is a wild row, and only a second makes a fault."""
        previous_s = self._impossible_s.get(quantity, -1.0)
        self._impossible_s[quantity] = time_s
        good_s = self.series[quantity].times
        return bool(good_s) and good_s[-1] > previous_s

    def _fault(self, quantity: str, time_s: float) -> None:
        faults = self._faults[quantity]
        faults.add(max([time_s, *faults.times[-1:]]), 0.0)
        self._interrupted.add(quantity)
