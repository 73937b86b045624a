"""The path from the tailpipe to a smoke meter's display: the hose, the cell, the filter, noise and the zero."""

import math
from collections import deque
from dataclasses import dataclass
from random import Random

PATH_M = 0.43
TOP_PER_M = 16.0
_CELL_LAG_S = 0.12  # a physical response within 0.4 s
_FILTER_LAG_S = 1 / math.log(10)  # 90 % in 1 s
_NOISE_PER_M = 0.003


def opacity(k_per_m: float) -> float:
    return 100 * (1 - math.exp(-k_per_m * PATH_M))


@dataclass(frozen=True)
class Optics:
    """The state of a meter's cell and display. The default is a good one."""

    zero_error_per_m: float = 0.03  # until it is zeroed
    drift_per_m_per_s: float = 0.0
    fouling_per_s: float = 0.0  # soot settles on the lenses: the zero rises by this part of the smoke in the cell
    noise_per_m: float = 0.0  # a standard deviation, beside the little that every meter has
    noise_lasts_s: float = 0.01  # its correlation time
    lowest_per_m: float = 0.0  # of the display; most show nothing below zero
    highest_per_m: float = TOP_PER_M
    clearing_s: float = _CELL_LAG_S  # the cell's lag when no exhaust drives gas through it


class Wander:
    """A random quantity with a standard deviation of 1, which forgets its past in `lasts_s`."""

    def __init__(self, random: Random, lasts_s: float) -> None:
        self._random = random
        self._lasts_s = lasts_s
        self._value = 0.0

    def step(self, dt_s: float) -> float:
        kept = math.exp(-dt_s / self._lasts_s)
        self._value = kept * self._value + self._random.gauss(0, math.sqrt(1 - kept**2))
        return self._value


class SmokeCell:
    def __init__(self, random: Random, hose_steps: int, optics: Optics | None = None) -> None:
        self._random = random
        self.optics = optics or Optics()
        self._noise = Wander(random, self.optics.noise_lasts_s)
        self.frozen = False  # it goes on sending its last reading
        self.flushed = True  # gas flows through the cell
        self._hose = deque([0.0] * hose_steps)
        self.raw = 0.0  # in the cell, before the meter's filter
        self.true = 0.0  # after it, without noise, rounding or a zero error
        self.offset = 0.0
        self.shown = 0.0
        self.held = 0.0
        self.zeroings = 0

    def step(self, smoke_per_m: float, dt_s: float) -> None:
        self._hose.append(smoke_per_m)
        optics = self.optics
        self.raw += (self._hose.popleft() - self.raw) * dt_s / (_CELL_LAG_S if self.flushed else optics.clearing_s)
        self.true += (self.raw - self.true) * dt_s / _FILTER_LAG_S
        self.offset += (optics.drift_per_m_per_s + optics.fouling_per_s * self.raw) * dt_s
        noise = _NOISE_PER_M * (2 * self._random.random() - 1)
        if optics.noise_per_m:
            noise += optics.noise_per_m * self._noise.step(dt_s)
        if not self.frozen:
            self.shown = min(optics.highest_per_m, max(optics.lowest_per_m, self.true + self.offset + noise))
        if self.shown > self.held:
            self.held = self.shown

    def zero(self) -> None:
        """Whatever is in the cell now reads 0, smoke included."""
        self.offset = -self.true
        self.zeroings += 1

    def purge(self) -> None:
        """As if the probe had been in clean air all along."""
        self.fill(0.0)
        self.offset = 0.0

    def fill(self, smoke_per_m: float) -> None:
        """As if the probe had been in this smoke all along."""
        self._hose = deque([smoke_per_m] * len(self._hose))
        self.raw = self.true = smoke_per_m
