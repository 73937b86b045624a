"""The shape of a noise profile. The numbers and their sources are in `config/procedures/`."""

import math
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ....config.schema import Section
from ...metrology.decisions import at_most
from ..chosen_limits import ChoosingProfile
from ..limits import LimitRange
from ..pooling import PooledRepeatability
from ..vehicle import VehicleRow


class TargetRule(Section):
    rated_up_to_rpm: PositiveFloat | None = None  # None: any rated speed
    part: float | None = Field(None, gt=0, le=1)  # of the rated speed
    rpm: PositiveFloat | None = None

    @model_validator(mode="after")
    def _states_one_speed(self) -> Self:
        if (self.part is None) == (self.rpm is None):
            raise ValueError("give either `part`, of the rated speed, or `rpm`.")
        return self


class VehicleSpeed(VehicleRow):
    rpm: PositiveFloat


class Target(Section):
    """The first row that fits gives the speed, and `by_vehicle` comes first. With none, `--target-rpm` is needed."""

    by_vehicle: list[VehicleSpeed] = []
    by_rated_speed: list[TargetRule]
    under_highest: float = Field(ge=0, lt=1)

    @model_validator(mode="after")
    def _covers_every_engine(self) -> Self:
        if self.by_rated_speed and self.by_rated_speed[-1].rated_up_to_rpm is not None:
            raise ValueError("the last rule must apply to any engine. Remove its `rated_up_to_rpm`.")
        return self

    def rpm(self, rated_rpm: float, highest_rpm: float | None) -> float:
        rule = next(each for each in self.by_rated_speed if rated_rpm <= (each.rated_up_to_rpm or math.inf))
        return self.within_reach(rule.rpm or rated_rpm * (rule.part or 1.0), highest_rpm)

    def within_reach(self, target_rpm: float, highest_rpm: float | None) -> float:
        return highest_rpm * (1 - self.under_highest) if highest_rpm and highest_rpm < target_rpm else target_rpm


class Hold(Section):
    within: float = Field(gt=0, lt=0.2)  # of the target speed
    least_s: PositiveFloat
    counts_last_s: PositiveFloat | None  # None: all of the hold


class Instrument(Section):
    meter_class: Literal[1, 2]
    polled_every_s: PositiveFloat
    held_within_db: NonNegativeFloat


class Calibrator(Section):
    drift_within_db: PositiveFloat
    error_within_db: PositiveFloat | None = None  # of the calibrator's own level, before the test and after it
    levels_db: list[PositiveFloat] = Field(min_length=1)
    reads_within_db: PositiveFloat
    steady_within_db: PositiveFloat
    steady_s: PositiveFloat
    settle_s: PositiveFloat

    def may_read(self, level_db: float) -> bool:
        """Whether a meter with a calibrator on it could show this level."""
        return at_most(abs(level_db - self.nearest_db(level_db)), self.reads_within_db)

    def nearest_db(self, level_db: float) -> float:
        """Return the level of the calibrator that most likely gave this reading."""
        return min(self.levels_db, key=lambda nominal_db: abs(level_db - nominal_db))


class Background(Section):
    below_db: PositiveFloat
    listen_s: float = Field(ge=1)


class Checks(Section):
    expired_calibration: Literal["block", "warn"]


class Timing(Section):
    hold_s: PositiveFloat
    rest_s: NonNegativeFloat
    give_up_after_s: PositiveFloat


class Detection(Section):
    lowest_idle_rpm: PositiveFloat
    highest_idle_rpm: PositiveFloat
    over_idle_ratio: float = Field(gt=1)
    over_idle_rpm: PositiveFloat
    flicker: float = Field(ge=0, lt=0.05)
    flicker_s: NonNegativeFloat
    level_rise_db: PositiveFloat


class Void(Section):
    level_gap_over_s: PositiveFloat
    held_gap_over_s: PositiveFloat
    speed_gap_over_s: PositiveFloat
    release_over_s: PositiveFloat


class Doubts(Section):
    speed_glitch_s: float = Field(gt=0, le=3)
    speed_late_s: float = Field(gt=0, le=3)
    speed_silent_s: PositiveFloat
    wild_over_db: PositiveFloat
    answer_db: PositiveFloat
    flat_top_s: PositiveFloat
    moved_db: PositiveFloat
    nudged_db: PositiveFloat
    idle_drift_db: PositiveFloat
    idle_step_db: PositiveFloat
    fan_adds_db: PositiveFloat
    quietest_run_db: PositiveFloat
    no_exhaust_db: PositiveFloat
    typed_apart_db: PositiveFloat
    plateau_db: PositiveFloat
    warm_up_part: float = Field(gt=0, lt=1)
    negligible_db: PositiveFloat
    burst_db: PositiveFloat
    burst_part: float = Field(gt=0, le=1)
    lag_db: PositiveFloat
    u_may_lack_db: PositiveFloat


class Acceptance(Section):
    runs: int = Field(ge=2)
    band_db: NonNegativeFloat
    max_runs: int = Field(gt=0, le=100)  # at one position

    @model_validator(mode="after")
    def _counts_fit(self) -> Self:
        if self.runs > self.max_runs:
            raise ValueError("`runs` cannot exceed `max_runs`.")
        return self


class NoiseProfile(ChoosingProfile):
    GUARDS = ("given_limit", "doubts")

    target: Target
    hold: Hold
    round_to_db: PositiveFloat | None  # each run
    round_result_to_db: PositiveFloat | None = None
    acceptance: Acceptance
    result: Literal["max", "mean"]
    pooled_repeatability: PooledRepeatability | None = None
    instrument: Instrument
    calibrator: Calibrator
    background: Background
    checks: Checks
    timing: Timing
    detection: Detection
    void: Void
    doubts: Doubts
    given_limit: LimitRange
