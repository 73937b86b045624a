"""What a particle number test adds to the result document."""

from collections.abc import Sequence
from typing import Literal

from typing_extensions import ReadOnly

from ...documents import HeldNotice, PeakCycleJson, ResultJson


class PhaseJson(PeakCycleJson[HeldNotice]):
    """One phase at idle. Its `peak` is its mean count per cm³, before any correction."""

    values: dict[str, float]
    """The engine's median speed as `rpm`, where it was measured."""
    saturated: bool
    start_s: float | None
    end_s: float | None


class ParticlesResultJson(ResultJson):
    """The result of a particle number test."""

    cycles: ReadOnly[Sequence[PhaseJson]]
    room_per_cm3: float | None
    """The count in the room's air before the probe went in. It is null where that was not measured."""
    decided_by: Literal["fast_pass", "early_fail", "all_phases"] | None
    """The rule that ended the test. It is null where there is no result."""
