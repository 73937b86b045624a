"""A run, as each step leaves it: a `Span` when it is found, a `Sound` when measured, and a `Run` when doubted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..doubts import Doubt
from ..levels import Loudest
from .documents import NoiseRunJson


class Hold(NamedTuple):
    """The last stay in the target band, by the times of the speed signal, which may be late."""

    outside_s: float  # the last moment before it at which the speed is known to have been outside the band
    entered_s: float
    release_s: float
    left_s: float
    step_s: float  # how often the signal gave a new speed
    overshot: bool  # the speed came into the band from above
    silent_s: float | None  # when the sensor fell silent, if it did so at the end of the hold


@dataclass(frozen=True)
class Span:
    """When a run happened. Only the sound from `start_s` to `end_s` counts. Without a speed signal, no hold is seen."""

    press_s: float
    start_s: float
    end_s: float
    hold_s: float | None = None
    hold_rpm: float | None = None
    faults: Sequence[Notice] = ()
    hold: Hold | None = None


class Idle(NamedTuple):
    """The level with the pedal up."""

    level_db: float
    rpm: float | None
    steady: bool = True  # if not, it was still falling, and the true idle level is lower


class Flat(NamedTuple):
    """A stretch in which the meter showed one value."""

    level_db: float
    lasted_s: float
    cornered: bool  # the level ran into it while still rising fast


class Plateau(NamedTuple):
    """The longest stretch of a run in which the level was steady. With no speed signal, it stands for the hold."""

    start_s: float
    lasted_s: float


class Gap(NamedTuple):
    """A stretch of the window with no reading. `code` is its notice."""

    code: str
    gap_s: float
    most_s: float


@dataclass(frozen=True)
class Sound:
    """What the meter showed in and around a run."""

    span: Span
    loudest: Loudest | None
    gaps: Sequence[Gap] = ()
    troubles: Sequence[str] = ()  # the codes of the faults that instruments reported within the window
    hold_db: float | None = None  # the level that the hold sustained, which a bang does not change
    before: Idle | None = None
    after: Idle | None = None
    step_db: float = 0.1  # the meter's resolution, as far as its levels show it
    longest_flat: Flat | None = None  # of the hold
    top_flat: Flat | None = None  # the longest at the run's highest level
    steady_speed_s: float = math.inf  # for how long the speed was steady enough to explain a flat level
    heard_release: bool = True  # False: the speed sensor fell silent while the level stayed up
    hovered: bool = False  # the level stayed within a few digits of its highest while the speed still changed
    idle_flickers: bool = False  # before the run, the level kept turning back
    plateau_s: float | None = None  # with no speed signal: for how long the level was steady
    from_plateau_db: float | None = None  # the highest level from then on, which leaves out the rev-up
    bursts_db: Sequence[float | None] = ()  # for each second of the rest before it: the peak of a passing sound
    lags: bool = False  # the level fell no faster than Slow can, and was still well up when the speed was at idle

    def steady_for(self, least_s: float) -> bool:
        """Whether the level had so long a plateau. A hold that a speed signal showed needs none."""
        return self.plateau_s is None or at_most(least_s, self.plateau_s)

    @property
    def answer_db(self) -> float | None:
        """How far the hold stood over the idle before it and after it."""
        idles_db = [idle.level_db for idle in (self.before, self.after) if idle]
        return self.hold_db - max(idles_db) if self.hold_db and idles_db else None


@dataclass(frozen=True)
class Run:
    level_db: float | None  # as it was read; `rounding.py` gives the figure that counts
    span: Span | None = None  # None for a typed-in level
    faults: Sequence[Notice] = ()  # why it is dropped
    peak_s: float | None = None
    held: bool = False  # the meter's own maximum shows that nothing louder passed between readings
    spacing_s: float = 0.0  # the longest time between two of its readings
    doubts: Sequence[Doubt] = ()  # those that do not drop it
    sound: Sound | None = None

    @property
    def overloaded(self) -> bool:
        """Whether an overload is all that drops it, so that its level is a good lower bound."""
        return list(self.faults) == [OVERLOAD]

    def as_json(self, number: int, position: int) -> NoiseRunJson[Notice]:
        row: NoiseRunJson[Notice] = {
            "number": number,
            "position": position,
            "peak": self.level_db,
            "valid": not self.faults,
            "used": False,
            "faults": self.faults,
        }
        if (span := self.span) is None:
            return row
        row |= {"press_s": span.press_s, "start_s": span.start_s, "peak_s": self.peak_s, "end_s": span.end_s}
        return row | {"hold_s": span.hold_s, "hold_rpm": span.hold_rpm, "held": self.held}


OVERLOAD = Notice("run_overload")


def noted(level_db: float, step_db: float | None) -> float:
    """Round half up, as a person would: 84.25 is 84.3, whatever its binary form or that of a sum which gave it."""
    if step_db is None:
        return level_db
    step = Decimal(str(step_db))
    return float((Decimal(str(round(level_db, 9))) / step).to_integral_value(ROUND_HALF_UP) * step)
