"""From the points to the outcome of a bench test."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....config.notices import InputError, Notice
from ...documents import FurtherKeysJson, PointJson
from ...metrology.budgets import Budget, propagate
from ...metrology.decisions import Verdict, at_most
from ...metrology.inputs import Input
from ..base import Outcome, Setup
from ..channels import meter_of
from ..conformity import FAILING, Limit
from ..verdicts import Judged, judge_each, judge_together, refuse_single_limit, worst
from .chain import Chain, behind
from .doubts import doubts_of, with_flat_tops
from .points import Point
from .profile import BenchProfile
from .quantities import CHANNELS, GAS_OF_CHANNEL
from .typed import ambient
from .weighting import weighted_budget, weighted_sums

_GASES = {"co": "CO", "hc": "HC", "nox": "NOx"}
_SYMBOLS = _GASES | {"particulates": "PM"}
_INTAKE = {"intake_c", "pressure_kpa", "humidity_g_kg", "humidity_percent"}


def check_options(setup: Setup[BenchProfile]) -> None:
    """An option that the profile cannot honour is an error now, not after the last mode."""
    refuse_single_limit(setup)
    profile, options = setup.profile, setup.options
    remedy = "For the 13-mode cycle, add --profile un-r49-02."
    if options.stage and not (profile.weighted and options.stage in profile.limits):
        raise InputError(f"--stage: profile {profile.name} has no limits for stage {options.stage}. {remedy}")
    if options.particulates is not None and not profile.weighted:
        raise InputError(f"--particulates: profile {profile.name} is not a weighted cycle. {remedy}")


def first_limit(setup: Setup[BenchProfile]) -> Limit | None:
    """Return the first limit of the stage that was given."""
    check_options(setup)
    return next((replace(each, unit="g/kWh") for each in _limits(setup).values()), None)


def conclude(
    setup: Setup[BenchProfile],
    chain: Chain,
    points: Sequence[Point],
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
) -> Outcome:
    """The finished points are kept whatever the verdict."""
    points = with_flat_tops(points, setup.profile.doubts)
    measured, remarks = _measure(setup, chain, [point for point in points if point.readings])
    warnings = [*warnings, *remarks]
    cycles = [point.row for point in points]
    extra: FurtherKeysJson[Budget] = {"limits": {}, "points": measured}
    verdict, reasons = stopped or (Verdict.INVALID, [])
    reasons = [*reasons, *(fault for point in points for fault in point.faults if fault not in reasons)]
    if not reasons and setup.profile.weighted and weighted_sums(["power_kw"], points, chain)[0] <= 0:
        reasons = [Notice("cycle_without_power")]
    if reasons:
        return Outcome(verdict, reasons, warnings, cycles=cycles, extra=extra)
    if not setup.profile.weighted:
        unused = [Notice("budget_rows_unused")] if setup.budget_rows else []
        return Outcome(Verdict.MEASURED, [], [*warnings, *unused], cycles=cycles, extra=extra)

    results = _results(setup, chain, points)
    doubts = {gas: doubts_of(gas, points, chain, setup.profile.doubts) for gas in _GASES}
    overall = judge_together(results, doubts, _limits(setup), setup, _u_may_lack(setup, chain, points, results))
    warnings += overall.warnings
    if overall.verdict is Verdict.INVALID:
        return Outcome(overall.verdict, overall.reasons, warnings, cycles=cycles, extra=extra)
    judged = overall.limits
    reasons = [
        Notice("cycle_over_limit", gas=_SYMBOLS[name], value=float(f"{results[name].value:.5g}"), limit=each["value"])
        for name, each in judged.items()
        if each["verdict"] in FAILING
    ]
    warnings += _cycle_warnings(setup, chain, judged)
    extra["limits"] = judged
    return Outcome(overall.verdict, reasons, warnings, cycles=cycles, budgets=results, results=results, extra=extra)


def _measure(
    setup: Setup[BenchProfile], chain: Chain, points: Sequence[Point]
) -> tuple[list[PointJson[Budget]], list[Notice]]:
    """The `points` of the result document, and what must be said of them."""
    measured: list[PointJson[Budget]] = []
    modes_without: dict[tuple[str, ...], list[int]] = {}
    for point in points:
        budgets, undefined = chain.budgets(point)
        budgets = _with_lower_bounds(budgets, point, chain)
        judged = judge_each(budgets, _smoke_limit(setup.profile, budgets), setup)
        measured.append({"mode": point.mode, "valid": not point.faults, "results": budgets, "limits": judged})
        if undefined and not point.faults:
            modes_without.setdefault(tuple(undefined), []).append(point.mode)
    warnings = [Notice("mode_undefined", modes=modes, quantities=list(names)) for names, modes in modes_without.items()]
    if smoky := [each["mode"] for each in measured if worst(each["limits"]) in FAILING]:
        warnings.append(Notice("steady_smoke_over", modes=smoky))
    for name in GAS_OF_CHANNEL:
        if modes := [point.mode for point in points if name in point.saturated]:
            warnings.append(Notice("channel_saturated", quantity=name, modes=modes))
    given = {name for each in measured for name in each["results"]}
    if "particulates_g_h" in given or "soot_mg_m3" in given:
        warnings.append(Notice("soot_is_estimated"))
    if "smoke" in given and given.isdisjoint(("k", "n")):
        warnings.append(Notice("smoke_scale_unknown"))
    # An analyser that gives CO in % is a garage's, and those read HC as hexane.
    garage = "co_percent" in meter_of("hc_ppm", setup.meters.values()).quantities
    atoms = chain.constants.get("hc_carbon_atoms")
    if "hc_g_h" in given and garage and atoms and atoms.value == 1:
        warnings.append(Notice("hc_may_be_hexane"))
    read = dict.fromkeys(name for point in points for name in _budgeted(setup, chain, point))
    if uncertified := [name for name in read if not chain.certificate(name)]:
        warnings.append(Notice("budget_incomplete", instrument=", ".join(uncertified)))
    return measured, warnings


def _with_lower_bounds(budgets: Mapping[str, Budget], point: Point, chain: Chain) -> dict[str, Budget]:
    """What rises with a saturated gas is a lower bound too. What falls with it, as λ does, is left out."""
    bounded = dict(budgets)
    for gas in point.saturated:
        shown = chain.values(point)
        more = chain.values(replace(point, readings={**point.readings, gas: [2 * point.means[gas]]}))
        for name in bounded.keys() & shown.keys() & more.keys():
            if more[name] > shown[name]:
                bounded[name] = replace(bounded[name], lower_bound=True)
            elif more[name] < shown[name]:
                del bounded[name]
    return bounded


def _budgeted(setup: Setup[BenchProfile], chain: Chain, point: Point) -> list[str]:
    """The channels that need a certificate. An ambient option that no result rests on is only a note for the report."""
    channels, noted = chain.channels(point.means), ambient(setup, ())
    outputs = chain.outputs(channels)
    used = behind(outputs, outputs)
    return [name for name in channels if name in CHANNELS and (name in used or noted.get(name) != point.means[name])]


def _smoke_limit(profile: BenchProfile, budgets: Mapping[str, Budget]) -> dict[str, Limit]:
    table = profile.steady_smoke
    if "exhaust_dm3_s" in budgets:
        for up_to_dm3_s, k_per_m in table.limits:
            if up_to_dm3_s is None or at_most(budgets["exhaust_dm3_s"].value, up_to_dm3_s):
                return {"k": Limit(k_per_m, table.source, table.verified)}
    return {}


def _results(setup: Setup[BenchProfile], chain: Chain, points: Sequence[Point]) -> dict[str, Budget]:
    gases = dict(_GASES)
    if all("harm_g_h" in chain.values(point) for point in points):
        gases["harm"] = "harm"
    results = {gas: weighted_budget(gas, symbol, points, chain, setup.budget_rows) for gas, symbol in gases.items()}
    saturated = {GAS_OF_CHANNEL[name] for point in points for name in point.saturated}
    for gas in results:
        if gas in saturated or (gas == "harm" and saturated & setup.profile.harm_factors.keys()):
            results[gas] = replace(results[gas], lower_bound=True)
    if (mass := setup.options.particulates) is not None:
        own, shared = chain.components("particulates", mass)
        weighed = Input("particulates", chain.corrected("particulates", mass), "g/kWh", (*own, *shared))
        results[weighed.name] = propagate(
            weighed.name,
            [weighed],
            quantity=weighed.name,
            unit=weighed.unit,
            symbol=_SYMBOLS[weighed.name],
            coverage_probability=chain.probability,
        )
    return results


def _limits(setup: Setup[BenchProfile]) -> dict[str, Limit]:
    if setup.options.stage is None:
        return {}
    stage = setup.profile.limits[setup.options.stage]
    values = {name: getattr(stage, name) for name in _SYMBOLS}
    return {name: Limit(value, stage.source, stage.verified) for name, value in values.items() if value is not None}


def _u_may_lack(
    setup: Setup[BenchProfile], chain: Chain, points: Sequence[Point], results: Mapping[str, Budget]
) -> dict[str, float]:
    """By result, where its analyser, the brake or a flow meter has no certificate. The intake's state weighs little."""
    channels = chain.channels(points[0].means)
    lacking: dict[str, float] = {}
    for name, band in setup.profile.doubts.u_may_lack.items():
        used = behind([f"{name}_g_h", "power_kw"], chain.outputs(channels)).intersection(channels) - _INTAKE
        if name in results and not all(map(chain.certificate, used if name in _GASES else [name])):
            lacking[name] = band.width_at(results[name].value)
    return lacking


def _cycle_warnings(setup: Setup[BenchProfile], chain: Chain, judged: Judged) -> list[Notice]:
    options, warnings = setup.options, []
    if setup.profile.atmosphere.within and options.engine not in setup.profile.atmosphere.exponents:
        warnings.append(Notice("atmosphere_not_checked"))
    if options.stage is None and setup.profile.limits:
        warnings.append(Notice("stage_not_given", stages=[each.value for each in setup.profile.limits]))
    if options.particulates is None:
        warnings.append(Notice("particulates_not_judged"))
    elif not chain.certificate("particulates"):
        warnings.append(Notice("budget_incomplete", instrument="particulates"))
    if any(not each["verified"] for each in judged.values()):
        warnings.append(Notice("limits_unverified"))
    return warnings
