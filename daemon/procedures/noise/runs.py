"""A run: its window, and its level or the reasons that drop it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from ....config.notices import Notice


@dataclass(frozen=True)
class Span:
    """When a run happened. Only the sound from `start_s` to `end_s` counts. Without a speed signal, no hold is seen."""

    press_s: float
    start_s: float
    end_s: float
    hold_s: float | None = None
    hold_rpm: float | None = None
    faults: Sequence[Notice] = ()


@dataclass(frozen=True)
class Run:
    level_db: float | None
    span: Span | None = None  # None for a typed-in level
    faults: Sequence[Notice] = ()
    peak_s: float | None = None
    held: bool = False  # the meter's own maximum shows that nothing louder passed between readings
    spacing_s: float = 0.0  # the longest time between two of its readings

    def as_json(self, number: int, position: int) -> dict[str, Any]:
        row = {
            "number": number,
            "position": position,
            "peak": self.level_db,
            "valid": not self.faults,
            "used": False,
            "faults": self.faults,
        }
        if (span := self.span) is None:
            return row
        times = {"press_s": span.press_s, "start_s": span.start_s, "peak_s": self.peak_s, "end_s": span.end_s}
        return row | times | {"hold_s": span.hold_s, "hold_rpm": span.hold_rpm, "held": self.held}


def noted(level_db: float, step_db: float | None) -> float:
    """Rounded as a person would: 84.25 is 84.3, whatever its binary form."""
    if step_db is None:
        return level_db
    step = Decimal(str(step_db))
    return float((Decimal(str(level_db)) / step).to_integral_value(ROUND_HALF_UP) * step)
