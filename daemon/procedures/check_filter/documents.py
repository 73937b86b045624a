"""What a check with a filter adds to the result document."""

from typing_extensions import TypedDict

from ...documents import ResultJson


class FilterJson(TypedDict):
    """The filter's value, and how the meter read it. All are in 1/m."""

    k: float
    within: float
    """The largest deviation that passes."""
    zero: float | None
    deviation: float | None


class FilterResultJson(ResultJson, total=False):
    """The result of checking a smoke meter with a filter."""

    filter: FilterJson
