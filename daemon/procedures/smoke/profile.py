"""The shape of a smoke profile. The numbers and their sources are in `config/procedures/`."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from ....config.schema import Section
from ..chosen_limits import ChoosingProfile
from ..limits import LimitRange
from ..pooling import PooledRepeatability


def _ordered(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("write the lower bound first.")
    return pair


Window = Annotated[tuple[NonNegativeFloat, NonNegativeFloat], AfterValidator(_ordered)]
Part = Annotated[float, Field(gt=0, lt=1)]


class Checks(Section):
    oil_min_c: float | None
    cold_oil: Literal["block", "never-fail"]
    expired_calibration: Literal["block", "warn"]
    warm_up_s: PositiveFloat
    zero_unattended_under_per_m: PositiveFloat
    zero_unattended_at_rest: Literal[True] = True  # it is always so; see `RETIRED`
    zero_within_per_m: PositiveFloat
    zero_drift_within_per_m: PositiveFloat
    zero_settle_s: PositiveFloat


class Timing(Section):
    idle_first_s: NonNegativeFloat
    idle_first_turbocharged_s: NonNegativeFloat
    rise_s: Window
    pressed_s: Window
    rest_s: Window
    peak_before_press_s: NonNegativeFloat
    peak_after_release_s: NonNegativeFloat
    give_up_after_s: PositiveFloat


class Detection(Section):
    idle_rpm: Window
    over_idle_ratio: float = Field(gt=1)
    over_idle_rpm: PositiveFloat
    smoke_rise_per_m: PositiveFloat
    unseen_cycle_s: PositiveFloat
    lost_over_intervals: float = Field(gt=1)
    speed_glitch_s: float = Field(gt=0, le=2)
    release_puff_within_s: NonNegativeFloat
    release_puff_under: Part


class Void(Section):
    rise_over_s: PositiveFloat
    pressed_under_s: NonNegativeFloat
    rest_under_s: NonNegativeFloat
    speed_under: float = Field(ge=0, le=1)
    gap_over_s: PositiveFloat
    speed_gap_over_s: PositiveFloat
    hidden_over_per_m: PositiveFloat


class Doubts(Section):
    answer_over_per_m: PositiveFloat
    puff_over_per_m: PositiveFloat
    flat_over_per_m: PositiveFloat
    exhaust_over_c: float
    cooled_over_c: PositiveFloat
    cooled_with_step_c: PositiveFloat
    filter_puff_under_per_m: PositiveFloat
    lone_peak_over: float = Field(gt=1)
    vanished_under: Part
    settled_within: Part
    dropped_under: Part
    later_smoke_under: Part
    less_smoke_under: Part
    faint_under_per_m: PositiveFloat
    stands_out_over: float = Field(gt=1)
    flat_top_s: PositiveFloat
    slower_over: float = Field(gt=1)
    much_slower_over: float = Field(gt=1)
    dip_while_rising_over: Part
    dip_while_held_over: Part
    shelf_over_s: PositiveFloat
    idle_raised_over: float = Field(gt=1)
    idle_over_rpm: PositiveFloat
    baseline_under_per_m: PositiveFloat
    baseline_rose_over_per_m: PositiveFloat
    idle_smoke_under_per_m: PositiveFloat
    zero_step_over_per_m: PositiveFloat
    uncertified_per_m: PositiveFloat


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


class SmokeProfile(ChoosingProfile):
    GUARDS = (
        "timing.peak_before_press_s",
        "detection.lost_over_intervals",
        "detection.speed_glitch_s",
        "detection.release_puff_within_s",
        "detection.release_puff_under",
        "void.speed_gap_over_s",
        "void.hidden_over_per_m",
        "doubts",
        "given_limit",
    )
    RETIRED = ("checks.zero_unattended_at_rest",)

    checks: Checks
    timing: Timing
    detection: Detection
    void: Void
    doubts: Doubts
    held_peak: HeldPeak
    acceptance: Acceptance
    pooled_repeatability: PooledRepeatability | None = None
    limits: dict[str, ProfileLimit] | None  # by `--class`, or else by `--engine`
    given_limit: LimitRange
