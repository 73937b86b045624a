"""The shape of a smoke profile. The numbers and their sources are in `config/procedures/`."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    ValidationError,
    field_validator,
    model_validator,
)

from ....config.notices import InputError
from ....config.schema import Section
from ..chosen_limits import ChoosingProfile
from ..limits import LimitRange
from ..pooling import PooledRepeatability
from ..vehicle import VehicleRow


def _ordered(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("write the lower bound first.")
    return pair


Window = Annotated[tuple[NonNegativeFloat, NonNegativeFloat], AfterValidator(_ordered)]
_MOST_LIMIT_PER_M = 10.0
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
    zero_drift_within_percent: float | None = Field(None, gt=0, lt=100)  # at the standard path; it comes first
    recorded: list[Literal["ambient_c", "pressure_kpa", "humidity_percent", "rated_rpm"]] = []  # or a warning


class Timing(Section):
    idle_first_s: NonNegativeFloat
    idle_first_turbocharged_s: NonNegativeFloat
    rise_s: Window
    pressed_s: Window
    rest_s: Window
    peak_before_press_s: NonNegativeFloat
    peak_after_release_s: NonNegativeFloat
    give_up_after_s: PositiveFloat
    held_s: Window | None = None  # at governed speed
    prompt_pressed_s: PositiveFloat | None = None  # from the press to the next prompt; None: just inside `pressed_s`
    prompt_rest_s: PositiveFloat | None = None  # from the release to the next prompt; None: amid `rest_s`

    @property
    def release_prompt_after_s(self) -> float:
        """A prompt that another profile handed down gives way to a window that excludes it."""
        least_s, most_s = self.pressed_s
        if self.prompt_pressed_s and least_s < self.prompt_pressed_s <= most_s:
            return self.prompt_pressed_s
        return least_s + 0.25  # the foot and the engine take the rest

    @property
    def press_prompt_after_s(self) -> float:
        least_s, most_s = self.rest_s
        if self.prompt_rest_s and least_s < self.prompt_rest_s <= most_s:
            return self.prompt_rest_s
        return (least_s + most_s) / 2 - 0.5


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
    under_rated_speed: bool = False  # the engine must reach all of --rated-rpm
    automatic_speed_under: Part | None = None  # of the governed speed, for an automatic with no --target-rpm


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
    brief_press_under_s: NonNegativeFloat = 1.5
    governed_within: Part = 0.02
    typed_fall_by_rule: bool = False  # a typed peak is not doubted for a fall that `acceptance` itself allows


class HeldPeak(Section):
    agrees_within: PositiveFloat
    void_over: PositiveFloat


class FastPass(Section):
    within_cycles: PositiveInt
    under_limit_by: NonNegativeFloat  # in the result's unit
    u_may_lack_per_m: NonNegativeFloat = 0.25  # ours; what the scatter of one peak may add to U, with none pooled


class BandStep(Section):
    """In the result's unit."""

    mean_over: NonNegativeFloat
    band: NonNegativeFloat


class Acceptance(Section):
    min_cycles: PositiveInt
    min_cycles_only_to_fail: bool
    last: int = Field(ge=2)
    band_per_m: NonNegativeFloat | None
    no_decrease: bool
    ties_decrease: bool
    max_cycles: int = Field(gt=0, le=100)
    band_percent: NonNegativeFloat | None = None  # in points of opacity, in place of `band_per_m`
    band_steps: list[BandStep] = []
    fast_pass: FastPass | None = None
    go_on_while_over_until: PositiveInt | None = None  # the cycle at which a mean over the limit fails
    reject_under_mean: Part | None = None
    speeds_within: Part | None = None  # of the highest governed speed
    last_ones_count: bool = False  # of typed peaks or a trace that go on after the first acceptance

    @property
    def sees_limit(self) -> bool:
        return self.fast_pass is not None or self.go_on_while_over_until is not None

    @model_validator(mode="after")
    def _counts_fit(self) -> Self:
        if not self.last <= self.min_cycles <= self.max_cycles:
            raise ValueError("`last` cannot exceed `min_cycles`, nor `min_cycles` exceed `max_cycles`.")
        if not self.min_cycles <= (self.go_on_while_over_until or self.min_cycles) <= self.max_cycles:
            raise ValueError("`go_on_while_over_until` must lie between `min_cycles` and `max_cycles`.")
        return self


class PublishedFilter(Section):
    """The cut-off that a method states for one meter."""

    physical_response_s: NonNegativeFloat
    electrical_response_s: NonNegativeFloat
    cutoff_hz: float = Field(ge=0.05, le=5)


class Filter(Section):
    """The response of the meter and its filter together. Sootline gives it to a meter that sends raw values."""

    response_s: float = Field(1.0, ge=0.2, le=5)
    rate_hz: float = Field(150.0, ge=50, le=1000)  # at which the Bessel filter is designed and run
    published: PublishedFilter | None = None  # None: the cut-off is found by iteration


class StandardPath(VehicleRow):
    path_m: float = Field(gt=0, le=5)


class AirDensity(Section):
    divisor: tuple[float, float, float]  # a, b and c of K_ref = K / (a ρ² + b ρ + c)
    within_kg_m3: Window

    def divisor_at(self, density_kg_m3: float) -> float:
        a, b, c = self.divisor
        return a * density_kg_m3**2 + b * density_kg_m3 + c

    @model_validator(mode="after")
    def _is_a_correction(self) -> Self:
        least, most = self.within_kg_m3
        if not all(0.1 < self.divisor_at(least + (most - least) * step / 20) < 10 for step in range(21)):
            raise ValueError("`divisor` must give a value between 0.1 and 10 for each density in `within_kg_m3`.")
        return self


class Opacity(Section):
    """The result is in % at a standard path, and so are the profile's limits and bands."""

    standard_path: list[StandardPath] = Field(min_length=1)  # the first that fits
    air_density: AirDensity | None = None


class Variant(VehicleRow):
    """The keys that change for a vehicle that fits `when`."""

    checks: dict[str, Any] = {}
    timing: dict[str, Any] = {}
    void: dict[str, Any] = {}
    acceptance: dict[str, Any] = {}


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
    filter: Filter = Filter()
    opacity: Opacity | None = None
    by_vehicle: list[Variant] = Field([], max_length=20)  # each that fits applies, in order

    @field_validator("limits", mode="before")
    @classmethod
    def _without_withdrawn(cls, limits: Any) -> Any:
        """A class that is set to null is one of the extended profile's that this one does not have."""
        return {name: each for name, each in limits.items() if each is not None} if isinstance(limits, dict) else limits

    @property
    def own_unit(self) -> str | None:
        return "%" if self.opacity else None

    def with_variant(self, variant: Variant) -> Self:
        changed = {}
        for name in ("checks", "timing", "void", "acceptance"):
            section = getattr(self, name)
            try:
                changed[name] = type(section).model_validate(section.model_dump() | getattr(variant, name))
            except ValidationError as error:
                problem = error.errors()[0]
                key = ".".join(map(str, (name, *problem["loc"])))
                cause = problem["msg"].removeprefix("Value error, ").removesuffix(".")
                raise InputError(
                    f"profile {self.name}, `{key}` under `by_vehicle`: {cause}."
                    " If that row comes from the profile that this one extends, write a `by_vehicle` of your own."
                ) from None
        return self.model_copy(update=changed)

    @model_validator(mode="after")
    def _units_agree(self) -> Self:
        """A figure in 1/m that came down from another profile must not be read as an opacity."""
        for each in (self, *map(self.with_variant, self.by_vehicle)):
            in_percent = each.acceptance.band_percent is not None or each.checks.zero_drift_within_percent is not None
            if self.opacity is None and in_percent:
                raise ValueError("`band_percent` and `zero_drift_within_percent` need `opacity`. Add it.")
            if self.opacity and (self.limits or each.acceptance.band_per_m is not None):
                raise ValueError("with `opacity`, set `limits` and `acceptance.band_per_m` to null: they are in 1/m.")
        if self.opacity and self.given_limit.most <= _MOST_LIMIT_PER_M:
            raise ValueError("with `opacity`, give `given_limit` in %, as in {least: 4, most: 99}.")
        return self
