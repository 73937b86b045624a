"""The four budgets: K and N, each as measured and as converted from the other.

Each has a type A row from the peaks and a type B row from the certificate. A budget is given where the meter
supplies its quantity and the station a calibration for it; with no calibration, type A stands alone. Further rows
appear only where the station file declares them or a live test measures them.
Where the profile judges opacity at a standard path, a fifth budget gives that, from the mean of those opacities.

A certificate's line for K and its line for N describe one error of the meter. So where only one of the two has a line,
or a correction, that serves the other quantity too, and the result is the same however the peaks were read.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from ....config.quantities import QUANTITIES
from ...metrology.budgets import Budget, propagate
from ...metrology.inputs import Component, Input, rectangular
from ...metrology.opacity import k_from_n, n_from_k
from ..base import Origin, Setup
from ..meters import Facts
from ..pooling import POOLED_ROW
from .cycles import Peak
from .profile import SmokeProfile
from .scale import Scale, scale_for
from .signals import TOP_OPACITY

_UNITS = {name: QUANTITIES[name].unit for name in ("k", "n")}

# Name: the quantity measured, the quantity reported, and the model. The first K budget present is the result.
_MODELS = {
    "k_direct": ("k", "k", "{K}"),
    "n_direct": ("n", "n", "{N}"),
    "k_from_n": ("n", "k", "-log(1 - ({N}) / 100) / L"),
    "n_from_k": ("k", "n", "100 * (1 - exp(-({K}) * L))"),
}

# The same models, with the other quantity's line of the certificate.
_WITH_OTHER_LINE = {
    "k_direct": "-log(exp(-({K}) * L) - ΔN / 100) / L",
    "n_direct": "100 - (100 - ({N})) * exp(-ΔK * L)",
    "k_from_n": "-log(1 - ({N}) / 100) / L + ΔK",
    "n_from_k": "100 * (1 - exp(-({K}) * L)) + ΔN",
}


def smoke_budgets(
    peaks: Sequence[Peak], setup: Setup[SmokeProfile], zero_drift_per_m: float | None = None
) -> tuple[dict[str, Budget], bool]:
    """The budgets, and whether a certificate went into them."""
    facts = setup.meter("smoke").facts
    supplied: dict[str, list[float]] = {}
    if all(peak.n is not None for peak in peaks):
        supplied["n"] = [peak.n or 0.0 for peak in peaks]
    if all(peak.k_measured for peak in peaks) or not supplied:
        supplied["k"] = [peak.k for peak in peaks]
    certified = {name: values for name, values in supplied.items() if name in facts.calibration.quantities}

    path_m, mean_k = facts.path_m, fmean(peak.k for peak in peaks)
    declared = [facts.path_length_uncertainty] if facts.path_length_uncertainty else []
    path = Input("L", path_m, "m", tuple(spec.component(path_m, "path length") for spec in declared))
    further = [rectangular(*row) for row in _half_widths_per_m(peaks, setup, zero_drift_per_m)]
    further += [row.component(mean_k, "laboratory") for row in setup.budget_rows]
    slopes = {"k": 1.0, "n": 100 * path_m * math.exp(-mean_k * path_m)}  # of each quantity, by K

    terms: dict[str, list[Input]] = {}
    sums: dict[str, str] = {}
    for name, values in (certified or supplied).items():
        terms[name] = _terms(name, values, setup, slopes[name])
        sums[name.upper()] = " + ".join(term.name for term in terms[name])
        if further:
            sums[name.upper()] += " + δK" if name == "k" else f" + {slopes[name]:.6g} * δK"

    def budget(model: str, inputs: Sequence[Input], quantity: str, symbol: str) -> Budget:
        probability, unit = setup.profile.coverage_probability, _UNITS[quantity]
        made = propagate(model, inputs, quantity=quantity, symbol=symbol, unit=unit, coverage_probability=probability)
        return replace(made, lower_bound=any(peak.saturated for peak in peaks))

    budgets: dict[str, Budget] = {}
    scale = scale_for(setup)
    for name, (measured, reported, model) in _MODELS.items():
        if measured not in terms:
            continue
        borrowed = _from_other_line(measured, fmean(supplied[measured]), facts)
        model = _WITH_OTHER_LINE[name] if borrowed else model
        mean = terms[measured][0]
        others = [*terms[measured][1:], *borrowed, Input("δK", 0.0, "1/m", tuple(further)), path]
        if scale.path_m and reported == "k" and "n_standard" not in budgets:
            standard, own = _at_standard_path(measured, supplied[measured], setup, scale)
            k_model = model.format_map({mean.name: sums[mean.name].replace(mean.name, standard, 1)})
            model_of_opacity = f"100 * (1 - exp(-({k_model}) * Ls * f))"
            budgets["n_standard"] = budget(model_of_opacity, [*own, *others], "n", "Ns")
        budgets[name] = budget(model.format_map(sums), [mean, *others], reported, reported.upper())
    return budgets, not _UNITS.keys().isdisjoint(facts.calibration.quantities)


def result_of(budgets: Mapping[str, Budget]) -> Budget:
    return next(budgets[name] for name in ("n_standard", "k_direct", "k_from_n") if name in budgets)


def has_scatter(peaks: Sequence[Peak], setup: Setup[SmokeProfile]) -> bool:
    """Whether the budget has a type A row. One peak shows no scatter, so it needs the laboratory's."""
    return len(peaks) > 1 or setup.profile.pooled_repeatability is not None


def u_may_lack(result: Budget, peaks: Sequence[Peak], setup: Setup[SmokeProfile], *, certified: bool) -> float:
    """How much larger U might be, in the result's unit, with a certificate and with the scatter of several peaks."""
    profile, fast_pass = setup.profile, setup.profile.acceptance.fast_pass
    lacking_per_m = 0.0 if certified else profile.doubts.uncertified_per_m
    if fast_pass and not has_scatter(peaks, setup):
        lacking_per_m += fast_pass.u_may_lack_per_m
    return scale_for(setup).reach(result.value, lacking_per_m)


def _at_standard_path(
    quantity: str, values: Sequence[float], setup: Setup[SmokeProfile], scale: Scale
) -> tuple[str, list[Input]]:
    """A formula for the meter's K or N at the mean of the opacities at the standard path, and its inputs."""
    assert scale.path_m is not None
    path_m = setup.meter("smoke").facts.path_m
    ks = values if quantity == "k" else [k_from_n(n, path_m) for n in values]
    opacities = [min(TOP_OPACITY, scale.of_peak(k)) for k in ks]
    mean = _mean("Nm", opacities, "%", setup, slope=scale.path_m * (100 - fmean(opacities)))
    as_k = "(-log(1 - Nm / 100) / Ls)"
    formula = as_k if quantity == "k" else f"100 * (1 - exp(-{as_k} * {path_m!r}))"
    return formula, [mean, Input("Ls", scale.path_m, "m"), Input("f", scale.factor, "")]


def _mean(symbol: str, values: Sequence[float], unit: str, setup: Setup[SmokeProfile], slope: float) -> Input:
    """The mean with its type A row. `slope` takes the laboratory's pooled scatter from 1/m to `unit`."""
    mean = Input.from_readings(symbol, values, unit) if len(values) > 1 else Input(symbol, values[0], unit)
    if pooled := setup.profile.pooled_repeatability:
        u = slope * pooled.deviation / math.sqrt(len(values))
        if u > mean.standard_uncertainty:
            return Input(symbol, mean.value, unit, (Component(POOLED_ROW, u, "t", pooled.dof, "A"),))
    return mean


def _from_other_line(quantity: str, mean: float, facts: Facts) -> list[Input]:
    """The other quantity's line, where this one has none; or its correction alone, where this one states none."""
    other = "n" if quantity == "k" else "k"
    own_line, line = (facts.calibration.quantities.get(name) for name in (quantity, other))
    if line is None or (own_line and ("correction" in own_line.model_fields_set or not line.correction)):
        return []
    reading = n_from_k(mean, facts.path_m) if other == "n" else k_from_n(mean, facts.path_m)
    correction = min(line.correction, max(0.0, TOP_OPACITY - reading)) if other == "n" else line.correction
    components = () if own_line else line.components_at(reading, "calibration")
    return [Input(f"Δ{other.upper()}", correction, _UNITS[other], components)]


def _terms(quantity: str, values: Sequence[float], setup: Setup[SmokeProfile], slope: float) -> list[Input]:
    """The mean of the peaks, and its correction."""
    facts, symbol, unit = setup.meter("smoke").facts, quantity.upper(), _UNITS[quantity]
    mean = _mean(symbol, values, unit, setup, slope)
    line = facts.calibration.quantities.get(quantity)
    components = list(line.components_at(mean.value, "calibration")) if line else []
    if quantity in facts.resolution:
        components.append(rectangular("resolution", facts.resolution[quantity] / 2))
    correction = line.correction if line else 0.0
    if quantity == "n":
        correction = min(correction, TOP_OPACITY - mean.value)
    return [mean, Input(f"Δ{symbol}", correction, unit, tuple(components))] if components else [mean]


def _half_widths_per_m(
    peaks: Sequence[Peak], setup: Setup[SmokeProfile], zero_drift_per_m: float | None
) -> Iterator[tuple[str, float]]:
    if zero_drift_per_m is not None:
        yield "zero drift", abs(zero_drift_per_m)
    if setup.origin is Origin.LIVE and not all(peak.held for peak in peaks):
        yield "peak missed", fmean(max(peak.missed_per_m, peak.hidden_per_m) for peak in peaks)
    if setup.origin is not Origin.ENTERED and setup.meter("smoke").facts.response_tolerance_s:
        yield "response time", fmean(peak.response_per_m for peak in peaks)
