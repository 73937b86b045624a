"""From accepted runs to the outcome of a noise test."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any

from ....config.notices import Notice
from ...metrology.decisions import Verdict, at_most
from ..base import Origin, Outcome, Setup
from ..conformity import judge
from ..limits import vehicle_limit
from .budgets import certified_level, noise_budget
from .checks import Checks
from .profile import NoiseProfile
from .tally import Tally


def conclude(
    setup: Setup[NoiseProfile],
    tally: Tally,
    checks: Checks,
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
    extra: Mapping[str, Any],
) -> Outcome:
    profile = setup.profile
    extra = {**extra, "checks": checks.as_json()}
    if stopped is not None:
        return Outcome(*stopped, warnings, cycles=[row | {"used": False} for row in tally.rows], extra=extra)
    combine = max if profile.result == "max" else fmean
    positions = [
        {"position": number, "value": combine(levels_db), "runs": levels_db}
        for number, levels_db in enumerate(tally.levels_db, 1)
    ]
    # Of two positions that are equally loud, the one whose runs scatter more has the larger uncertainty.
    loudest = max(tally.levels_db, key=lambda levels_db: (combine(levels_db), -min(levels_db)))
    budget = noise_budget(loudest, setup, background_db=checks.background.level_db, drift_db=checks.drift_db)
    limit = vehicle_limit(setup)
    verdict, judged, reasons, _ = judge(budget, [], limit, setup, u_may_lack=0.0 if certified_level(setup) else 1.0)
    if reasons:
        return conclude(setup, tally, checks, warnings, (verdict, reasons), extra)
    doubts = list(_why_indicative(setup, tally))
    warnings = [*doubts, *warnings]
    if setup.origin is not Origin.LIVE and setup.meter("sound").facts.meter_class is None:
        warnings.append(Notice("meter_class_not_checked", needed=profile.instrument.meter_class))
    if certified_level(setup) is None:
        warnings.append(Notice("budget_incomplete", instrument="sound"))
    extra |= {
        "positions": positions,
        "loudest_position": tally.levels_db.index(loudest) + 1,
        "combined": profile.result,
    }
    extra |= {"indicative": True} if doubts else {}
    return Outcome(verdict, [], warnings, budget, judged, tally.rows, {"level": budget}, extra=extra)


def _why_indicative(setup: Setup[NoiseProfile], tally: Tally) -> Iterator[Notice]:
    needed, meter_class = setup.profile.instrument, setup.meter("sound").facts.meter_class
    if meter_class is None and setup.origin is Origin.LIVE:
        yield Notice("indicative_no_class", needed=needed.meter_class)
    elif meter_class is not None and meter_class > needed.meter_class:
        yield Notice("indicative_class", meter_class=meter_class, needed=needed.meter_class)
    used = [run for runs in tally.used for run in runs]
    spacing_s = max((run.spacing_s for run in used if not run.held), default=0.0)
    if not at_most(spacing_s, needed.polled_every_s):
        yield Notice("indicative_rate", spacing_ms=round(1000 * spacing_s, 1), most_ms=1000 * needed.polled_every_s)
    if any(run.span and run.span.hold_rpm is None for run in used):
        yield Notice("indicative_no_speed")
