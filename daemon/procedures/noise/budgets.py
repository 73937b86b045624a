"""The budget of a noise test: the scatter of the runs, the meter, and whatever else was declared or measured."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...metrology.budgets import Budget, propagate
from ...metrology.inputs import Input, mean, rectangular, scatter, scatter_of_maximum, standard_deviation
from ..base import Setup
from ..meters import Certified
from ..pooling import POOLED_ROW
from .profile import NoiseProfile
from .rounding import Rounding, reading_step_db

_UNIT = "dB"
_LEVEL_KEYS = ("level", "level_db")  # a station file may use either


def certified_level(setup: Setup[NoiseProfile]) -> Certified | None:
    lines = setup.meter("sound").facts.calibration.quantities
    return next((lines[key] for key in _LEVEL_KEYS if key in lines), None)


def rounding_of(setup: Setup[NoiseProfile]) -> Rounding:
    lines = (certified_level(setup), _certified_calibrator(setup))
    return Rounding.of(setup.profile, sum(line.correction for line in lines if line))


def noise_budget(
    levels_db: Sequence[float], setup: Setup[NoiseProfile], *, background_db: float | None, drift_db: float | None
) -> Budget:
    """Make the budget of the levels as they were read. Its last input takes it to the rounded result, if any."""
    level = _level(levels_db, setup.profile)
    inputs = [level, *_terms(level.value, setup, background_db, drift_db)]
    rounding = rounding_of(setup)
    result_db = rounding.result_db(levels_db)
    if rounding.steps_db:
        components = tuple(rectangular("rounding", step_db / 2) for step_db in rounding.steps_db)
        inputs.append(Input("δround", round(result_db - level.value - rounding.correction_db, 9), _UNIT, components))
    budget = propagate(
        " + ".join(each.name for each in inputs),
        inputs,
        quantity="level",
        symbol="L",
        unit=_UNIT,
        coverage_probability=setup.profile.coverage_probability,
    )
    return replace(budget, value=result_db) if rounding.steps_db else budget  # the sum is not exact in binary


def _certified_calibrator(setup: Setup[NoiseProfile]) -> Certified | None:
    return setup.meter("sound").facts.calibration.quantities.get("calibrator")


def _level(levels_db: Sequence[float], profile: NoiseProfile) -> Input:
    combine, type_a = (max, scatter_of_maximum) if profile.result == "max" else (mean, scatter)
    component = type_a("repeatability", levels_db)
    if (pooled := profile.pooled_repeatability) and pooled.deviation > standard_deviation(levels_db):
        steps = range(len(levels_db))  # as many values as there are runs, scaled to the pooled deviation
        scaled = [step * pooled.deviation / standard_deviation(steps) for step in steps]
        component = replace(type_a(POOLED_ROW, scaled), dof=pooled.dof)
    return Input("L", combine(levels_db), _UNIT, (component,))


def _terms(
    level_db: float, setup: Setup[NoiseProfile], background_db: float | None, drift_db: float | None
) -> Iterator[Input]:
    facts = setup.meter("sound").facts
    if line := certified_level(setup):
        yield Input("ΔL", line.correction, _UNIT, line.components_at(level_db, "calibration"))
    if line := _certified_calibrator(setup):
        yield Input("δcal", line.correction, _UNIT, line.components_at(level_db, "calibrator"))
    if drift_db is not None:
        yield Input("δdrift", 0.0, _UNIT, (rectangular("calibrator drift", abs(drift_db)),))
    if background_db is not None:
        # The regulations do not subtract the background, so all that it can have added is an error limit.
        added_db = -10 * math.log10(1 - 10 ** ((background_db - level_db) / 10))
        yield Input("δbg", 0.0, _UNIT, (rectangular("background", added_db),))
    if step_db := next((facts.resolution[key] for key in _LEVEL_KEYS if key in facts.resolution), None):
        step_db = max(step_db, reading_step_db(setup.profile) or 0)
        yield Input("δres", 0.0, _UNIT, (rectangular("resolution", step_db / 2),))
    if setup.budget_rows:
        yield Input("δlab", 0.0, _UNIT, tuple(row.component(level_db, "laboratory") for row in setup.budget_rows))
