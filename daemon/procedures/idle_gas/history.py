"""What the analyser has shown so far in this test, as one level a second. The doubts compare a reading with it."""

from collections import deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..channels import Channels
from .holds import Phase

GASES = ("co_percent", "hc_ppm")
ANALYSED = (*GASES, "co2_percent", "o2_percent")

_LEVEL_EVERY_S = 0.99
_LEVEL_OVER_S = 2.5  # the median over this long leaves out a wild row, even at one row a second
_HELD_S = 2.9  # a level counts only if it lasted this long, which the puff of a closing throttle does not
_MOST_LEVELS = 900

Values = Mapping[str, float]  # by quantity


class Level(NamedTuple):
    """The gases over a few seconds that end at `time_s`."""

    time_s: float
    settled_at: Phase | None  # the speed, once it has been held long enough for its gas to reach the analyser
    least: Values
    most: Values


class History:
    def __init__(self, channels: Channels, stale_s: float) -> None:
        self.channels = channels
        self.preconditioned_s = 0.0  # when the engine was last seen in its first hold at raised idle
        self._stale_s = stale_s
        self._noted: deque[tuple[float, Phase | None, Values]] = deque(maxlen=_MOST_LEVELS)
        self._levels: deque[Level] = deque(maxlen=_MOST_LEVELS)
        self._noted_s = -_LEVEL_EVERY_S

    def note(self, time_s: float, settled_at: Phase | None) -> None:
        if time_s - self._noted_s < _LEVEL_EVERY_S:
            return
        self._noted_s = time_s
        values = {}
        for quantity in ANALYSED:
            if (value := self.channels.recent(quantity, time_s, _LEVEL_OVER_S, self._stale_s)) is not None:
                values[quantity] = value
        if all(gas in values for gas in GASES):
            self._noted.append((time_s, settled_at, values))

    @property
    def latest(self) -> Values:
        return self._noted[-1][2] if self._noted else {}

    def levels(self, until_s: float) -> list[Level]:
        """They are worked out when first asked for, so that following a test costs little."""
        self._levels.extend(self._levels_after(self._levels[-1].time_s if self._levels else -1.0))
        return [level for level in self._levels if level.time_s <= until_s]

    def _levels_after(self, after_s: float) -> Iterator[Level]:
        noted = list(self._noted)
        first = 0
        for last, (time_s, settled_at, _) in enumerate(noted):
            while first < last and time_s - noted[first + 1][0] >= _HELD_S:
                first += 1
            if time_s > after_s and first < last:
                span = [values for _, _, values in noted[first : last + 1]]
                columns = {name: [each[name] for each in span if name in each] for name in span[-1]}
                least = {name: min(column) for name, column in columns.items()}
                most = {name: max(column) for name, column in columns.items()}
                yield Level(time_s, settled_at if noted[first][1] is settled_at else None, least, most)
