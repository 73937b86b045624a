"""The shape of a smoke profile. The numbers and their sources are in `config/procedures/`."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from ....config.schema import Section
from ..base import Profile
from ..limits import LimitRange
from ..pooling import PooledRepeatability


def _ordered(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("write the lower bound first.")
    return pair


Window = Annotated[tuple[NonNegativeFloat, NonNegativeFloat], AfterValidator(_ordered)]


class Checks(Section):
    oil_min_c: float | None
    cold_oil: Literal["block", "never-fail"]
    expired_calibration: Literal["block", "warn"]
    warm_up_s: PositiveFloat
    zero_unattended_under_per_m: PositiveFloat
    zero_unattended_at_rest: bool = False  # as in a recording whose profile lacks the key
    zero_within_per_m: PositiveFloat
    zero_drift_within_per_m: PositiveFloat
    zero_settle_s: PositiveFloat


class Timing(Section):
    idle_first_s: NonNegativeFloat
    idle_first_turbocharged_s: NonNegativeFloat
    rise_s: Window
    pressed_s: Window
    rest_s: Window
    peak_after_release_s: NonNegativeFloat
    give_up_after_s: PositiveFloat


class Detection(Section):
    idle_rpm: Window
    over_idle_ratio: float = Field(gt=1)
    over_idle_rpm: PositiveFloat
    smoke_rise_per_m: PositiveFloat
    unseen_cycle_s: PositiveFloat
    lost_over_intervals: float | None = Field(None, gt=1)  # None: as in a recording whose profile lacks the key


class Void(Section):
    rise_over_s: PositiveFloat
    pressed_under_s: NonNegativeFloat
    rest_under_s: NonNegativeFloat
    speed_under: float = Field(ge=0, le=1)
    gap_over_s: PositiveFloat
    hidden_over_per_m: PositiveFloat | None = None


class HeldPeak(Section):
    agrees_within: PositiveFloat
    void_over: PositiveFloat


class Acceptance(Section):
    min_cycles: PositiveInt
    min_cycles_only_to_fail: bool
    last: int = Field(ge=2)
    band_per_m: NonNegativeFloat | None
    no_decrease: bool
    ties_decrease: bool
    max_cycles: int = Field(gt=0, le=100)

    @model_validator(mode="after")
    def _counts_fit(self) -> Self:
        if not self.last <= self.min_cycles <= self.max_cycles:
            raise ValueError("`last` cannot exceed `min_cycles`, nor `min_cycles` exceed `max_cycles`.")
        return self


class ProfileLimit(Section):
    value: NonNegativeFloat | None  # None: the class is exempt
    source: str
    verified: bool = True


class SmokeProfile(Profile):
    GUARDS = ("given_limit",)

    checks: Checks
    timing: Timing
    detection: Detection
    void: Void
    held_peak: HeldPeak
    acceptance: Acceptance
    pooled_repeatability: PooledRepeatability | None = None
    limits: dict[str, ProfileLimit] | None  # by `--class`, or else by `--engine`
    given_limit: LimitRange
