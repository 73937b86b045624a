"""What a doubt may know: the cycle or the accepted peaks, the other cycles of the test, the profile and the limit."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean

from ..base import Setup
from ..options import Options
from .cycles import Cycle, LeadIn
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


@dataclass(frozen=True)
class Accepted:
    """What a check on the accepted peaks as a whole may know."""

    used: Sequence[Cycle]
    whole: Sequence[Cycle]  # all the cycles up to the acceptance whose readings are whole
    setup: Setup[SmokeProfile]
    zero_step_per_m: float | None  # what the meter read just before it was zeroed; None if nothing zeroed it
    lead_in: LeadIn = field(default_factory=LeadIn)

    @property
    def profile(self) -> SmokeProfile:
        return self.setup.profile

    @property
    def baseline_per_m(self) -> float:
        return fmean(cycle.shape.baseline_per_m for cycle in self.used)

    @property
    def lowest_per_m(self) -> float:
        return self.used[-1].shape.lowest_per_m


def answered(cycle: Cycle, rule: Doubts) -> bool:
    """Whether the smoke rose at the press by more than it wanders at idle."""
    wander_per_m = min(_MOST_WANDER_PER_M, _PART_OF_BASELINE * max(0.0, cycle.shape.baseline_per_m))
    return cycle.puff_per_m > max(rule.answer_over_per_m + _TIMES_NOISE * cycle.shape.noise_per_m, wander_per_m)
