"""From accepted runs to the outcome of a noise test."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from ....config.notices import Notice
from ...metrology.decisions import Verdict, at_most
from ..base import Origin, Outcome, Setup
from ..chosen_limits import chosen_limit, limit_warnings
from ..conformity import FAILING, judge_doubted
from ..doubts import SATURATED
from .budgets import certified_level, noise_budget
from .checks import Checks
from .documents import NoiseKeysJson, PositionJson
from .profile import NoiseProfile
from .result_doubts import doubts_of_result
from .tally import Tally

_AT_THE_TOP = ("saturated", "level_flat_top")  # the doubts that make the result a lower bound


def conclude(
    setup: Setup[NoiseProfile],
    tally: Tally,
    checks: Checks,
    warnings: Sequence[Notice],
    stopped: tuple[Verdict, Sequence[Notice]] | None,
    extra: NoiseKeysJson,
) -> Outcome:
    profile = setup.profile
    extra = {**extra, "checks": checks.as_json()}
    if stopped is not None:
        return Outcome(*stopped, warnings, cycles=[row | {"used": False} for row in tally.rows], extra=extra)
    combine = max if profile.result == "max" else fmean
    rounding = tally.rounding
    positions: list[PositionJson] = [
        {"position": number, "value": rounding.combined_db(levels_db), "runs": list(map(rounding.run_db, levels_db))}
        for number, levels_db in enumerate(tally.levels_db, 1)
    ]
    # Of two positions that are equally loud, the one whose runs scatter more has the larger uncertainty.
    loudest = max(tally.levels_db, key=lambda each: (rounding.combined_db(each), combine(each), -min(each)))
    budget = noise_budget(loudest, setup, background_db=checks.background.level_db, drift_db=checks.drift_db)
    limit = chosen_limit(setup)
    doubts = rounding.restated(doubts_of_result(tally, profile, checks.background.at_start_db), tally.levels_db)
    if any(run.overloaded for runs in tally.used for run in runs):
        doubts.insert(0, SATURATED)
    lacking_db = 0.0 if certified_level(setup) else profile.doubts.u_may_lack_db
    verdict, judged, reasons, doubted = judge_doubted(budget, doubts, limit, setup, u_may_lack=lacking_db)
    warnings = [*doubted, *_remarks(tally, verdict), *warnings]
    if reasons:
        return conclude(setup, tally, checks, warnings, (verdict, reasons), extra)
    if any(doubt.notice.code in _AT_THE_TOP for doubt in doubts):
        budget = replace(budget, lower_bound=True)
    indicative = list(_why_indicative(setup, tally))
    warnings = [*indicative, *limit_warnings(setup), *warnings]
    if setup.origin is not Origin.LIVE and setup.meter("sound").facts.meter_class is None:
        warnings.append(Notice("meter_class_not_checked", needed=profile.instrument.meter_class))
    if certified_level(setup) is None:
        warnings.append(Notice("budget_incomplete", instrument="sound"))
    extra |= {
        "positions": positions,
        "loudest_position": tally.levels_db.index(loudest) + 1,
        "combined": profile.result,
    }
    if rounding.steps_db:
        extra["rounding"] = {"run_db": rounding.run_step_db, "result_db": rounding.result_step_db}
    if indicative:
        extra["indicative"] = True
    return Outcome(verdict, [], warnings, budget, judged, tally.rows, {"level": budget}, extra=extra)


def _remarks(tally: Tally, verdict: Verdict) -> Iterator[Notice]:
    """What was louder than the result, and did not count."""
    sounds = (run.sound for runs in tally.used for run in runs if run.sound)
    if wild_db := [level_db for sound in sounds if sound.loudest for _, level_db in sound.loudest.wild]:
        yield Notice("wild_level_ignored", level_db=max(wild_db))
    later_db = max((run.level_db or 0.0 for run in tally.later if not run.faults or run.overloaded), default=0.0)
    if tally.is_over_limit([later_db]) and verdict not in FAILING:
        yield Notice("later_runs_over_limit", run=len(tally.runs), level_db=later_db)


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
