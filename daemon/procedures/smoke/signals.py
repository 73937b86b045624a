"""The recent readings of a smoke test, and what they show within one cycle's window."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median

from ....config.notices import Notice
from ....drivers.readings import CONDITION, Reading, Status
from ...metrology.decisions import at_most
from ...metrology.dynamics import peak_change
from ...metrology.filters import USUAL_RESPONSE_S
from ...metrology.opacity import k_from_n, n_from_k
from ..meters import TROUBLE, Facts
from ..series import Series
from .cycles import LeadIn, Peak, Shape, Span
from .shapes import dropout_times, lead_in_of, lowest_lasting, noise_of, shape_of, wild_times

TOP_OPACITY = 99.9  # %; meters show no more, and K is infinite at 100
_AGREES_WITHIN = 1.0  # % of opacity; more than the rounding of any meter's display
_MOST_TOLERANCE = 0.99  # of the response time, which cannot be less than nothing
_LONG_LOSS_S = 0.1  # from a meter that is read slowly, a single lost reading is a gap
_SLOPE_OVER_S = 0.09  # the readings that give a slope are this far apart, or the display's last digit would swamp it
_HIDDEN_OVER_PER_M = 0.01  # a display's last digit
_STAIR_PER_M, _FEWEST_STAIRS = 0.03, 3  # more than a flicker of the last digit, and than one step up and down
_MEASURED = ("k", "n", "rpm", "gas_c")
_FULL_DISPLAY_PER_M = 9.99  # where a display of three digits stops
_SPEED_GAP_INTERVALS = 8  # OBD replies come unevenly
_SLOWEST_SPEED_S = 0.75  # twice a second, unevenly


def peak_of(k: float | None, n: float | None, facts: Facts) -> Peak:
    """A peak from K, N or both. At the top of the meter's range it is a lower bound, and still finite."""
    opacity = n_from_k(k or 0.0, facts.path_m) if n is None else n
    saturated = round(opacity, 1) >= min(TOP_OPACITY, facts.range.get("n", math.inf))
    saturated |= k is not None and (k >= facts.range["k"] if "k" in facts.range else k == _FULL_DISPLAY_PER_M)
    n = None if n is None else min(n, TOP_OPACITY)
    return Peak(k_from_n(n or 0.0, facts.path_m) if k is None else k, n, k is not None, saturated)


def k_of_other_opacity(peak: Peak, facts: Facts) -> float | None:
    """The K that the peak's N stands for, if its K and N cannot be of the same smoke."""
    if peak.n is None or peak.saturated or abs(peak.n - n_from_k(peak.k, facts.path_m)) <= _AGREES_WITHIN:
        return None
    return k_from_n(peak.n, facts.path_m)


def peak_warnings(peak: Peak, facts: Facts) -> Iterator[Notice]:
    """A peak's K and N cannot be of the same smoke, or its top may have passed unread."""
    if k_of_other_opacity(peak, facts) is not None:
        yield Notice("k_and_n_disagree", k=peak.k, n=peak.n)
    if peak.hidden_per_m:
        yield Notice("peak_in_gap", k=round(peak.k, 2), most=round(peak.k + peak.hidden_per_m, 2))
    if peak.refresh_s:
        yield Notice("refreshed_slowly", interval_s=round(peak.refresh_s, 1))


doubts = peak_warnings  # its name in 0.1.1


class Signals:
    def __init__(self, facts: Facts, gap_over_s: float, speed_gap_over_s: float = 0.0) -> None:
        self._facts = facts
        self._gap_over_s = gap_over_s
        self._most_speed_gap_s = max(gap_over_s, speed_gap_over_s)
        self._wild_speeds = Series()
        self.lowest_per_m = math.inf  # that the meter has shown for a second, since the test began
        self._lowest_noted_s = -math.inf
        self.series = {quantity: Series() for quantity in _MEASURED}
        self._overloads = Series()
        self._troubles = {code: Series() for code in TROUBLE.values()}

    @property
    def smoke(self) -> Series:
        """K, or N from a meter that gives no K."""
        return self.series["k"] or self.series["n"]

    def as_k(self, value: float) -> float:
        """A value of `smoke`, in 1/m."""
        return value if self.series["k"] else k_from_n(min(value, TOP_OPACITY), self._facts.path_m)

    def add(self, reading: Reading) -> bool:
        """Whether it is a good reading of a quantity that cycles are measured by."""
        quantity, status = reading.quantity, reading.status
        series = self.series.get(quantity)
        if status is not Status.OK:
            if status in TROUBLE:
                if quantity == "rpm" and status is Status.OUT_OF_RANGE:  # a glitch, which loses no smoke
                    self._wild_speeds.add(reading.time_s, 1.0)
                elif quantity in ("k", "n", "rpm", CONDITION):
                    self._troubles[TROUBLE[status]].add(reading.time_s, 1.0)
                return False
            if status is Status.OVERLOAD and quantity in ("k", "n"):
                self._overloads.add(reading.time_s, 1.0)
        if series is None:
            return False
        series.add(reading.time_s, reading.value)
        return True

    def _note_lowest(self, until_s: float) -> None:
        """Bring `lowest_per_m` up to date."""
        smoke = self.smoke.part(self._lowest_noted_s, until_s)
        self._lowest_noted_s = max(self._lowest_noted_s, until_s)
        if smoke and self.as_k(min(smoke.values)) < self.lowest_per_m - _HIDDEN_OVER_PER_M:
            lasting = lowest_lasting(smoke)
            self.lowest_per_m = min(self.lowest_per_m, self.as_k(lasting) if lasting < math.inf else lasting)

    def forget_before(self, time_s: float) -> None:
        self._note_lowest(time_s)
        for series in (*self.series.values(), *self._troubles.values(), self._overloads, self._wild_speeds):
            series.forget_before(time_s)

    def drop_wild_rows(self, since_s: float) -> list[float]:
        """Leave out the lone readings that no smoke can have made, and give their values in 1/m."""
        dropped: dict[float, float] = {}
        for quantity in ("n", "k"):
            smoke = self._in_per_m(quantity, since_s, math.inf)
            by_time = dict(zip(smoke.times, smoke.values, strict=True))
            zeros = dropout_times(smoke)
            if zeros:
                smoke.drop(zeros)
            if wild := zeros | wild_times(smoke, noise_of(smoke.values)):
                dropped |= {time_s: by_time[time_s] for time_s in wild}
                self.series[quantity].drop(wild)
                self._overloads.drop(wild)
        return list(dropped.values())

    def shape(self, span: Span, since_s: float, start_s: float) -> Shape:
        """The smoke from `since_s` on, for a window that opens at `start_s` and holds a reading."""
        smoke = self._in_per_m("k" if self.series["k"] else "n", since_s, span.end_s)
        gas_c = max((each for each in self.series["gas_c"].between(start_s, span.end_s) if each != 0xFF), default=None)
        self._note_lowest(span.end_s)
        shape = shape_of(smoke, span.press_s, start_s, noise_of(smoke.values))
        return replace(shape, gas_c=gas_c, lowest_per_m=min(self.lowest_per_m, shape.baseline_per_m))

    def lead_in(self, until_s: float) -> LeadIn:
        return lead_in_of(self._in_per_m("k" if self.series["k"] else "n", -math.inf, until_s))

    def _in_per_m(self, quantity: str, start_s: float, end_s: float) -> Series:
        part = self.series[quantity].part(start_s, end_s)
        if quantity == "n":
            path_m = self._facts.path_m
            part.values = [-math.log(1 - (n if n < TOP_OPACITY else TOP_OPACITY) / 100) / path_m for n in part.values]
        return part

    def peak(self, start_s: float, end_s: float) -> Peak | None:
        if (highest := self.smoke.peak(start_s, end_s)) is None:
            return None
        time_s, value = highest
        if self.series["k"]:
            whole_n = at_most(self.series["n"].longest_gap_s(start_s, end_s), self._gap_over_s)
            peak = peak_of(
                value, max(self.series["n"].between(start_s, end_s), default=None) if whole_n else None, self._facts
            )
        else:
            peak = peak_of(None, value, self._facts)
        saturated = peak.saturated or bool(self._overloads.between(start_s, end_s))
        return replace(peak, time_s=time_s, saturated=saturated, missed_per_m=self._missed_per_m(time_s))

    def response_per_m(self, start_s: float, end_s: float, response_s: float = USUAL_RESPONSE_S) -> float:
        """How far the window's peak moves when the meter's response time crosses its declared tolerance."""
        tolerance_s, smoke = self._facts.response_tolerance_s, self.smoke
        if tolerance_s is None:
            return 0.0
        trace = [(smoke.times[i], self.as_k(smoke.values[i])) for i in smoke.indices(start_s, end_s)]
        return peak_change(trace, response_s, min(tolerance_s, _MOST_TOLERANCE * response_s)) if len(trace) > 1 else 0.0

    def too_slow(self, *, by_speed: bool) -> Notice | None:
        """Why every cycle has a gap, if that is the rate of the readings."""
        if not at_most(interval_s := self.smoke.interval_s(), self._gap_over_s):
            return Notice("sampled_too_slowly", interval_s=round(interval_s, 2), most_s=self._gap_over_s)
        if by_speed and (interval_s := self.series["rpm"].interval_s()) > max(_SLOWEST_SPEED_S, self._gap_over_s):
            return Notice("speed_sampled_too_slowly", interval_s=round(interval_s, 2), most_s=self._gap_over_s)
        return None

    def _missed_per_m(self, peak_s: float) -> float:
        """A parabola through three samples tops the middle one by at most an eighth of their second difference."""
        index = self.smoke.indices(peak_s, peak_s).start
        if not 0 < index < len(self.smoke.times) - 1:
            return 0.0
        before, top, after = map(self.as_k, self.smoke.values[index - 1 : index + 2])
        return max(0.0, 2 * top - before - after) / 8

    def hidden_per_m(self, start_s: float, end_s: float, peak_k: float, lost_over_intervals: float) -> float:
        """How far the smoke may have stood above the window's peak where readings were lost. It bounds an error, and
        is never taken for a reading."""
        times, span = self.smoke.times, self.smoke.indices(start_s, end_s)
        intervals = {index: times[index + 1] - times[index] for index in span[:-1]}
        usual_s = median(intervals.values()) if intervals else math.inf
        lost_over_s = min(lost_over_intervals * usual_s, usual_s + max(usual_s / 2, _LONG_LOSS_S))
        highest = max((self._highest_after(i) for i, gap_s in intervals.items() if gap_s > lost_over_s), default=0.0)
        return highest - peak_k if highest - peak_k > _HIDDEN_OVER_PER_M else 0.0

    def slow_refresh_s(self, start_s: float, end_s: float) -> float | None:
        """The time between changes of a puff that rises and falls in stairs: its source was slower than its log."""
        smoke = self.smoke
        changes = [i for i in smoke.indices(start_s, end_s)[1:] if smoke.values[i] != smoke.values[i - 1]]
        steps = [abs(self.as_k(smoke.values[i]) - self.as_k(smoke.values[i - 1])) for i in changes]
        if sum(step > _STAIR_PER_M for step in steps) < _FEWEST_STAIRS:
            return None
        shortest_s = min(smoke.times[later] - smoke.times[earlier] for earlier, later in pairwise(changes))
        return None if at_most(shortest_s, self._gap_over_s) else shortest_s

    def _highest_after(self, index: int) -> float:
        """A puff's top is concave, so it lies under the line that rises into a gap and the one that falls out of it."""
        smoke = self.smoke
        from_s, to_s = smoke.times[index : index + 2]
        earlier = max(0, smoke.indices(-math.inf, from_s - _SLOPE_OVER_S).stop - 1)
        later = min(len(smoke.times) - 1, smoke.indices(to_s + _SLOPE_OVER_S, math.inf).start)
        before, first, last, after = (self.as_k(smoke.values[i]) for i in (earlier, index, index + 1, later))
        if before >= first or after >= last:
            return max(first, last)
        rising, falling = (
            (first - before) / (from_s - smoke.times[earlier]),
            (last - after) / (smoke.times[later] - to_s),
        )
        return (first * falling + last * rising + rising * falling * (to_s - from_s)) / (rising + falling)

    def faults(self, span: Span, from_s: float | None = None) -> Iterator[Notice]:
        """What was lost or faulty, from `from_s` or the press to the end of the window."""
        from_s = span.press_s if from_s is None else from_s
        gap_s = self.smoke.longest_gap_s(from_s, span.end_s)
        if not at_most(gap_s, self._gap_over_s) or not self.smoke.indices(from_s, span.end_s):
            yield Notice("smoke_gap", gap_s=round(gap_s, 2), most_s=self._gap_over_s)
        if span.pedal:
            gap_s, most_s = self.speed_gap_s(span.press_s, span.end_s)
            if at_most(gap_s, most_s):  # a sensor that answers may still say nothing believable
                gap_s, most_s = span.pedal.blind_s, self._most_speed_gap_s
            if not at_most(gap_s, most_s):
                yield Notice("speed_gap", gap_s=round(gap_s, 2), most_s=most_s)
        for code, series in self._troubles.items():
            if series.indices(from_s, span.end_s):
                yield Notice(code)

    def speed_gap_s(self, start_s: float, end_s: float) -> tuple[float, float]:
        """The longest time for which the speed sensor sent nothing, and what is allowed of one as slow as this."""
        heard = self.series["rpm"].part(start_s - self._most_speed_gap_s, end_s + self._most_speed_gap_s)
        heard.times = sorted([*heard.times, *self._wild_speeds.part(start_s, end_s).times])
        gap_s = heard.longest_gap_s(start_s, end_s)
        if gap_s <= self._gap_over_s or (usual_s := heard.interval_s()) > _SLOWEST_SPEED_S:
            return gap_s, self._gap_over_s
        return gap_s, round(min(self._most_speed_gap_s, max(self._gap_over_s, _SPEED_GAP_INTERVALS * usual_s)), 2)
