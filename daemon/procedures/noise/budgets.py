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

_UNIT = "dB"
_LEVEL_KEYS = ("level", "level_db")  # a station file may use either


def certified_level(setup: Setup[NoiseProfile]) -> Certified | None:
    lines = setup.meter("sound").facts.calibration.quantities
    return next((lines[key] for key in _LEVEL_KEYS if key in lines), None)


def noise_budget(
    levels_db: Sequence[float], setup: Setup[NoiseProfile], *, background_db: float | None, drift_db: float | None
) -> Budget:
    level = _level(levels_db, setup.profile)
    inputs = [level, *_terms(level.value, setup, background_db, drift_db)]
    return propagate(
        " + ".join(each.name for each in inputs),
        inputs,
        quantity="level",
        symbol="L",
        unit=_UNIT,
        coverage_probability=setup.profile.coverage_probability,
    )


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
    if line := facts.calibration.quantities.get("calibrator"):
        yield Input("δcal", line.correction, _UNIT, line.components_at(level_db, "calibrator"))
    if drift_db is not None:
        yield Input("δdrift", 0.0, _UNIT, (rectangular("calibrator drift", abs(drift_db)),))
    if background_db is not None:
        # The regulations do not subtract the background, so all that it can have added is an error limit.
        added_db = -10 * math.log10(1 - 10 ** ((background_db - level_db) / 10))
        yield Input("δbg", 0.0, _UNIT, (rectangular("background", added_db),))
    if step_db := next((facts.resolution[key] for key in _LEVEL_KEYS if key in facts.resolution), None):
        yield Input("δres", 0.0, _UNIT, (rectangular("resolution", max(step_db, setup.profile.round_to_db or 0) / 2),))
    if setup.budget_rows:
        yield Input("δlab", 0.0, _UNIT, tuple(row.component(level_db, "laboratory") for row in setup.budget_rows))
