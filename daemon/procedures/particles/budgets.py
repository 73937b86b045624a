"""The uncertainty budget of a particle number."""

from collections.abc import Sequence
from dataclasses import replace

from ....config.quantities import quantity
from ...metrology.budgets import Budget, propagate
from ...metrology.inputs import Input, rectangular
from ..base import Setup
from . import COUNT, COUNTER
from .evidence import Phase
from .profile import ParticlesProfile


def budget_of(phases: Sequence[Phase], setup: Setup[ParticlesProfile]) -> Budget:
    """Add the certificate's correction to the phases' mean. One phase has no scatter, and so no type A row."""
    unit = quantity(COUNT).unit
    facts = setup.meter(COUNTER).facts
    counts = [phase.mean for phase in phases]
    step = facts.resolution.get(COUNT)
    resolution = (rectangular("resolution", step / 2),) if step else ()
    if len(counts) > 1:
        mean = Input.from_readings("PN", counts, unit, resolution)
    else:
        mean = Input("PN", counts[0], unit, resolution)
    inputs = [mean]
    if line := facts.calibration.quantities.get(COUNT):
        inputs.append(Input("ΔPN", line.correction, unit, line.components_at(mean.value, "calibration")))
    if own := tuple(row.component(mean.value, "laboratory") for row in setup.budget_rows):
        inputs.append(Input("δlab", 0.0, unit, own))
    budget = propagate(
        " + ".join(each.name for each in inputs),
        inputs,
        quantity=COUNT,
        symbol="PN",
        unit=unit,
        coverage_probability=setup.profile.coverage_probability,
    )
    return replace(budget, lower_bound=any(phase.saturated for phase in phases))


def is_certified(setup: Setup[ParticlesProfile]) -> bool:
    return COUNT in setup.meter(COUNTER).facts.calibration.quantities


def u_may_lack(budget: Budget, setup: Setup[ParticlesProfile]) -> float:
    """How much larger U might be with the certificate that the station did not give."""
    return 0.0 if is_certified(setup) else setup.profile.doubts.u_may_lack.width_at(budget.value)
