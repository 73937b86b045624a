"""What a noise test adds to the result document."""

from collections.abc import Sequence
from typing import Literal, NotRequired

from typing_extensions import ReadOnly, TypedDict

from ...documents import GaugeJson, HeldNotice, PeakCycleJson, ResultJson


class NoiseRunJson(PeakCycleJson[HeldNotice]):
    """One run, whose peak is its highest level in dB. A typed-in level has no times and no speed."""

    position: int
    """The number of the microphone's position."""
    peak_as_read: NotRequired[float]
    """What the meter showed, if the profile rounds a run by over 0.1 dB. `peak` is then corrected and rounded."""
    press_s: NotRequired[float]
    start_s: NotRequired[float]
    peak_s: NotRequired[float | None]
    end_s: NotRequired[float]
    hold_s: NotRequired[float | None]
    hold_rpm: NotRequired[float | None]
    held: NotRequired[bool]
    """Whether the meter's own maximum shows that nothing louder passed between two readings."""


class NoiseChecksJson(TypedDict):
    """The levels that were read around the runs. Null means that the check was not made."""

    background_db: float | None
    calibrator_before_db: float | None
    calibrator_after_db: float | None


class PositionJson(TypedDict):
    """The levels of the runs that count at one position of the microphone, and their combined value, in dB."""

    position: int
    value: float
    runs: list[float]


class RoundingJson(TypedDict):
    """The steps to which each run and the result were rounded, half up, after the corrections. Null is no rounding."""

    run_db: float | None
    result_db: float | None


class NoiseKeysJson(TypedDict, total=False):
    target: GaugeJson | None
    target_chosen_by: dict[str, object]
    """The vehicle's facts that chose the target speed, under the names of their options."""
    rounding: RoundingJson
    checks: NoiseChecksJson
    positions: list[PositionJson]
    loudest_position: int
    combined: Literal["max", "mean"]
    indicative: bool


class NoiseResultJson(ResultJson, NoiseKeysJson):
    """The result of a noise test. It has `positions`, `loudest_position` and `combined` only if it has a value."""

    cycles: ReadOnly[Sequence[NoiseRunJson]]
