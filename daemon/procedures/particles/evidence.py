"""What a test has seen. Typed values, a trace and a live counter all come down to this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....config.notices import Notice
from .documents import PhaseJson


@dataclass(frozen=True)
class Phase:
    """A stretch at idle. A typed one has only its count."""

    count: float | None  # the mean, per cm³; None if there was no reading
    saturated: bool = False
    faults: Sequence[Notice] = ()  # why it is void
    start_s: float | None = None
    end_s: float | None = None
    rpm: float | None = None
    last_level: float | None = None  # the count in its last seconds
    without_wild: float | None = None  # the mean with its leaps and drops left out

    @property
    def mean(self) -> float:
        """The count of a valid phase, which always has one."""
        assert self.count is not None
        return self.count

    @property
    def tame_mean(self) -> float:
        return self.mean if self.without_wild is None else self.without_wild

    @property
    def lasted_s(self) -> float:
        """A typed phase is taken to have lasted as long as it should."""
        return math.inf if self.start_s is None or self.end_s is None else round(self.end_s - self.start_s, 3)

    def row(self, number: int, *, used: bool) -> PhaseJson[Notice]:
        return {
            "number": number,
            "valid": not self.faults,
            "used": used,
            "faults": list(self.faults),
            "peak": self.count,
            "values": {} if self.rpm is None else {"rpm": self.rpm},
            "saturated": self.saturated,
            "start_s": self.start_s,
            "end_s": self.end_s,
        }


class Level(NamedTuple):
    """The median count of a few seconds at idle, with the probe said to be in."""

    end_s: float
    median: float
    settling: bool  # no phase had begun yet, or the speed had lately changed


@dataclass
class Evidence:
    phases: list[Phase] = field(default_factory=list)
    levels: list[Level] = field(default_factory=list)
    room: float | None = None  # the count in the room's air
    cut_short: Notice | None = None  # why a trace holds no further phase

    @property
    def valid(self) -> list[Phase]:
        return [phase for phase in self.phases if not phase.faults]

    def rows(self, used: Sequence[Phase] = ()) -> list[PhaseJson[Notice]]:
        return [
            phase.row(number, used=any(phase is each for each in used)) for number, phase in enumerate(self.phases, 1)
        ]
