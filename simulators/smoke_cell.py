"""The path from the tailpipe to a smoke meter's display: the hose, the cell, the filter, noise and the zero."""

import math
from collections import deque
from random import Random

PATH_M = 0.43
TOP_PER_M = 16.0
_CELL_LAG_S = 0.12  # a physical response within 0.4 s
_FILTER_LAG_S = 1 / math.log(10)  # 90 % in 1 s
_NOISE_PER_M = 0.003


def opacity(k_per_m: float) -> float:
    return 100 * (1 - math.exp(-k_per_m * PATH_M))


class SmokeCell:
    def __init__(self, random: Random, hose_steps: int) -> None:
        self._random = random
        self._hose = deque([0.0] * hose_steps)
        self.raw = 0.0  # in the cell, before the meter's filter
        self.true = 0.0  # after it, without noise, rounding or a zero error
        self.offset = 0.0
        self.shown = 0.0
        self.held = 0.0
        self.zeroings = 0

    def step(self, smoke_per_m: float, dt_s: float) -> None:
        self._hose.append(smoke_per_m)
        self.raw += (self._hose.popleft() - self.raw) * dt_s / _CELL_LAG_S
        self.true += (self.raw - self.true) * dt_s / _FILTER_LAG_S
        noise = _NOISE_PER_M * (2 * self._random.random() - 1)
        self.shown = min(TOP_PER_M, max(0.0, self.true + self.offset + noise))
        if self.shown > self.held:
            self.held = self.shown

    def zero(self) -> None:
        """Whatever is in the cell now reads 0, smoke included."""
        self.offset = -self.true
        self.zeroings += 1

    def purge(self) -> None:
        """As if the probe had been in clean air all along."""
        self._hose = deque([0.0] * len(self._hose))
        self.raw = self.true = self.offset = 0.0
