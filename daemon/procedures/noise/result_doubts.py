"""Can the runs that count be believed together? `doubts.py` has doubted each one alone.

`OF_THE_RESULT`, at the foot of this file, lists the checks. `judge_doubted` weighs their doubts against the limit.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..doubts import Doubt, higher, lower
from .doubts import flat_top, without_db
from .idling import change_db
from .measure import HOVER_DB
from .profile import NoiseProfile
from .runs import Run, Sound
from .tally import Tally

_BEFORE_RELEASE_S = 0.5
_SEVERAL = 2


def doubts_of_result(tally: Tally, profile: NoiseProfile, at_start_db: float | None) -> list[Doubt]:
    """Of each kind of doubt in the runs that count, the widest; and then the doubts of the runs taken together."""
    of_runs = sorted((doubt for runs in tally.used for run in runs for doubt in run.doubts), key=lambda each: each.by)
    together = (doubt for runs in tally.used for check in OF_THE_RESULT for doubt in check(runs, tally, profile))
    at_start = _sound_at_start(max(map(max, tally.levels_db)), at_start_db, profile)
    return list({doubt.notice.code: doubt for doubt in (*of_runs, *together, *at_start)}.values())


def same_top(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """Each run stopped at one and the same value, and the meter never showed more."""
    top_db = max(run.sound.loudest.level_db if run.sound and run.sound.loudest else 0.0 for run in tally.all_runs)
    lively = any(run.sound and run.sound.idle_flickers for run in tally.all_runs)
    if all(run.sound and not run.overloaded and _stops_at(top_db, run.sound, profile, lively=lively) for run in runs):
        yield flat_top(top_db)


def overload_among_them(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """A run that was dropped for its overload may have agreed with these, and would then have given the result."""
    run_db = tally.rounding.run_db
    levels_db = [run_db(run.level_db or 0.0) for run in runs]
    most_db = min(levels_db) + profile.acceptance.band_db
    dropped = (run for run in tally.runs if run.overloaded and run not in runs)
    if any(max(levels_db) <= run_db(run.level_db or 0.0) < most_db for run in dropped):
        yield higher(Notice("overload_among_runs"), most_db - max(levels_db))


def answered_by_chance(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """These runs barely stood out, and others did not at all: some other sound may have swelled at the right times."""
    flat = [fault for run in tally.all_runs for fault in run.faults if fault.code == "run_level_flat"]
    answers_db = [run.sound.answer_db for run in runs if run.sound and run.sound.answer_db is not None]
    if flat and max(answers_db, default=math.inf) < profile.detection.level_rise_db:
        yield higher(flat[-1])


def never_put_back(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """A run that was dropped for its quiet idle read as these do: a fan, and not the microphone, restored the idle."""
    if runs is not tally.used[0]:
        return
    for run in tally.runs[: tally.runs.index(runs[0])]:
        if abs((run.level_db or 0.0) - _highest_db(runs)) <= profile.acceptance.band_db:
            yield from (higher(fault) for fault in run.faults if fault.code == "run_idle_fell")


def same_wild_reading(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """A lone reading that comes again in every run-down is the exhaust's, in a log that is not on Fast."""
    wild_db = [max(_wild_in_run_down_db(run), default=-math.inf) for run in runs]
    if min(wild_db) > -math.inf and max(wild_db) - min(wild_db) <= 2 * profile.acceptance.band_db:
        by_db = max(wild_db) - max(run.level_db or 0.0 for run in runs)
        yield higher(Notice("wild_level_in_every_run", level_db=max(wild_db)), max(0.0, by_db))


def mere_background(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """With no speed to vouch for them, these runs are as far under the later ones as a background must be."""
    level_db = _highest_db(runs)
    if any(run.span is None for run in runs):  # a person chose these, so the gap must be wider
        typed = [run for run in tally.later if (run.level_db or 0.0) >= level_db + profile.doubts.typed_apart_db]
        if len(typed) >= _SEVERAL:
            yield higher(Notice("runs_may_be_background", level_db=_highest_db(typed)))
    if any(run.span is None or run.span.hold for run in runs):
        return
    least_db = level_db + profile.background.below_db
    louder = [run.sound for run in tally.later if run.sound and (run.sound.hold_db or 0.0) >= least_db]
    # One such sound may be a horn, unless it rose from an idle that was as loud as these runs.
    if len(louder) > 1 or any(each.before and each.before.level_db >= level_db for each in louder):
        yield higher(Notice("runs_may_be_background", level_db=max(each.hold_db or 0.0 for each in louder)))


def too_quiet(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """Hardly any exhaust is as quiet as these runs. If louder ones follow, those may be the vehicle's."""
    level_db = max(run.level_db or 0.0 for run in runs)
    if level_db < profile.doubts.quietest_run_db:
        later_db = max((run.level_db or 0.0 for run in tally.later), default=0.0)
        by_db = math.inf if level_db < profile.doubts.no_exhaust_db else max(0.0, later_db - level_db)
        yield higher(Notice("runs_too_quiet", level_db=level_db), by_db)


def never_held(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """With no speed signal, none of these runs had a steady level: they are blips of the pedal."""
    if not any(run.sound is None or run.sound.steady_for(profile.hold.least_s) for run in runs):
        yield higher(Notice("runs_never_steady", least_s=profile.hold.least_s))


def warming_up(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """With no speed signal, later runs agree and rise much further over the idle: these were made at a lower speed."""
    if any(run.span is None or run.span.hold for run in runs) or runs is not tally.used[-1]:
        return
    rise_db = _rise_db(runs)
    for later in _later_agreeing(tally, profile):
        by_db = _highest_db(later) - _highest_db(runs)
        if by_db > profile.acceptance.band_db and rise_db < profile.doubts.warm_up_part * (rise_db + by_db):
            yield higher(Notice("runs_may_be_warm_up", level_db=_highest_db(later)), by_db)


def outlet_left_over(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """Two positions sound alike, and a louder one follows them: spare runs at one outlet may have filled the next."""
    levels_db = sorted(map(max, tally.levels_db))
    if any(at_most(louder - quieter, profile.acceptance.band_db) for quieter, louder in pairwise(levels_db)):
        later_db = max(map(_highest_db, _later_agreeing(tally, profile)), default=0.0)
        if later_db - levels_db[-1] > profile.doubts.nudged_db:
            yield higher(Notice("outlet_may_be_missed", level_db=later_db), later_db - levels_db[-1])


def loudest_in_the_rev_up(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """With no speed signal, the highest level came before the level was steady, when it may not count."""
    from_plateau_db = max((run.sound and run.sound.from_plateau_db) or run.level_db or 0.0 for run in runs)
    if (by_db := _highest_db(runs) - from_plateau_db) > profile.doubts.negligible_db:
        yield lower(Notice("loudest_in_rev_up", by_db=round(by_db, 1)), by_db)


def bursts_between(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """A loud sound keeps coming between the runs, and so came in them too. A door or two does not."""
    level_db = _highest_db(runs)
    rests = [run.sound.bursts_db for run in tally.all_runs if run.sound]
    loud = [[each for each in rest if each and each > level_db - profile.background.below_db] for rest in rests]
    recurs = sum(len(rest) >= _SEVERAL for rest in loud) >= _SEVERAL
    if recurs and sum(map(len, loud)) >= profile.doubts.burst_part * sum(map(len, rests)):
        burst_db = max(each for rest in loud for each in rest)
        yield lower(Notice("bursts_between_runs", level_db=burst_db), _added_db(level_db, burst_db))


def sound_stopped_later(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """Later runs are quieter, and their idle far more so: a machine ran throughout the runs that count."""
    idles = [run.sound.before for run in runs if run.sound and run.sound.before and run.sound.before.steady]
    if not idles or runs is not tally.used[-1]:
        return
    idle = max(idles, key=lambda each: each.level_db)
    for later in _later_agreeing(tally, profile):
        by_db = _highest_db(runs) - _highest_db(later)
        fall_db = min((-change_db(idle, run.sound.after) for run in later if run.sound and run.sound.after), default=0)
        if by_db > profile.doubts.negligible_db and fall_db > by_db + profile.doubts.idle_step_db:
            yield lower(Notice("sound_stopped_later", by_db=round(by_db, 1)), by_db)


def meter_on_slow(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """In most runs the level trailed the engine down as the Slow weighting does, which flattens a bark."""
    if sum(bool(run.sound and run.sound.lags) for run in runs) > len(runs) / 2:
        yield higher(Notice("level_falls_as_slow"))


def _sound_at_start(level_db: float, at_start_db: float | None, profile: NoiseProfile) -> Iterator[Doubt]:
    """A machine that starts late in the stop hardly moves the background's median, and is heard in every run."""
    if at_start_db is not None and not at_most(profile.background.below_db, level_db - at_start_db):
        yield lower(Notice("sound_before_start", level_db=round(at_start_db, 1)), _added_db(level_db, at_start_db))


def _later_agreeing(tally: Tally, profile: NoiseProfile) -> Iterator[Sequence[Run]]:
    """Each series of runs after the acceptance that would itself have been accepted."""
    later, rule = [run for run in tally.later if not run.faults], profile.acceptance
    for first in range(len(later)):
        series = later[first : first + rule.runs]
        if tally.objection_to([run.level_db or 0.0 for run in series]) is None:
            yield series


def _highest_db(runs: Sequence[Run]) -> float:
    return max(run.level_db or 0.0 for run in runs)


def _rise_db(runs: Sequence[Run]) -> float:
    """How far the runs' holds stood over the idle."""
    return max((run.sound.answer_db for run in runs if run.sound and run.sound.answer_db), default=math.inf)


def _added_db(level_db: float, source_db: float) -> float:
    """The most that a source can have added to this level."""
    return level_db - without_db(level_db, source_db) if source_db < level_db else math.inf


def _stops_at(top_db: float, sound: Sound, profile: NoiseProfile, *, lively: bool) -> bool:
    """Whether the run's level stopped at this value, as at the end of a range.

    A meter with coarse steps shows an honest hold so too. So does one that is not `lively` even at idle, and then a
    flat as long as the hold is the hold's own.
    """
    flat, hold_s = sound.top_flat, sound.span.hold_s
    if sound.hovered and sound.loudest and at_most(top_db - sound.loudest.level_db, HOVER_DB):
        return True
    if flat is None or flat.level_db != top_db or flat.lasted_s < profile.doubts.flat_top_s or sound.step_db > 0.1:
        return False
    if lively:
        return True
    if hold_s is None:
        return flat.cornered or top_db % 1 == 0  # a range ends at a whole decibel
    return flat.cornered and not hold_s / 2 <= flat.lasted_s <= hold_s


def _wild_in_run_down_db(run: Run) -> list[float]:
    if not (run.sound and run.sound.loudest and run.span):
        return []
    from_s = run.span.hold.release_s - _BEFORE_RELEASE_S if run.span.hold else run.span.start_s
    return [level_db for time_s, level_db in run.sound.loudest.wild if time_s >= from_s]


OF_THE_RESULT: list[Callable[[Sequence[Run], Tally, NoiseProfile], Iterator[Doubt]]] = [
    same_top,
    overload_among_them,
    answered_by_chance,
    never_put_back,
    same_wild_reading,
    mere_background,
    too_quiet,
    never_held,
    warming_up,
    outlet_left_over,
    loudest_in_the_rev_up,
    bursts_between,
    sound_stopped_later,
    meter_on_slow,
]
