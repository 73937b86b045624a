"""The settings of the check with a filter."""

from pydantic import Field, PositiveFloat

from ..base import Profile


class FilterProfile(Profile):
    filter_per_m: PositiveFloat | None = None
    usual_filter_per_m: tuple[float, float]
    within_per_m: PositiveFloat
    zero_within_per_m: PositiveFloat
    averaged_s: int = Field(ge=2, le=20)
    steady_within_per_m: PositiveFloat
    settle_s: PositiveFloat
    warm_up_s: PositiveFloat
    give_up_after_s: PositiveFloat
