"""What a reading can be compared with: the rest of its own test. `doubts.py` draws the conclusions,
and `movement.py` tells whether the analyser is alive.

Where CO2 or O2 is measured, it shows how much of the sample is air. Where neither is, only a change can: air thins CO
and HC at once, within seconds, and in the same proportion. An engine that warms up and a catalyst that lights off are
slower, and are over when preconditioning ends. So a reading is compared with the levels since the end of
preconditioning, and with those before any sudden fall.
"""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, product
from statistics import median

from ...metrology.decisions import at_most
from .history import GASES, History, Level, Values
from .holds import Phase
from .profile import Doubts, IdleGasProfile
from .samples import Sample

AIR_O2_PERCENT = 20.9
AIR_LEAST_O2_PERCENT = 19.5
KEPT_S = 360.0  # the single readings of this long are kept, which is the whole of an ordinary test

_LEVELS_SLACK_S = 0.5  # levels come about once a second
_AIR_CARBON_PERCENT = 1.0  # CO and CO2 together
_LEFT_IN_AIR = {"co_percent": 0.04, "hc_ppm": 0.25}  # of the level before; HC clings to the hose
_LEFT_OF_FAINT = 0.15
_LEFT_SOON_AFTER = 0.3  # of the level before, `sudden_s` after the probe fell out
_LAST_SECONDS_S = 3.0  # of preconditioning, whose levels stand for the warm engine at raised idle
STEADY_RATIO = 1.15
_NOISE = {"co_percent": 0.01, "hc_ppm": 1.5}  # of a level: about a display's last digit
_LIKE_RATIO = 1.2  # between the proportions in which CO and HC fell
_RICH_GAIN = 0.3  # a rich mixture adds this part of its CO to the sum of CO and CO2


@dataclass(frozen=True)
class Evidence:
    sample: Sample
    history: History
    profile: IdleGasProfile
    has_catalyst: bool  # or may have, if the class is not known
    held_since_s: float  # when the engine came to this speed
    fuel_percent: float | None = None  # CO and CO2 of the fuel's undiluted exhaust, if the class names the fuel
    zero: Values = field(default_factory=dict)  # it is taken off the reading and the levels

    @property
    def settings(self) -> Doubts:
        return self.profile.doubts

    @cached_property
    def values(self) -> Values:
        return self._less_zero({quantity: each.midpoint for quantity, each in self.sample.extremes.items()})

    @cached_property
    def levels(self) -> list[Level]:
        """Those before the reading."""
        levels = self.history.levels(self.sample.start_s or 0.0)
        if not self.zero:
            return levels
        return [each._replace(least=self._less_zero(each.least), most=self._less_zero(each.most)) for each in levels]

    def _less_zero(self, values: Values) -> Values:
        return {quantity: value - self.zero.get(quantity, 0.0) for quantity, value in values.items()}

    # Air in the sample, by CO2 or O2.

    @property
    def measures_air(self) -> bool:
        return "co2_percent" in self.values or "o2_percent" in self.values

    def exhaust_percent(self, values: Values) -> float:
        """CO and CO2 together. With O2 alone, it is what so much air would leave of them."""
        if "co2_percent" in values:
            return values["co_percent"] + values["co2_percent"]
        return self.settings.undiluted_percent * (1 - values.get("o2_percent", AIR_O2_PERCENT) / AIR_O2_PERCENT)

    def thin_under_percent(self) -> float:
        if self.fuel_percent is None or "co2_percent" not in self.values:
            return self.settings.thin_under_percent
        return self.fuel_percent * (1 - self.settings.exhaust_fell_percent / 100)

    def undiluted_percent(self) -> float:
        """What `exhaust_percent` would be with no air in the sample."""
        if self.fuel_percent is None or "co2_percent" not in self.values:
            return self.settings.undiluted_percent
        return max(self.fuel_percent + _RICH_GAIN * self.values["co_percent"], self.richest_exhaust_percent())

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
            return level.least["o2_percent"] > AIR_LEAST_O2_PERCENT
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
        lost = [each for each in earlier if self._is_air_beside(each.least)]
        if self.zero or not (zero := self._own_air()):
            return lost
        # The log may have begun in the exhaust of a good catalyst, so there only this speed's own levels tell.
        more = replace(self, zero=zero).lost_exhaust()
        lost += [each for each in more if not self.has_catalyst or each.settled_at is self.sample.phase]
        times = {each.time_s for each in lost}
        return [each for each in self.levels if each.time_s in times]

    def _own_air(self) -> Values:
        """What the analyser showed first, if that may be air with a small offset, and the reading is back at it."""
        if not self.levels:
            return {}
        first = self.levels[0].least
        back = all(abs(self.values[gas] - first[gas]) <= self.settings.air[gas] / 2 for gas in GASES)
        may_be_air = first["co_percent"] < self.settings.exhaust["co_percent"] and (
            first["hc_ppm"] < self.settings.exhaust["hc_ppm"] or first["co_percent"] <= self.settings.air["co_percent"]
        )
        return first if back and may_be_air else {}

    def thinning(self) -> float | None:
        """The greatest factor by which CO and HC fell together at one speed, if that is more than an engine wanders."""
        falls = [
            (before, after.least)
            for before, after in self._sudden_changes
            if before.settled_at and before.settled_at is after.settled_at and not self._may_be_light_off(before)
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

    def _may_be_light_off(self, before: Level) -> bool:
        """A slip makes half of its whole fall in half of `sudden_s`. A catalyst that lights off never falls so fast."""
        if not self.has_catalyst or before.time_s > self.history.preconditioned_s:
            return False
        gas = "co_percent" if before.least["co_percent"] > self.settings.air["co_percent"] else "hc_ppm"
        from_s = before.time_s - self.settings.sudden_s / 2
        fall = [each for each in self.levels if from_s <= each.time_s <= self.history.preconditioned_s]
        times = [each.time_s for each in fall]
        values = [each.least[gas] for each in fall]
        steepest = max(
            value - values[bisect_right(times, time_s + self.settings.sudden_s / 2 + _LEVELS_SLACK_S) - 1]
            for time_s, value in zip(times, values, strict=True)
        )
        floor = median(value for value in values if value <= min(values) + 2 * _NOISE[gas])
        return steepest < (values[0] - floor) / 2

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
            if later.least[gas] < kept * level.least[gas] and earlier.least[gas] <= STEADY_RATIO * level.least[gas]:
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
            steady = before.most[gas] <= STEADY_RATIO * before.least[gas] + _NOISE[gas]
            fell = STEADY_RATIO * after[gas] + _NOISE[gas] < before.least[gas]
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


def is_air(values: Values, settings: Doubts) -> bool:
    return all(values[gas] <= settings.air[gas] for gas in GASES)


def is_nothing(values: Values, gas: str, settings: Doubts) -> bool:
    """Further below zero, it is the zero that is wrong."""
    return -settings.zero_within[gas] <= values[gas] and at_most(values[gas], settings.nothing[gas])


def lacks_a_gas(values: Values, gas: str, settings: Doubts) -> bool:
    """Whether this gas reads nothing while the other shows exhaust. Only a catalyst can do that."""
    others = any(values[other] >= settings.exhaust[other] for other in GASES)
    return others and is_nothing(values, gas, settings)
