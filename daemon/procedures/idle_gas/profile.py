"""The shape of an idle-gas profile. The numbers and their sources are in `config/procedures/`."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from ....config.schema import Section
from ..base import Profile
from ..channels import Band
from ..startup import StartChecks

if TYPE_CHECKING:  # a profile may name only these, while the code looks them up by any quantity's name
    Gas = str
    Analysed = str
else:
    Gas = Literal["co_percent", "hc_ppm"]
    Analysed = Literal["co_percent", "hc_ppm", "co2_percent", "o2_percent"]
Pair = tuple[NonNegativeFloat, NonNegativeFloat]  # at idle, and at raised idle


class Checks(StartChecks):
    co_plus_co2_min_percent: NonNegativeFloat | None


class Speeds(Section):
    idle_rpm: PositiveFloat
    raised_rpm: PositiveFloat
    within_rpm: PositiveFloat


class Timing(Section):
    precondition_s: NonNegativeFloat
    precondition_catalyst_s: NonNegativeFloat
    precondition_catalyst_frost_s: NonNegativeFloat
    lapse_s: PositiveFloat
    settle_s: NonNegativeFloat
    interval_s: float = Field(ge=2)
    read_within_s: PositiveFloat
    gap_over_s: PositiveFloat
    give_up_after_s: PositiveFloat

    @model_validator(mode="after")
    def _a_reading_fits(self) -> Self:
        if self.settle_s + self.interval_s > self.read_within_s:
            raise ValueError("`settle_s` and `interval_s` together cannot exceed `read_within_s`.")
        return self


class Stable(Section):
    drift: dict[Gas, Band]
    swing: dict[Gas, Band]


class VehicleClass(Section):
    co_percent: Pair
    hc_ppm: Pair
    hc_ppm_large: Pair | None = None  # for more cylinders than `small_up_to_cylinders`
    catalyst: bool = False
    raised_only_with_carburettor: bool = False
    source: str
    verified: bool = True


class RunningIn(Section):
    under_km: NonNegativeFloat
    hc_raised_by_percent: NonNegativeFloat


class Doubts(Section):
    longest_glitch_s: NonNegativeFloat
    off_speed_percent: float = Field(ge=0, le=100)
    undiluted_percent: PositiveFloat
    thin_under_percent: NonNegativeFloat
    fuel_percent: dict[str, PositiveFloat]  # by `--class`, for those that name a fuel
    o2_over_percent: NonNegativeFloat
    exhaust_fell_percent: float = Field(ge=0, le=100)
    air: dict[Gas, NonNegativeFloat]
    exhaust: dict[Gas, PositiveFloat]
    nothing: dict[Gas, NonNegativeFloat]
    unmoved: dict[Analysed, NonNegativeFloat]
    answers_speed_from: dict[Gas, NonNegativeFloat]
    hc_clings_percent: float = Field(ge=0, le=100)
    sudden_s: PositiveFloat
    slipped_percent: float = Field(ge=0, le=100)
    flat_top_from: dict[Gas, NonNegativeFloat]
    zero_within: dict[Gas, NonNegativeFloat]
    slowest_response_s: NonNegativeFloat
    u_may_lack: dict[Gas, Band]


class IdleGasProfile(Profile):
    GUARDS = ("doubts",)

    checks: Checks
    doubts: Doubts
    speeds: Speeds
    timing: Timing
    stable: Stable
    small_up_to_cylinders: PositiveInt
    running_in: RunningIn
    limits: dict[str, VehicleClass]  # by `--class`
