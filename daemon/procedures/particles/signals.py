"""What the counter showed: the mean of a phase, and whether anything voids it."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import fmean, median

from ....config.notices import Notice
from ..base import Setup
from ..channels import Channels
from ..screening import is_all_nines, is_round
from . import COUNT, COUNTER
from .doubts import is_like, may_be_air
from .evidence import Evidence, Level, Phase
from .idling import Idling
from .profile import ParticlesProfile
from .steadiness import steady_mean

_INSTANT_S = 1e-6
_DISPLAY_STEPS = (1000.0, 100.0, 10.0, 1.0)


class Signals:
    """A window holds its start, but not its end, so that no reading counts in two phases."""

    def __init__(self, channels: Channels, setup: Setup[ParticlesProfile]) -> None:
        self.evidence = Evidence()
        self.idling = Idling(channels, setup)
        self.series = channels.series[COUNT]
        self._channels = channels
        self._profile = setup.profile
        self._thresholds = setup.profile.doubts
        self._resolution = setup.meter(COUNTER).facts.resolution.get(COUNT)
        self._calm_from_s = -math.inf  # the puff of a start or a rise in speed has passed by then

    def level(self, start_s: float, end_s: float) -> float | None:
        values = self.series.between(start_s, end_s - _INSTANT_S)
        return median(values) if values else None

    def blocks(self, start_s: float, end_s: float) -> Iterator[tuple[float, float, float]]:
        """Yield the start, the end and the median of each few seconds that have readings."""
        times = self.series.times
        level_s = self._thresholds.level_s
        index = bisect_left(times, start_s)
        while index < len(times) and (until_s := times[index] + level_s) <= end_s:
            following = max(index + 1, bisect_left(times, until_s))
            yield times[index], until_s, median(self.series.values[index:following])
            index = following

    def note_levels(self, start_s: float, end_s: float, *, settling: bool) -> None:
        """Add the levels of a window to the evidence, but for the puff of a start or a rise in speed."""
        self.evidence.levels += self._levels(start_s, end_s, settling=settling)

    def expect_puff(self, from_s: float) -> None:
        """The engine has started or its speed has risen, so the count may take the settling time to come down."""
        self._calm_from_s = from_s + self._profile.timing.settle_s

    def phase(self, start_s: float, end_s: float) -> Phase:
        """Measure a phase, or as much of one as has passed."""
        part = self.series.part(start_s, end_s - _INSTANT_S)
        rpm = self.idling.rpm(start_s, end_s)
        gap_over_s = self._profile.timing.gap_over_s
        if not part or not self._channels.is_valid(COUNT, start_s, end_s, gap_over_s):
            lost = Notice("particles.readings_lost", seconds=gap_over_s)
            return Phase(None, faults=[lost], start_s=start_s, end_s=end_s, rpm=rpm)
        still = self._stood_still_at(part.times, part.values)
        overloaded = self._channels.overloads[COUNT].between(start_s, end_s - _INSTANT_S)
        at_top = still is not None and (still in overloaded or self._is_flat_top(still, part.values))
        fault = self.idling.fault(start_s, end_s) or self._probe_out(start_s, end_s)
        if still is not None and not at_top:
            fault = fault or Notice("particles.frozen", count=still)
        return Phase(
            fmean(part.values),
            saturated=at_top or bool(overloaded),
            faults=[fault] if fault else [],
            start_s=start_s,
            end_s=end_s,
            rpm=rpm,
            last_level=self.level(max(start_s, end_s - self._thresholds.level_s), end_s),
            without_wild=steady_mean(part.values, self._thresholds),
        )

    def warnings(self) -> Iterator[Notice]:
        if self.evidence.phases and self.evidence.room is None:
            yield Notice("particles.room_not_measured")
        if self.evidence.phases and not self.idling.measured:
            yield Notice("particles.speed_not_measured")

    def _levels(self, start_s: float, end_s: float, *, settling: bool) -> Iterator[Level]:
        """A puff keeps falling once it has reached the counter. So a count that holds after one is the idle's own."""
        after_puff: list[float] = []
        for from_s, until_s, count in self.blocks(start_s, end_s):
            if self.idling.is_raised_or_stopped(from_s, until_s):
                self.expect_puff(until_s)
                after_puff = []
            elif from_s >= self._calm_from_s:
                yield Level(until_s, count, settling)
            else:
                if len(after_puff) > 1 and is_like(count, after_puff[-1], self._thresholds):
                    yield Level(until_s, min(count, after_puff[-1]), settling=True)
                after_puff.append(count)

    def _probe_out(self, start_s: float, end_s: float) -> Notice | None:
        """The count is at the room's level or at zero, although exhaust has been seen to hold far more."""
        thresholds = self._thresholds
        room = self.evidence.room
        own = [count for _, _, count in self.blocks(start_s, end_s)]
        highest = max([*own, *(level.median for level in self.evidence.levels)], default=0.0)
        like_air = [count for count in own if may_be_air(count, room, thresholds)]
        surely_exhaust = thresholds.fell_ratio * max(thresholds.room_up_to, (room or 0.0) * thresholds.like_room_ratio)
        if like_air and highest >= surely_exhaust:
            return Notice("particles.probe_out", highest=highest, lowest=min(like_air))
        return None

    def _stood_still_at(self, times: Sequence[float], values: Sequence[float]) -> float | None:
        """Find a count that did not change for longer than a live one can. Zero has a doubt of its own."""
        for _, run in groupby(range(len(values)), key=values.__getitem__):
            indices = list(run)
            count = values[indices[0]]
            is_long = times[indices[-1]] - times[indices[0]] > self._thresholds.frozen_over_s
            if is_long and count >= self._thresholds.zero_under and not self._is_too_coarse_to_flicker(count):
                return count
        return None

    def _is_too_coarse_to_flicker(self, count: float) -> bool:
        """A counter that shows whole thousands may truly stay at 3000, provided that it has shown anything else."""
        shown = set(self.series.values)
        steps = (step for step in _DISPLAY_STEPS if all(value % step == 0 for value in shown))
        step = self._resolution or next(steps, 0.0)
        return len(shown) > 1 and count < self._thresholds.flickers_from_steps * step

    def _is_flat_top(self, count: float, values: Sequence[float]) -> bool:
        """Whether it looks like the end of a range that the station file does not declare."""
        is_high = count >= self._thresholds.flat_top_from and count == max(values)
        return is_high and (is_round(count) or is_all_nines(count))
