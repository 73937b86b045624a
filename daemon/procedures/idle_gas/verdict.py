"""From the readings at the two speeds to the outcome of an idle-gas test."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....config.notices import Notice
from ...metrology.budgets import Budget, propagate
from ...metrology.decisions import Verdict
from ...metrology.inputs import Input, rectangular
from ...metrology.specs import ComponentSpec
from ..base import Outcome, Setup
from ..conformity import FAILING, Limit
from ..verdicts import Overall, judge_together
from .history import GASES
from .limits import limits_for, raised_counts
from .profile import IdleGasProfile
from .samples import SYMBOLS, Sample, result_name


def _is_relative(row: ComponentSpec) -> bool:
    """CO and HC have different units, so only a percentage of the reading can serve both."""
    return row.component(0.0, row.kind).standard_uncertainty == 0


def gas_budget(sample: Sample, quantity: str, setup: Setup[IdleGasProfile]) -> Budget:
    """The midpoint, which may lie anywhere between the two extremes, plus the certificate's correction."""
    (symbol, unit), extremes, facts = SYMBOLS[quantity], sample.extremes[quantity], setup.meter("gas").facts
    value, components = extremes.midpoint, []
    if sample.start_s is not None:
        components.append(rectangular("variation", (extremes.highest - extremes.lowest) / 2))
    if quantity in facts.resolution:
        components.append(rectangular("resolution", facts.resolution[quantity] / 2))
    terms = [Input(symbol, value, unit, tuple(components))]
    if line := facts.calibration.quantities.get(quantity):
        terms.append(Input(f"Δ{symbol}", line.correction, unit, line.components_at(value, "calibration")))
    if own := tuple(row.component(value, "laboratory") for row in setup.budget_rows if _is_relative(row)):
        terms.append(Input("δlab", 0.0, unit, own))
    budget = propagate(
        " + ".join(term.name for term in terms),
        terms,
        quantity=result_name(quantity, sample.phase),
        symbol=f"{symbol} {sample.phase}",
        unit=unit,
        coverage_probability=setup.profile.coverage_probability,
    )
    flat_top = any(doubt.notice.code == "gas_flat_top" for doubt in sample.doubts.get(quantity, ()))
    return replace(budget, lower_bound=extremes.overloaded or flat_top)


def _judge(
    samples: Sequence[Sample], results: Mapping[str, Budget], limits: Mapping[str, Limit], setup: Setup[IdleGasProfile]
) -> Overall:
    certified = setup.meter("gas").facts.calibration.quantities
    doubts = {}
    u_may_lack = {}
    for sample in samples:
        for gas in GASES:
            name = result_name(gas, sample.phase)
            doubts[name] = sample.doubts.get(gas, ())
            if gas not in certified:
                u_may_lack[name] = setup.profile.doubts.u_may_lack[gas].width_at(results[name].value)
    return judge_together(results, doubts, limits, setup, u_may_lack)


def surely_fails(samples: Sequence[Sample], setup: Setup[IdleGasProfile]) -> bool:
    """Whether these readings fail the vehicle, whatever a missing one would have shown."""
    return bool(samples) and conclude(setup, samples, [], None).verdict is Verdict.FAIL


def conclude(
    setup: Setup[IdleGasProfile],
    samples: Sequence[Sample],
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
) -> Outcome:
    if stopped is not None:
        return Outcome(*stopped, warnings, cycles=[each.row(used=False) for each in samples], extra={"limits": {}})
    budgets = (gas_budget(sample, quantity, setup) for sample in samples for quantity in GASES)
    results = {budget.quantity: budget for budget in budgets}
    cylinders, small = setup.options.cylinders, setup.profile.small_up_to_cylinders
    limits = limits_for(setup, cylinders or small)
    verdict, judged, refusals, doubted = _judge(samples, results, limits, setup)
    warnings = [*warnings, *doubted]
    if cylinders is None and (if_large := limits_for(setup, small + 1)) != limits:
        if _judge(samples, results, if_large, setup).verdict is not verdict:
            reasons = [*refusals, Notice("cylinders_needed", count=small)]
            return conclude(setup, samples, warnings, (Verdict.INVALID, reasons))
        if verdict is not Verdict.INVALID:
            warnings.append(Notice("cylinders_assumed", count=small))
    if verdict is Verdict.INVALID:
        return conclude(setup, samples, warnings, (verdict, refusals))
    if not limits:
        warnings.append(Notice("class_not_given", classes=list(setup.profile.limits)))
    if not raised_counts(setup):
        warnings.append(Notice("raised_not_judged"))
    if any(not limit.verified for limit in limits.values()):
        warnings.append(Notice("limits_unverified"))
    if unused := [row.name or row.kind for row in setup.budget_rows if not _is_relative(row)]:
        warnings.append(Notice("budget_rows_not_relative", rows=unused))
    if uncertified := [each for each in GASES if each not in setup.meter("gas").facts.calibration.quantities]:
        warnings.append(Notice("budget_incomplete", instrument=f"gas: {', '.join(uncertified)}"))
    reasons = [
        Notice(f"over_limit.{name}", value=float(f"{results[name].value:.6g}"), limit=limit["value"])
        for name, limit in judged.items()
        if limit["verdict"] in FAILING
    ]
    cycles = [each.row() for each in samples]
    return Outcome(
        verdict, reasons, warnings, cycles=cycles, budgets=results, results=results, extra={"limits": judged}
    )
