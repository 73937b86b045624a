"""What a bench test adds to the result document."""

from collections.abc import Sequence
from typing import NotRequired

from typing_extensions import ReadOnly

from ...documents import CycleJson, HeldNotice, ResultJson


class BenchModeJson(CycleJson[HeldNotice]):
    """What was read in one mode."""

    weight: float | None
    """The mode's weight, in a weighted cycle."""
    target: dict[str, float]
    """The speed and the torque that were to be held."""
    values: dict[str, float]
    """The mean of each channel, before any correction."""
    start_s: float | None
    end_s: float | None
    saturated: NotRequired[list[str]]
    """The channels whose readings are only lower bounds."""


class BenchResultJson(ResultJson):
    """The result of a bench test. Each mode's values are in `points`, and those of a weighted cycle in `results`."""

    cycles: ReadOnly[Sequence[BenchModeJson]]
