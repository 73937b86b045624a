"""The four budgets: K and N, each as measured and as converted from the other.

Each has a type A row from the peaks and a type B row from the certificate. A budget is given where the meter
supplies its quantity and the station a calibration for it; with no calibration, type A stands alone.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...metrology.budgets import Budget, propagate
from ...metrology.inputs import Input
from ...metrology.opacity import STANDARD_PATH_M
from ..base import Setup
from .cycles import Peak
from .profile import SmokeProfile
from .signals import TOP_OPACITY

_UNITS = {"k": "1/m", "n": "%"}

# Name: the quantity measured, the quantity reported, and the model. The first K budget present is the result.
_MODELS = {
    "k_direct": ("k", "k", "{K}"),
    "n_direct": ("n", "n", "{N}"),
    "k_from_n": ("n", "k", "-log(1 - ({N}) / 100) / L"),
    "n_from_k": ("k", "n", "100 * (1 - exp(-({K}) * L))"),
}


def smoke_budgets(peaks: Sequence[Peak], setup: Setup[SmokeProfile]) -> tuple[dict[str, Budget], bool]:
    """The budgets, and whether a certificate went into them."""
    facts = setup.meter("smoke").facts
    supplied: dict[str, list[float]] = {}
    if all(peak.n is not None for peak in peaks):
        supplied["n"] = [peak.n or 0.0 for peak in peaks]
    if all(peak.k_measured for peak in peaks) or not supplied:
        supplied["k"] = [peak.k for peak in peaks]
    certified = {name: values for name, values in supplied.items() if name in facts.calibration.quantities}
    terms = {name: _terms(name, values, setup) for name, values in (certified or supplied).items()}
    sums = {name.upper(): " + ".join(term.name for term in inputs) for name, inputs in terms.items()}
    path = Input("L", facts.path_length_m or STANDARD_PATH_M, "m")
    own = Input("δlab", 0.0, "1/m", tuple(row.component(peaks[-1].k, "laboratory") for row in setup.budget_rows))

    budgets = {}
    for name, (measured, reported, model) in _MODELS.items():
        if measured in terms:
            budget = propagate(
                model.format_map(sums) + (" + δlab" if own.components and reported == "k" else ""),
                [*terms[measured], path, own],
                quantity=reported,
                symbol=reported.upper(),
                unit=_UNITS[reported],
                coverage_probability=setup.profile.coverage_probability,
            )
            budgets[name] = replace(budget, lower_bound=any(peak.saturated for peak in peaks))
    return budgets, bool(certified)


def _terms(quantity: str, values: Sequence[float], setup: Setup[SmokeProfile]) -> list[Input]:
    """The inputs whose sum is the corrected mean."""
    symbol, unit = quantity.upper(), _UNITS[quantity]
    mean = Input.from_readings(symbol, values, unit)
    line = setup.meter("smoke").facts.calibration.quantities.get(quantity)
    if line is None:
        return [mean]
    correction = min(line.correction, TOP_OPACITY - mean.value) if quantity == "n" else line.correction
    components = tuple(spec.component(mean.value, "calibration") for spec in (line, *line.components))
    return [mean, Input(f"Δ{symbol}", correction, unit, components)]
