"""An operator who sees no prompts, and so keeps to a timetable."""

from collections.abc import Sequence
from typing import Generic, TypeVar

T = TypeVar("T")

_BETWEEN_TESTS_S = 5.0


class Routine(Generic[T]):
    """Starts over whenever the instruments are polled after a silence, since that is a new test."""

    def __init__(self, steps: Sequence[tuple[float, T]]) -> None:
        self._steps = steps  # how long each lasts, and what the operator does in it
        self._period_s = sum(lasts_s for lasts_s, _ in steps)
        self._began_s = self._polled_s = 0.0

    def polled(self, now_s: float) -> None:
        if now_s - self._polled_s > _BETWEEN_TESTS_S:
            self._began_s = now_s
        self._polled_s = now_s

    def at(self, now_s: float) -> T:
        time_s = (now_s - self._began_s) % self._period_s
        for lasts_s, step in self._steps:
            if (time_s := time_s - lasts_s) < 0:
                return step
        return self._steps[-1][1]
