"""From the levels that a meter showed to the figures that a regulation counts.

A step of 0.1 dB or finer only says how the meter is read, and `as_read` applies it at once. A coarser step can move
a level across the limit, so it comes last: the certificates' corrections are added first, and the background, the
doubts and the scatter of the runs all use the levels as they were read.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ...metrology.inputs import mean
from ..doubts import Direction, Doubt
from .profile import NoiseProfile
from .runs import noted

_DISPLAY_STEP_DB = 0.1


def reading_step_db(profile: NoiseProfile) -> float | None:
    """Return the profile's step for a run, if it is no coarser than a meter's display."""
    step_db = profile.round_to_db
    return step_db if step_db is not None and step_db <= _DISPLAY_STEP_DB else None


def as_read(level_db: float, profile: NoiseProfile) -> float:
    return noted(level_db, reading_step_db(profile))


@dataclass(frozen=True)
class Rounding:
    """Every method takes levels as they were read. A step of None rounds nothing."""

    run_step_db: float | None = None
    result_step_db: float | None = None
    correction_db: float = 0.0
    takes_mean: bool = False

    @classmethod
    def of(cls, profile: NoiseProfile, correction_db: float) -> Self:
        run_step_db = None if reading_step_db(profile) else profile.round_to_db
        return cls(run_step_db, profile.round_result_to_db, correction_db, profile.result == "mean")

    @property
    def steps_db(self) -> list[float]:
        """List the steps that can move the result. The highest of rounded runs is not moved by the same step again."""
        steps_db = [step_db for step_db in (self.run_step_db, self.result_step_db) if step_db]
        return steps_db if self.takes_mean else list(dict.fromkeys(steps_db))

    def run_db(self, level_db: float) -> float:
        """Give the figure by which a run is compared with the others. If it is rounded, it is corrected too."""
        return level_db if self.run_step_db is None else noted(level_db + self.correction_db, self.run_step_db)

    def combined_db(self, levels_db: Sequence[float]) -> float:
        """Give the highest or the mean of the runs' figures."""
        runs_db = [self.run_db(level_db) for level_db in levels_db]
        return mean(runs_db) if self.takes_mean else max(runs_db)

    def result_db(self, levels_db: Sequence[float]) -> float:
        """Give the figure that is compared with the limit."""
        uncorrected_db = self.correction_db if self.run_step_db is None else 0.0
        return noted(self.combined_db(levels_db) + uncorrected_db, self.result_step_db)

    def restated(self, doubts: Sequence[Doubt], positions_db: Sequence[Sequence[float]]) -> list[Doubt]:
        """Restate how far the doubts reach, as the distance by which they can move the rounded result.

        A doubt of 0.3 dB takes 92.4 from 92 to 93, and one of 0.8 dB leaves 91.6 at 92. Doubts that point the same
        way add up before the rounding, so the first of them is given the whole distance.
        """
        restated = list(doubts)
        if not self.steps_db:
            return restated
        for direction, sign in ((Direction.HIGHER, 1), (Direction.LOWER, -1)):
            bounded = [i for i, doubt in enumerate(doubts) if doubt.direction is direction and doubt.by < math.inf]
            reach_db = sign * sum(doubts[i].by for i in bounded)
            moved_db = abs(self._loudest_db(positions_db, reach_db) - self._loudest_db(positions_db, 0.0))
            for i in bounded:
                restated[i] = doubts[i]._replace(by=moved_db if i == bounded[0] else 0.0)
        return restated

    def _loudest_db(self, positions_db: Sequence[Sequence[float]], added_db: float) -> float:
        return max(self.result_db([level_db + added_db for level_db in levels_db]) for levels_db in positions_db)
