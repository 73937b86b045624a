"""Idle speed is learned, not assumed: a log may open with the engine stopped, cranking or revving."""

from collections import deque
from statistics import median, median_low

_BLOCK_S = 1.0
_BLOCKS = 5  # a blip, or the foot of a slow press, spoils fewer than half of these


class IdleLearner:
    """Idle is the median of the last steady seconds whose speed lies between the two bounds."""

    def __init__(self, lowest_rpm: float, highest_rpm: float) -> None:
        self._lowest_rpm, self._highest_rpm = lowest_rpm, highest_rpm
        self._block: list[float] = []
        self._block_start_s = 0.0
        self._steady: deque[float] = deque(maxlen=_BLOCKS)
        self.rpm: float | None = None
        self.since_s = 0.0  # when it first idled

    def add(self, time_s: float, rpm: float) -> None:
        if not self._block:
            self._block_start_s = time_s
        self._block.append(rpm)
        if time_s - self._block_start_s < _BLOCK_S:
            return
        block, self._block = self._block, []
        level = median(block)
        if self._lowest_rpm <= level <= self._highest_rpm and _is_steady(block, level):
            if self.rpm is None or level < self.rpm / 1.5:  # far lower: what seemed idle was not
                self._steady.clear()
                self.since_s = self._block_start_s
            self._steady.append(level)
            self.rpm = median_low(self._steady)

    def forget(self) -> None:
        self._steady.clear()
        self.rpm = None


def _is_steady(block: list[float], level: float) -> bool:
    half = len(block) // 2
    trend = abs(median(block[half:]) - median(block[:half]))
    return trend <= max(30.0, 0.04 * level) and max(block) - min(block) <= 0.25 * level
