"""A person's foot on the pedal, through free-acceleration cycles."""

from collections.abc import Callable
from random import Random

_REACTION_S = 0.2
_PRESSED_S, _RESTING_S, _FIRST_WAIT_S = 3.0, 8.6, 6.0  # when there are no prompts to follow


class Operator:
    """Follows the prompts that it is shown. Where it can see none, it keeps the standard's timing by itself."""

    def __init__(self, random: Random, travel_s: Callable[[int], float], *, prompted: bool) -> None:
        self._random, self._travel_s, self._prompted = random, travel_s, prompted
        self.pedal = 0.0
        self.presses = 0
        self._down = False
        self._changed_s = 0.0
        self._change_at_s: float | None = None

    def see(self, state: str, now_s: float) -> None:
        wants_change = state == "release" if self._down else state == "press"
        if wants_change and self._change_at_s is None:
            self._change_at_s = now_s + _REACTION_S * self._random.uniform(0.8, 1.2)

    def begin(self, now_s: float) -> None:
        """A new test."""
        self.presses, self._down = 0, False
        self._change_at_s = None if self._prompted else now_s + _FIRST_WAIT_S

    def step(self, now_s: float, dt_s: float) -> None:
        travel_s = self._travel_s(self.presses)
        if self._down and self._change_at_s is None and now_s - self._changed_s > travel_s + 3.0:
            self._change_at_s = now_s  # "hold it for 2-3 s", should no prompt to release come
        if self._change_at_s is not None and now_s >= self._change_at_s and (not self._down or self.pedal >= 1):
            self._down, self._changed_s, self._change_at_s = not self._down, now_s, None
            self.presses += self._down
            if not self._prompted:
                self._change_at_s = now_s + (_PRESSED_S if self._down else _RESTING_S) + self._random.uniform(0, 0.4)
        elif self._down:
            self.pedal = min(1.0, self.pedal + dt_s / travel_s)
        else:
            self.pedal = max(0.0, self.pedal - dt_s / 0.1)
