"""The answers of `convert` and `lab`: each a JSON document, and the same in words."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from rich.console import Console
from rich.text import Text

from ..metrology.anova import Anova
from ..metrology.budgets import Budget, Output
from ..metrology.characteristics import Accuracy
from ..metrology.dynamics import Trace, ends_differ
from ..metrology.errors import Caveat
from ..metrology.inputs import mean, rectangular, scatter
from ..metrology.least_squares import Fit
from ..metrology.outliers import Screening
from ..metrology.recalibration import Recalibration
from ..metrology.rounding import statement, unit_symbol
from ..metrology.scales import SYMBOLS, UNITS, Conversion
from ..station.result import spell_out
from .console import printable

FORMAT = 1


class Answer(NamedTuple):
    document: dict[str, Any]  # its `text` is the conclusion
    working: list[str]


def print_answer(console: Console, answer: Answer) -> None:
    lines = [(line, "") for line in answer.working]
    lines += [(f"Warning: {each['message']}", "yellow") for each in answer.document["warnings"]]
    for text, style in (*lines, (answer.document["text"], "bold")):
        console.print(Text(printable(text), style), soft_wrap=True)


def conversion_answer(conversion: Conversion, uncertainty: float | None) -> Answer:
    value, symbol, unit = conversion.value, SYMBOLS[conversion.scale], UNITS[conversion.scale]
    carried = None if uncertainty is None else conversion.uncertainty(uncertainty)
    text = statement(symbol, value, carried, unit) if carried else f"{symbol} = {value:.6g} {unit_symbol(unit)}"
    if conversion.path_length_m is not None:
        text += f" at {conversion.path_length_m:g} m"
    methods = [each.value for each in conversion.methods]
    facts = {
        "scale": conversion.scale.value,
        "value": value,
        "unit": unit,
        "uncertainty": carried,
        "sensitivity": conversion.sensitivity,
        "path_length_m": conversion.path_length_m,
        "methods": methods,
    }
    return _answer(facts, text, [f"Method: {', then '.join(methods)}"] if methods else [], conversion.caveats)


def grubbs_answer(screening: Screening) -> Answer:
    kept, rejected = screening.kept, [each.value for each in screening.rejected]
    u = scatter("readings", kept).standard_uncertainty
    facts = {
        "significance": screening.significance,
        "rounds": [each._asdict() | {"rejected": each.rejected} for each in screening.rounds],
        "rejected": rejected,
        "kept": len(kept),
        "mean": mean(kept),
        "standard_uncertainty": u,
    }
    working = [
        f"Reading {each.position}, {each.value:.10g}: G = {each.statistic:.4f} against {each.critical_value:.4f}"
        f" for {each.readings} readings at {screening.significance:g}: {'rejected' if each.rejected else 'kept'}"
        for each in screening.rounds
    ]
    found = f"Rejected {', '.join(f'{each:.10g}' for each in rejected)}" if rejected else "No outlier"
    return _answer(facts, f"{found}. Mean of {len(kept)} readings {mean(kept):.10g}, u = {u:.6g}", working)


def anova_answer(found: Anova) -> Answer:
    working = [
        f"Deviation within the groups {found.within_deviation:.6g}, between them {found.between_deviation:.6g}",
        f"F = {found.f:.5g} against {found.critical_value:.4g} at {found.significance:g},"
        f" for {found.between_dof} and {found.within_dof} degrees of freedom",
        "The groups differ, so the scatter of their means counts."
        if found.groups_differ
        else "The groups agree, so all readings are pooled.",
    ]
    text = f"Mean {found.value:.10g}, u = {found.standard_uncertainty:.6g}, dof = {found.dof}"
    return _answer(asdict(found) | {"groups_differ": found.groups_differ}, text, working)


def fit_answer(fit: Fit, probability: float, predictions: Sequence[Budget] = ()) -> Answer:
    unknowns = [fit.budget(Output(each.name, each.name), probability) for each in fit.unknowns]
    budgets = [*unknowns, *predictions]
    facts = {
        "outputs": {each.quantity: each.summary() for each in budgets},
        "correlations": [[a, b, r] for a, b, r, _ in fit.correlations],
        "residuals": fit.residuals,
        "residual_deviation": fit.residual_deviation,
        "dof": fit.dof,
    }
    working = [f"{each.symbol}: {each.value:.8g}, u = {each.standard_uncertainty:.6g}" for each in budgets]
    working += [f"Correlation of {a} and {b}: {round(r, 4) + 0.0:g}" for a, b, r, _ in fit.correlations]
    working.append(
        f"Residual standard deviation {fit.residual_deviation:.6g}, dof = {fit.dof},"
        f" k = {unknowns[0].coverage_factor:.6g} ({100 * probability:g} %)"
    )
    return _answer(facts, "; ".join(each.text for each in predictions or unknowns), working)


def accuracy_answer(found: Accuracy) -> Answer:
    keys = ("random_error", "systematic_bounds", "probability", "type_a", "type_b", "standard_uncertainty", "dof")
    facts = {key: getattr(found, key) for key in (*keys, "coverage_factor", "expanded_uncertainty")}
    working = [
        f"Errors: S = {found.random_error:.6g}, Θ({found.probability:g}) = {found.systematic_bounds:.6g}",
        f"Standard uncertainties: type A {found.type_a:.6g}, type B {found.type_b:.6g}",
    ]
    text = (
        f"u = {found.standard_uncertainty:.6g}, dof = {found.dof:.5g}, k = {found.coverage_factor:.6g},"
        f" U = {found.expanded_uncertainty:.6g} ({100 * found.probability:g} %)"
    )
    return _answer(facts, text, working)


def recalibration_answer(found: Recalibration) -> Answer:
    facts = {"t1_months": found.t1_months, "t2_months": found.t2_months, "interval_months": found.interval_months}
    working = [f"T1 = {found.t1_months:.5g} months, T2 = {found.t2_months:.5g} months"]
    return _answer(facts, f"Recalibration interval, in months: {found.interval_months:g}", working, found.caveats)


def dynamic_answer(record: Trace, u: float, change: float | None) -> Answer:
    peak = max(value for _, value in record)
    facts: dict[str, Any] = {"samples": len(record), "peak": peak, "standard_uncertainty": u}
    working = [f"{len(record)} samples over {record[-1][0] - record[0][0]:g} s, with a peak of {peak:.6g}"]
    text = f"RMS dynamic error: u = {u:.4g}"
    if change is not None:
        row = rectangular("response time", change).standard_uncertainty
        facts |= {"peak_change": change, "peak_standard_uncertainty": row}
        text += f"\nOver the response time's tolerance the peak changes by up to {change:.4g}: u = {row:.4g}"
    return _answer(facts, text, working, [Caveat("record_ends_differ", {})] if ends_differ(record) else [])


def _answer(facts: dict[str, Any], text: str, working: list[str], caveats: Sequence[Caveat] = ()) -> Answer:
    """JSON has no infinity, so that is null."""
    facts = {key: None if isinstance(each, float) and not math.isfinite(each) else each for key, each in facts.items()}
    return Answer(spell_out({"format": FORMAT, **facts, "text": text, "warnings": caveats}), working)
