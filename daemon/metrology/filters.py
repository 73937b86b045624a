"""The filters that smoke standards prescribe, for meters that send raw values."""

import math
from functools import cache

from .errors import MetrologyError

_D = 0.618034  # the constant of a second-order Bessel filter
USUAL_RESPONSE_S = 1.0  # of the meter and the filter together, as most methods prescribe it


class FirstOrder:
    """Y = (1 - d) X + d Y', with d = 10^(-Δt / 1 s): 90 % of a step in a second (Dutch meter rules)."""

    def __init__(self, start: float = 0.0, response_s: float = USUAL_RESPONSE_S) -> None:
        self._y = start
        self._response_s = response_s

    def step(self, x: float, dt_s: float) -> float:
        d: float = 10.0 ** (-dt_s / self._response_s)
        self._y = (1 - d) * x + d * self._y
        return self._y


class Bessel:
    """Directive 2005/55/EC: Y = Y' + E (S + 2 S' + S'' - 4 Y'') + F (Y' - Y''), at a fixed rate."""

    def __init__(self, e: float, f: float, start: float = 0.0) -> None:
        self._e, self._f = e, f
        self._s1 = self._s2 = self._y1 = self._y2 = start

    def step(self, s: float) -> float:
        y = self._y1 + self._e * (s + 2 * self._s1 + self._s2 - 4 * self._y2) + self._f * (self._y1 - self._y2)
        self._s1, self._s2, self._y1, self._y2 = s, self._s1, y, self._y1
        return y


@cache
def bessel_constants(
    physical_s: float, electrical_s: float, rate_hz: float, response_s: float = USUAL_RESPONSE_S
) -> tuple[float, float]:
    """E and F, such that the meter and the filter together rise from 10 to 90 % in `response_s`."""
    wanted_s = filter_rise_s(physical_s, electrical_s, rate_hz, response_s)
    cutoff_hz = math.pi / (10 * wanted_s)
    while True:
        e, f = constants_at_cutoff(cutoff_hz, rate_hz)
        rise_s = _rise_steps(Bessel(e, f)) / rate_hz
        if abs(rise_s - wanted_s) <= 0.01 * wanted_s:
            return e, f
        cutoff_hz *= 1 + (rise_s - wanted_s) / rise_s


def filter_rise_s(physical_s: float, electrical_s: float, rate_hz: float, response_s: float) -> float:
    """The part of the overall response that is left for the filter."""
    remaining = response_s**2 - physical_s**2 - electrical_s**2
    if remaining < (10 / rate_hz) ** 2:
        raise MetrologyError(f"the meter's own response takes up the whole {response_s:g} s. It needs no filter.")
    return math.sqrt(remaining)


def constants_at_cutoff(cutoff_hz: float, rate_hz: float) -> tuple[float, float]:
    omega = 1 / math.tan(math.pi * cutoff_hz / rate_hz)
    e = 1 / (1 + omega * math.sqrt(3 * _D) + _D * omega**2)
    return e, 2 * e * (_D * omega**2 - 1) - 1


def _rise_steps(bessel: Bessel) -> float:
    """From 10 to 90 % of a unit step."""
    crossings, steps, before = [], 0, 0.0
    for level in (0.1, 0.9):
        while (y := bessel.step(1.0)) < level:
            steps, before = steps + 1, y
        crossings.append(steps + (level - before) / (y - before))
        steps, before = steps + 1, y
    return crossings[1] - crossings[0]
