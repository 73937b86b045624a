"""What simulated instruments measure. It moves in fixed steps, so it is the same however often it is looked at."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

STEP_S = 0.01


class World(ABC):
    def __init__(self) -> None:
        self._steps = 0

    @property
    def time_s(self) -> float:
        return self._steps * STEP_S

    def advance(self, now_s: float) -> None:
        for _ in range(int(now_s / STEP_S) - self._steps):
            self._steps += 1
            self.step(STEP_S)

    @abstractmethod
    def step(self, dt_s: float) -> None: ...

    @abstractmethod
    def value(self, quantity: str) -> float:
        """What a sensor of this quantity shows now, with its noise."""

    @abstractmethod
    def see(self, view: Mapping[str, Any]) -> bool | str | None:
        """The operator looks at the screen, and may confirm (True) or type a value."""
