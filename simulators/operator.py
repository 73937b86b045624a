"""A person's foot on the pedal, through free-acceleration cycles."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

_REACTION_S = 0.2
_PRESSED_S, _RESTING_S = 3.0, 8.6  # when there are no prompts to follow
_LIFT_S = 0.1  # from the floor
_BLIP_AFTER_S, _BLIP_S = 5.0, 0.4  # after the release


@dataclass(frozen=True)
class Press:
    """One press, and the rest after it. The default is what the method asks for."""

    travel_s: float | None = None  # to the floor; None is this operator's usual
    depth: float = 1.0
    pumps: int = 0  # times that the foot comes off again on the way up
    pump_s: float = 0.4  # down for this long, then up for as long
    blip: float = 0.0  # the depth of a touch on the pedal during the rest
    pressed_s: float | None = None  # None is this operator's habit
    rest_s: float | None = None


@dataclass(frozen=True)
class Habits:
    """Prompts can make an operator slower than these times, but never quicker."""

    press: Callable[[int], Press] = lambda _: Press()  # by its number, from 1
    pressed_s: float | None = None
    rest_s: float | None = None
    first_wait_s: float = 6.0  # when there are no prompts to follow
    resting_pedal: float = 0.0  # a foot that never quite comes off
    foot_rests_from_s: float = 0.0
    takes_advice: bool = False  # once the screen shows a void cycle, every press is as it should be


class Operator:
    """Follows the prompts that it is shown. Where it can see none, it keeps the standard's timing by itself."""

    def __init__(
        self, random: Random, travel_s: Callable[[int], float], *, prompted: bool, habits: Habits | None = None
    ) -> None:
        self._random, self._travel_s, self._prompted = random, travel_s, prompted
        self._habits = habits or Habits()
        self.pedal = 0.0
        self.presses = 0
        self.advised = False
        self.busy_until_s = 0.0  # with something else, such as starting the engine
        self._press = Press()
        self._this_travel_s = travel_s(0)
        self._down = False
        self._told_to_hold = False
        self._changed_s = 0.0
        self._stays_s = 0.0  # the least time for which the foot stays where it is
        self._change_at_s: float | None = None

    def see(self, state: str, now_s: float) -> None:
        self._told_to_hold = state == "hold"
        wants_change = state == "release" if self._down else state == "press"
        if wants_change and self._change_at_s is None:
            self._change_at_s = now_s + _REACTION_S * self._random.uniform(0.8, 1.2)

    def begin(self, now_s: float) -> None:
        """A new test."""
        self.presses, self._down = 0, False
        self._change_at_s = None if self._prompted else now_s + self._habits.first_wait_s

    def step(self, now_s: float, dt_s: float) -> None:
        since_s = now_s - self._changed_s
        patience_s = self._this_travel_s + (6.0 if self._told_to_hold else 3.0)
        if self._down and self._change_at_s is None and since_s > patience_s:
            self._change_at_s = now_s  # should no prompt to release come
        if self._change_at_s is not None and now_s >= self._change_at_s and self._is_ready(now_s):
            self._change(now_s)
            return
        wanted = self._pressed_pedal(since_s) if self._down else self._resting_pedal(now_s, since_s)
        if wanted > self.pedal:
            self.pedal = min(wanted, self.pedal + dt_s / self._this_travel_s)
        elif wanted < self.pedal:
            self.pedal = max(wanted, self.pedal - dt_s / _LIFT_S)

    def _is_ready(self, now_s: float) -> bool:
        if now_s - self._changed_s < self._stays_s:
            return False
        return self.pedal >= self._press.depth if self._down else now_s >= self.busy_until_s

    def _change(self, now_s: float) -> None:
        habits = self._habits
        self._down = not self._down
        self._changed_s = now_s
        if self._down:
            self.presses += 1
            self._press = Press() if self.advised and habits.takes_advice else habits.press(self.presses)
            self._this_travel_s = self._press.travel_s or self._travel_s(self.presses)
            stays_s = self._press.pressed_s or habits.pressed_s
        else:
            stays_s = self._press.rest_s or habits.rest_s
        self._stays_s = stays_s or 0.0
        self._change_at_s = None
        if not self._prompted:
            usual_s = _PRESSED_S if self._down else _RESTING_S
            self._change_at_s = now_s + (stays_s or usual_s) + self._random.uniform(0, 0.4)

    def _pressed_pedal(self, since_s: float) -> float:
        press = self._press
        stroke = math.floor(since_s / press.pump_s)
        return 0.0 if stroke < 2 * press.pumps and stroke % 2 else press.depth

    def _resting_pedal(self, now_s: float, since_s: float) -> float:
        if self._press.blip and 0 <= since_s - _BLIP_AFTER_S < _BLIP_S:
            return self._press.blip
        return self._habits.resting_pedal if now_s >= self._habits.foot_rests_from_s else 0.0
