"""From the readings of the filter to the outcome of the check.

The meter is judged by what it shows, so its certificate's correction is not applied.
"""

from collections.abc import Sequence

from ....config.notices import InputError, Notice
from ...metrology.budgets import propagate
from ...metrology.decisions import Verdict, at_most
from ...metrology.inputs import Input, rectangular
from ..base import Outcome, Setup
from .documents import FilterJson
from .profile import FilterProfile


def filter_value(profile: FilterProfile) -> float:
    if profile.filter_per_m is None:
        raise InputError(
            "this check needs the meter and the filter's value. Run `sootline check STATION --filter K`,"
            " or post the value to /api/v1/lanes/NAME/checks."
        )
    return profile.filter_per_m


def conclude(
    setup: Setup[FilterProfile],
    readings: Sequence[float],
    zero_per_m: float | None,
    remarks: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
) -> Outcome:
    """Compare the readings' mean with the filter's value. `remarks` are warnings on a check that has a result."""
    profile = setup.profile
    filter_per_m = filter_value(profile)
    low, high = profile.usual_filter_per_m
    warnings = [] if low <= filter_per_m <= high else [Notice("filter_unusual", low=low, high=high)]
    facts: FilterJson = {"k": filter_per_m, "within": profile.within_per_m, "zero": zero_per_m, "deviation": None}
    if stopped:
        return Outcome(*stopped, warnings, extra={"filter": facts})
    step = setup.meter("smoke").facts.resolution.get("k")
    inputs = [
        Input.from_readings("K", readings, "1/m") if len(readings) > 1 else Input("K", readings[0], "1/m", ()),
        Input("δK", 0.0, "1/m", (rectangular("resolution", step / 2),) if step else ()),
    ]
    budget = propagate(
        "K + δK", inputs, quantity="k", symbol="K", unit="1/m", coverage_probability=profile.coverage_probability
    )
    deviation = budget.value - filter_per_m
    passed = at_most(abs(deviation), profile.within_per_m)
    return Outcome(
        Verdict.PASS if passed else Verdict.FAIL,
        [] if passed else [Notice("filter_misread", within=profile.within_per_m)],
        [*warnings, Notice("filter_budget"), *remarks],
        budget,
        budgets={"k": budget},
        extra={"filter": facts | {"deviation": deviation}},
    )
