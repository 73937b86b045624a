"""What a check on one cycle may know: the cycle, the other cycles of its test, the profile and the limit."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..options import Options
from .cycles import Cycle
from .profile import Doubts, SmokeProfile

_TIMES_NOISE = 4.0
_PART_OF_BASELINE = 0.5  # idle smoke wanders by less than this
_MOST_WANDER_PER_M = 0.3


@dataclass(frozen=True)
class Evidence:
    cycle: Cycle
    believed: Sequence[Cycle]  # the earlier cycles that show what smoke this engine makes
    follows_doubt: bool  # the smoke of the cycle before this one was doubted
    later: Sequence[Cycle]  # the later cycles whose readings are whole
    whole: Sequence[Cycle]  # all the cycles whose readings are whole
    profile: SmokeProfile
    options: Options
    limit_per_m: float  # infinite where none applies

    @property
    def rule(self) -> Doubts:
        return self.profile.doubts


def answered(cycle: Cycle, rule: Doubts) -> bool:
    """Whether the smoke rose at the press by more than it wanders at idle."""
    wander_per_m = min(_MOST_WANDER_PER_M, _PART_OF_BASELINE * max(0.0, cycle.shape.baseline_per_m))
    return cycle.puff_per_m > max(rule.answer_over_per_m + _TIMES_NOISE * cycle.shape.noise_per_m, wander_per_m)
