"""What a reading can be compared with: the rest of its own test. `doubts.py` draws the conclusions.

Where CO2 or O2 is measured, it shows how much of the sample is air. Where neither is, only a change can: air thins CO
and HC at once, within seconds, and in the same proportion. An engine that warms up and a catalyst that lights off are
slower, and are over when preconditioning ends. So a reading is compared with the levels since the end of
preconditioning, and with those before any sudden fall.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise, product
from statistics import fmean, linear_regression, median

from .history import ANALYSED, GASES, History, Level, Values
from .holds import Phase
from .profile import Doubts, IdleGasProfile
from .samples import Sample

AIR_O2_PERCENT = 20.9
KEPT_S = 360.0  # the single readings of this long are kept, which is the whole of an ordinary test

_LOOKED_BACK_S = 90.0  # for the analyser's noise
_CREEPS_S = 2.0
_AIR_CARBON_PERCENT = 1.0  # CO and CO2 together
_AIR_LEAST_O2_PERCENT = 19.5
_LEFT_IN_AIR = {"co_percent": 0.04, "hc_ppm": 0.25}  # of the level before; HC clings to the hose
_LEFT_OF_FAINT = 0.15
_LEFT_SOON_AFTER = 0.3  # of the level before, `sudden_s` after the probe fell out
_LAST_SECONDS_S = 3.0  # of preconditioning, whose levels stand for the warm engine at raised idle
_STEADY_RATIO = 1.15
_NOISE = {"co_percent": 0.01, "hc_ppm": 1.5}  # of a level: about a display's last digit
_LIKE_RATIO = 1.2  # between the proportions in which CO and HC fell
_FEWEST_FLICKERS = 5
_SIGNIFICANT_SLOPE = 2.0  # in its standard errors


@dataclass(frozen=True)
class Evidence:
    sample: Sample
    history: History
    profile: IdleGasProfile
    has_catalyst: bool  # or may have, if the class is not known
    held_since_s: float  # when the engine came to this speed

    @property
    def settings(self) -> Doubts:
        return self.profile.doubts

    @cached_property
    def values(self) -> Values:
        return {quantity: each.midpoint for quantity, each in self.sample.extremes.items()}

    @cached_property
    def levels(self) -> list[Level]:
        """Those before the reading."""
        return self.history.levels(self.sample.start_s or 0.0)

    # Air in the sample, by CO2 or O2.

    @property
    def measures_air(self) -> bool:
        return "co2_percent" in self.values or "o2_percent" in self.values

    def exhaust_percent(self, values: Values) -> float:
        """CO and CO2 together. With O2 alone, it is what so much air would leave of them."""
        if "co2_percent" in values:
            return values["co_percent"] + values["co2_percent"]
        return self.settings.undiluted_percent * (1 - values.get("o2_percent", AIR_O2_PERCENT) / AIR_O2_PERCENT)

    def richest_exhaust_percent(self) -> float:
        if "co2_percent" in self.values:
            held = [level.least for level in self.levels if "co2_percent" in level.least]
        else:
            held = [level.most for level in self.levels if "o2_percent" in level.most]
        return max(map(self.exhaust_percent, held), default=0.0)

    def clean_air(self) -> list[Level]:
        """The last levels that the analyser showed before exhaust first reached it."""
        found: list[Level] = []
        for level in self.levels:
            if not self._is_clean_air(level):
                return found[-int(self.profile.timing.interval_s) :] if self._is_first_exhaust(level) else []
            found.append(level)
        return []

    def _is_clean_air(self, level: Level) -> bool:
        if "co2_percent" in level.most:
            return level.most["co2_percent"] < _AIR_CARBON_PERCENT
        if "o2_percent" in level.least:
            return level.least["o2_percent"] > _AIR_LEAST_O2_PERCENT
        return level.most["co_percent"] <= self.settings.air["co_percent"]

    def _is_first_exhaust(self, level: Level) -> bool:
        """By CO alone, what came before was air only if this engine gives CO at idle, and it came without delay."""
        at_idle = [each.least for each in self.levels if each.settled_at is Phase.IDLE]
        at_idle += [self.values] if self.sample.phase is Phase.IDLE else []
        gives_co = any(each["co_percent"] > 2 * self.settings.air["co_percent"] for each in at_idle)
        return self.measures_air or (gives_co and level.settled_at is not Phase.RAISED)

    # Air in the sample, by CO and HC alone.

    def looks_like_air(self) -> bool:
        return is_air(self.values, self.settings)

    def lost_exhaust(self) -> list[Level]:
        """The levels of exhaust beside which this reading is only air, and which no catalyst explains away."""
        earlier = self._since_preconditioning + self._before_probe_fell() if self.has_catalyst else self.levels
        return [each for each in earlier if self._is_air_beside(each.least)]

    def thinning(self) -> float | None:
        """The greatest factor by which CO and HC fell together at one speed, if that is more than an engine wanders."""
        falls = [
            (before, after.least)
            for before, after in self._sudden_changes
            if before.settled_at and before.settled_at is after.settled_at
        ]
        # A fall may take longer than `sudden_s` to end, so what it fell from is compared with all that follows too.
        least = 1 / _LEFT_SOON_AFTER if self.has_catalyst else 1.0  # a catalyst that lights off is slower
        fell_from = [before for before, after in falls if self._common_factor(before, after) > least]
        falls += [
            (before, after.least)
            for before, after in product(fell_from, self.levels)
            if after.time_s > before.time_s and after.settled_at is before.settled_at
        ]
        earlier = fell_from + self._since_preconditioning
        falls += [(level, self.values) for level in earlier if level.settled_at is self.sample.phase]
        factor = max((self._common_factor(before, after) for before, after in falls), default=1.0)
        return factor if 100 * (1 - 1 / factor) > self.settings.slipped_percent else None

    def idled_on_air_since(self, exhaust: Level) -> bool:
        """Whether idle, too, has read like air since this level of exhaust."""
        later = [level for level in self.levels if level.time_s > exhaust.time_s]
        at_idle = [level for level in later if level.settled_at is Phase.IDLE]
        return bool(at_idle) and all(is_air(level.least, self.settings) for level in at_idle)

    def shows_exhaust(self, values: Values) -> bool:
        return any(values[gas] >= self.settings.exhaust[gas] for gas in GASES)

    def _is_air_beside(self, earlier: Values) -> bool:
        if not self.shows_exhaust(earlier):  # from a faint level, both gases must all but vanish
            faint = all(earlier[gas] > self.settings.air[gas] for gas in GASES)
            return faint and all(self.values[gas] <= _LEFT_OF_FAINT * earlier[gas] for gas in GASES)
        gone = {gas: self.values[gas] <= max(self.settings.air[gas], _LEFT_IN_AIR[gas] * earlier[gas]) for gas in GASES}
        co_tells_alone = _LEFT_IN_AIR["co_percent"] * earlier["co_percent"] >= self.settings.air["co_percent"]
        return gone["co_percent"] and (gone["hc_ppm"] or co_tells_alone)

    @cached_property
    def _since_preconditioning(self) -> list[Level]:
        return [level for level in self.levels if level.time_s >= self.history.preconditioned_s - _LAST_SECONDS_S]

    @cached_property
    def _sudden_changes(self) -> list[tuple[Level, Level]]:
        """Each steady level that was followed by a much lower one, with the level `sudden_s` later."""
        levels = self.levels
        times = [level.time_s for level in levels]
        kept = 1 - self.settings.slipped_percent / 100
        found = []
        for level in levels:
            earlier = levels[bisect_left(times, level.time_s - self.settings.sudden_s)]
            later = levels[min(len(levels) - 1, bisect_left(times, level.time_s + self.settings.sudden_s))]
            gas = self._leading_gas(level.least)
            if later.least[gas] < kept * level.least[gas] and earlier.least[gas] <= _STEADY_RATIO * level.least[gas]:
                found.append((level, later))
        return found

    def _leading_gas(self, values: Values) -> str:
        return "co_percent" if values["co_percent"] >= self.settings.exhaust["co_percent"] else "hc_ppm"

    def _before_probe_fell(self) -> list[Level]:
        """The levels that fell suddenly to a fraction, unless exhaust was seen again afterwards."""
        seen_again_s = -math.inf
        for earlier, level in pairwise(self.levels):
            if self.shows_exhaust(level.least) and not self.shows_exhaust(earlier.least):
                seen_again_s = level.time_s
        return [
            before
            for before, after in self._sudden_changes
            if before.time_s >= seen_again_s
            and after.least[gas := self._leading_gas(before.least)] <= _LEFT_SOON_AFTER * before.least[gas]
        ]

    def _common_factor(self, before: Level, after: Values) -> float:
        """By how much CO and HC both fell from a steady level, or 1 if they did not fall alike."""
        for gas in GASES:
            steady = before.most[gas] <= _STEADY_RATIO * before.least[gas] + _NOISE[gas]
            fell = _STEADY_RATIO * after[gas] + _NOISE[gas] < before.least[gas]
            if not (steady and fell):
                return 1.0
        # A gas that has sunk into its noise shows only that it fell far, so the other must give the factor.
        clear = [gas for gas in GASES if after[gas] > _NOISE[gas]]
        if not any(before.least[gas] > self.settings.air[gas] for gas in clear):
            return 1.0
        at_least = max(before.least[gas] / (max(0.0, after[gas]) + _NOISE[gas]) for gas in GASES)
        at_most = min(before.most[gas] / (after[gas] - _NOISE[gas]) for gas in clear)
        alike = at_least <= _LIKE_RATIO * at_most
        return max(before.most[gas] / after[gas] for gas in clear) if alike else 1.0

    # Whether the analyser is alive.

    def still_since_s(self, quantity: str) -> float:
        """When the quantity came to its present value."""
        series = self.history.channels.series[quantity]
        index = len(series.values) - 1
        while index and series.values[index - 1] == series.values[-1]:
            index -= 1
        return series.times[index]

    def is_still(self, quantity: str) -> bool:
        """Whether not even its last digit moved during the reading."""
        series = self.history.channels.series[quantity]
        return len(set(series.between(self.sample.start_s or 0.0, math.inf))) == 1

    def went_still(self, quantity: str) -> bool:
        """Whether it stands still at a level where, until then, its noise was more than a digit."""
        if not self.is_still(quantity) or self.values[quantity] <= self.settings.air.get(quantity, 0.0):
            return False
        since_s = self.still_since_s(quantity)
        before = self.history.channels.series[quantity].between(since_s - _LOOKED_BACK_S, since_s)
        return _flickers(before) >= _FEWEST_FLICKERS and self.values[quantity] >= median(before) / 2

    def all_went_still(self) -> bool:
        """Whether every gas stands still, and one of them, which may be CO2 or O2, has lost its noise to do so."""
        return all(map(self.is_still, self._analysed)) and any(map(self.went_still, self._analysed))

    def crept_to_rest(self, quantity: str) -> bool:
        """Whether it slowed down before it stood still. At the end of a range, a gas stops while it is rising fast."""
        series = self.history.channels.series[quantity]
        earlier = series.between(-math.inf, self.still_since_s(quantity) - _CREEPS_S)
        drift = self.profile.stable.drift.get(quantity)
        return bool(earlier and drift and drift.holds([earlier[-1], self.values[quantity]]))

    def dropped_at_once(self, quantity: str) -> bool:
        """Whether it fell from exhaust to its present value between two readings, which no gas in a cell can do.

        Behind a catalyst, a fall at a change of speed is not counted: a sparse log shows an honest one just so.
        """
        since_s = self.still_since_s(quantity)
        before = self.history.channels.series[quantity].between(since_s - _CREEPS_S, since_s)[:-1]
        if not before or before[-1] < self.settings.exhaust[quantity]:
            return False
        then = next((level for level in self.history.levels(math.inf) if level.time_s >= since_s), None)
        return not self.has_catalyst or (then is not None and then.settled_at is not None)

    def noise_died(self) -> bool:
        """Whether every gas stands still, though one was noisy before."""
        series = self.history.channels.series
        noisy = (_flickers(series[gas].between(self._looked_back_s, math.inf)) for gas in self._analysed)
        return all(map(self.is_still, self._analysed)) and max(noisy) >= _FEWEST_FLICKERS

    def ignored_the_speed(self) -> bool:
        """Whether no gas has moved a digit since the engine came to this speed."""
        return all(self.is_still(gas) and self.still_since_s(gas) < self.held_since_s for gas in self._analysed)

    def others_moved_since(self, quantity: str) -> bool:
        since_s = self.still_since_s(quantity)
        return any(self.still_since_s(gas) > since_s + 1.0 for gas in self._analysed if gas != quantity)

    def is_highest_yet(self, quantity: str) -> bool:
        return all(level.most[quantity] <= self.values[quantity] for level in self.levels)

    @property
    def _analysed(self) -> list[str]:
        return [quantity for quantity in ANALYSED if quantity in self.values]

    @property
    def _looked_back_s(self) -> float:
        return (self.sample.end_s or 0.0) - _LOOKED_BACK_S

    # Whether it has arrived.

    def still_to_go(self, quantity: str) -> float:
        """How far the slowest analyser would go on from a reading with this slope; 0 if the slope may be noise."""
        end_s = self.sample.end_s or 0.0
        timing = self.profile.timing
        start_s = max(self.held_since_s + timing.settle_s, end_s - 2 * timing.interval_s)
        series = self.history.channels.series[quantity]
        lowest, highest, _ = self.sample.extremes[quantity]
        reach = highest - lowest + self.profile.stable.drift[quantity].width_at(highest)  # a wild row lies beyond it
        kept = [i for i in series.indices(start_s, end_s) if lowest - reach <= series.values[i] <= highest + reach]
        slope = _significant_slope([series.times[i] for i in kept], [series.values[i] for i in kept])
        return slope * self.settings.slowest_response_s


def is_air(values: Values, settings: Doubts) -> bool:
    return all(values[gas] <= settings.air[gas] for gas in GASES)


def _flickers(values: Sequence[float]) -> int:
    """How often the values turned back by more than their smallest step."""
    steps = [later - earlier for earlier, later in pairwise(value for value, _ in groupby(values))]
    digit = min(map(abs, steps), default=0.0)
    return sum(one * other < 0 and max(abs(one), abs(other)) > 1.5 * digit for one, other in pairwise(steps))


def _significant_slope(times: Sequence[float], values: Sequence[float]) -> float:
    if len(set(times)) < 3 or len(set(values)) < 3:  # two values are a flicker of the last digit
        return 0.0
    slope, intercept = linear_regression(times, values)
    middle_s = fmean(times)
    squares = sum((value - intercept - slope * time_s) ** 2 for time_s, value in zip(times, values, strict=True))
    error = math.sqrt(squares / (len(times) - 2) / sum((time_s - middle_s) ** 2 for time_s in times))
    return slope if abs(slope) > _SIGNIFICANT_SLOPE * error else 0.0
