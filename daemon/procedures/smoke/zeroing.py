"""Zeroing the smoke meter before the cycles, and reading it in clean air before and after them."""

import math
from collections.abc import Callable
from statistics import fmean

from .signals import Signals

_TRIES = 3
_RETRY_AFTER_S = 3.0  # so that a link that dropped has time to come back
_AVERAGED_S = 1.0
_STEADY_PER_M = 0.1


class Zeroing:
    def __init__(self, ask: Callable[[], None] | None) -> None:
        """`ask` is None for a meter that is zeroed by its own key."""
        self._ask = ask
        self._failures = 0
        self._retry_at_s = math.inf
        self.done = False

    @property
    def refused(self) -> bool:
        return self._failures >= _TRIES

    def begin(self) -> None:
        if self._ask is None:
            self.done = True
        else:
            self._ask()

    def ended(self, time_s: float, *, done: bool) -> None:
        self.done = done
        self._failures += not done
        self._retry_at_s = math.inf if done or self.refused else time_s + _RETRY_AFTER_S

    def tick(self, time_s: float) -> None:
        if time_s >= self._retry_at_s:
            self._retry_at_s = math.inf
            self.begin()


def looks_like_clean_air(signals: Signals, time_s: float, most_per_m: float) -> bool:
    """For a second, K has been low and steady. A meter zeroed in smoke would read low for the whole test."""
    smoke = signals.smoke
    ks = [signals.as_k(value) for value in smoke.between(time_s - _AVERAGED_S, time_s)]
    return bool(ks) and time_s - smoke.times[0] >= _AVERAGED_S and max(ks) <= min(most_per_m, min(ks) + _STEADY_PER_M)


def clean_air_k(signals: Signals, since_s: float, time_s: float) -> float | None:
    """The mean K of the last second, once a second has passed since `since_s`."""
    values = signals.smoke.between(time_s - _AVERAGED_S, time_s)
    return signals.as_k(fmean(values)) if len(values) > 1 and time_s - since_s >= _AVERAGED_S else None
