"""The keys of a particle number profile. `config/procedures/de-au-particles.yaml` says what each one means."""

from typing import Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from ....config.schema import Section
from ..base import Profile
from ..channels import Band
from ..limits import LimitRange
from ..startup import StartChecks


class ProfileLimit(Section):
    value: PositiveFloat
    source: str
    verified: bool = True


class FastPass(Section):
    under: PositiveFloat
    part_of_limit: float = Field(0.5, gt=0, le=1)


class EarlyFail(Section):
    over_times_limit: float = Field(gt=1)
    after_s: PositiveFloat


class Acceptance(Section):
    phases: int = Field(ge=1, le=20)
    max_void: PositiveInt
    fast_pass: FastPass | None = None
    early_fail: EarlyFail | None = None


class Timing(Section):
    room_s: float = Field(ge=2)
    settle_s: NonNegativeFloat
    phase_s: float = Field(ge=5, le=600)
    gap_over_s: PositiveFloat
    give_up_after_s: PositiveFloat

    @model_validator(mode="after")
    def _leaves_time(self) -> Self:
        if self.give_up_after_s <= max(self.room_s, self.settle_s):
            raise ValueError("`give_up_after_s` must be longer than `room_s` and `settle_s`.")
        return self


class Speed(Section):
    stopped_under_rpm: PositiveFloat
    idle_up_to_rpm: PositiveFloat
    idle_within_rpm: PositiveFloat
    rise_by_rpm: PositiveFloat
    unseen_rise_s: PositiveFloat
    longest_glitch_s: PositiveFloat
    off_speed_percent: float = Field(gt=0, lt=100)


class Thresholds(Section):
    level_s: float = Field(ge=1)
    zero_under: PositiveFloat
    thousands_under: PositiveFloat
    room_up_to: PositiveFloat
    dusty_room_up_to: PositiveFloat
    like_room_ratio: float = Field(gt=1)
    fell_ratio: float = Field(gt=1)
    fell_while_settling_ratio: float = Field(gt=1)
    fell_typed_ratio: float = Field(gt=1)
    step_ratio: float = Field(gt=1)
    frozen_over_s: PositiveFloat
    flickers_from_steps: PositiveFloat
    flat_top_from: PositiveFloat
    wild_ratio: float = Field(gt=1)
    wild_percent: PositiveFloat
    u_may_lack: Band


class ParticlesProfile(Profile):
    GUARDS = ("doubts", "speed", "given_limit")

    limit: ProfileLimit
    given_limit: LimitRange
    rise_first: bool
    acceptance: Acceptance
    timing: Timing
    checks: StartChecks
    speed: Speed
    doubts: Thresholds
