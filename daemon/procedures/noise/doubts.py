"""Can a run be believed, and can the runs that count?

The three lists at the foot of this file are all of the checks. Each check yields a doubt for what it finds, and says
on which side the truth may lie. `unknown` drops the run; `judge_doubted` weighs the others against the limit.
The thresholds are the profile's `doubts` and `void`.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..doubts import Direction, Doubt, higher, lower, unknown, voiding
from .idling import LeadIn, change_db
from .measure import HOVER_DB, covered_by_held_maximum
from .profile import NoiseProfile
from .runs import OVERLOAD, Idle, Run, Sound, noted
from .tally import Tally, objection

_BEFORE_RELEASE_S = 0.5
_BACK_AT_IDLE = 1.05  # of the idle speed
_HIDDEN_IN_RUN_DOWN_DB = 8.0  # the most by which a microphone's loss can be offset by a level that is still falling
_SHOWN_IN_RUN_DOWN = 0.25  # of the fall in the idle when a fan stops; the engine masks the rest
_SEVERAL = 2


class Evidence(NamedTuple):
    sound: Sound
    earlier: Sequence[Sound]  # of the valid runs at this microphone position
    lead_in: LeadIn
    profile: NoiseProfile


def doubted(evidence: Evidence) -> Run:
    """The run, with the faults that drop it and the doubts that do not."""
    sound, loudest = evidence.sound, evidence.sound.loudest
    doubts = [doubt for check in OF_THE_SIGNALS for doubt in check(evidence)]
    if loudest is None:
        return Run(None, sound.span, voiding(doubts), sound=sound)
    for check in OF_THE_SOUND:
        if all(fault == OVERLOAD for fault in voiding(doubts)):  # the first cause is the one to tell
            doubts += check(evidence)
    level_db = noted(loudest.level_db, evidence.profile.round_to_db)
    held = covered_by_held_maximum(loudest, evidence.profile)
    standing = [doubt for doubt in doubts if doubt.direction is not Direction.UNKNOWN]
    return Run(level_db, sound.span, voiding(doubts), loudest.time_s, held, loudest.gap_s, standing, sound)


def doubts_of_result(tally: Tally, profile: NoiseProfile, at_start_db: float | None) -> list[Doubt]:
    """Of each kind of doubt in the runs that count, the widest; and then the doubts of the runs taken together."""
    of_runs = sorted((doubt for runs in tally.used for run in runs for doubt in run.doubts), key=lambda each: each.by)
    together = (doubt for runs in tally.used for check in OF_THE_RESULT for doubt in check(runs, tally, profile))
    at_start = _sound_at_start(max(map(max, tally.levels_db)), at_start_db, profile)
    return list({doubt.notice.code: doubt for doubt in (*of_runs, *together, *at_start)}.values())


# Were the signals whole?


def readings_missing(evidence: Evidence) -> Iterator[Doubt]:
    for code, gap_s, most_s in evidence.sound.gaps:
        yield unknown(Notice(code, gap_s=gap_s, most_s=most_s))


def instrument_in_trouble(evidence: Evidence) -> Iterator[Doubt]:
    for code in evidence.sound.troubles:
        yield unknown(Notice(code))


def outside_the_range(evidence: Evidence) -> Iterator[Doubt]:
    """An overloaded run is dropped, so that it can be made again. `Tally` still lets such runs fail a vehicle."""
    if (loudest := evidence.sound.loudest) and loudest.overload:
        yield unknown(OVERLOAD)
    if loudest and loudest.under_range:
        yield unknown(Notice("run_under_range"))


def not_driven_as_prescribed(evidence: Evidence) -> Iterator[Doubt]:
    yield from map(unknown, evidence.sound.span.faults)


# Did the level answer the pedal?


def no_answer(evidence: Evidence) -> Iterator[Doubt]:
    """A frozen meter, a covered microphone or another vehicle's speed: the level does not rise, or does not fall."""
    sound = evidence.sound
    if sound.hold_db and sound.answer_db is not None and sound.answer_db < evidence.profile.doubts.answer_db:
        yield unknown(Notice("run_level_flat", level_db=round(sound.hold_db, 1)))


def speed_lost(evidence: Evidence) -> Iterator[Doubt]:
    """An injector clamp falls silent at the release. A sensor that does so while the level stays up has failed."""
    if not evidence.sound.heard_release:
        yield unknown(Notice("run_speed_vanished"))


def stuck(evidence: Evidence) -> Iterator[Doubt]:
    """The level stood still while the speed changed. If the meter never showed more, that is its limit."""
    flat, loudest = evidence.sound.longest_flat, evidence.sound.loudest
    if flat and loudest and not loudest.overload and flat.lasted_s > evidence.sound.steady_speed_s:
        shown_db = max(each.loudest.level_db for each in (evidence.sound, *evidence.earlier) if each.loudest)
        if shown_db > flat.level_db:
            yield unknown(Notice("run_level_stuck", level_db=flat.level_db))
        else:
            yield _flat_top(flat.level_db)


def microphone_moved(evidence: Evidence) -> Iterator[Doubt]:
    """The idle and the hold have changed together since an earlier run. A fan or a compressor changes only the idle.

    A small change may be the engine's own, as it warms. It leaves the run standing, in doubt by as much.
    """
    rule = evidence.profile.doubts
    both_db, hold_db = max(_joint_changes_db(evidence), default=(0.0, 0.0))
    by_db = round(abs(hold_db), 1)
    if both_db > rule.moved_db:
        yield unknown(Notice("run_microphone_moved", by_db=by_db))
    elif both_db > rule.nudged_db and hold_db < 0:
        yield higher(Notice("microphone_may_be_further", by_db=by_db), by_db)
    elif both_db > rule.nudged_db:
        yield lower(Notice("microphone_may_be_nearer", by_db=by_db), by_db)


def _joint_changes_db(evidence: Evidence) -> Iterator[tuple[float, float]]:
    """Since each earlier run: by how much the idle and the hold both changed the same way, and the hold's change."""
    sound = evidence.sound
    around = [idle for idle in (sound.before, sound.after) if idle]
    for earlier, idle in product(evidence.earlier, around):
        if sound.hold_db and earlier.hold_db and earlier.before and earlier.before.steady:
            idle_db = change_db(earlier.before, idle)
            hold_db = sound.hold_db - earlier.hold_db
            alike = idle_db * hold_db > 0 and abs(idle_db) <= abs(hold_db) + evidence.profile.doubts.moved_db
            both_db = min(abs(idle_db), abs(hold_db))
            if alike and (idle.steady or idle_db < 0) and not _otherwise_explained(earlier, both_db, evidence):
                yield both_db, hold_db


def _otherwise_explained(earlier: Sound, both_db: float, evidence: Evidence) -> bool:
    """A small change that left the peak as it was is a slow display's. Speech before the engine started was no run."""
    sound, profile, rule = evidence.sound, evidence.profile, evidence.profile.doubts
    assert sound.loudest and earlier.loudest and earlier.before
    louder_db = sound.loudest.level_db - earlier.loudest.level_db
    from_silence = earlier.span.hold is None and earlier.before.level_db < rule.quietest_run_db
    is_slight = both_db <= rule.moved_db and abs(louder_db) <= rule.negligible_db
    return is_slight or (from_silence and louder_db >= profile.background.below_db)


def idle_fell(evidence: Evidence) -> Iterator[Doubt]:
    """The idle is quieter than at first, and no run from before that shows the hold to be as loud as it was.

    A small fall may be a fan that stopped. If it was the microphone, the background has hidden a part of the loss.
    """
    sound = evidence.sound
    rule = evidence.profile.doubts
    first = evidence.lead_in.first or next(iter(evidence.earlier), sound).before  # a lead-in may be too short to hear
    if not (first and first.rpm and sound.hold_db):
        return
    fall_db = max((-change_db(first, idle) for idle in (sound.before, sound.after) if idle), default=0.0)
    if fall_db <= rule.idle_drift_db or any(_vouches(each, evidence, first, fall_db) for each in evidence.earlier):
        return
    if fall_db > rule.idle_step_db:
        yield unknown(Notice("run_idle_fell", by_db=round(fall_db, 1)))
    else:
        yield higher(Notice("idle_fell", by_db=round(fall_db, 1)), fall_db + rule.nudged_db)


def _vouches(earlier: Sound, evidence: Evidence, first: Idle, fall_db: float) -> bool:
    """Whether this earlier run was over before the idle fell, and was no louder than the present one."""
    sound, rule = evidence.sound, evidence.profile.doubts
    if not (earlier.hold_db and earlier.after and sound.hold_db):
        return False
    if earlier.hold_db - sound.hold_db > rule.moved_db or -change_db(first, earlier.after) > rule.idle_drift_db:
        return False
    had_settled = earlier.after.steady and (earlier.after.rpm or 0.0) <= _BACK_AT_IDLE * (first.rpm or 0.0)
    if had_settled or sound.after is None or fall_db > _HIDDEN_IN_RUN_DOWN_DB:
        return True
    # A level that was still falling stands over its idle, so it is compared with the end of this run instead.
    return earlier.after.level_db - sound.after.level_db >= _SHOWN_IN_RUN_DOWN * fall_db


def idle_fell_without_speed(evidence: Evidence) -> Iterator[Doubt]:
    """A cold engine's idle sinks unseen here, so only a large fall before the first run says anything."""
    sound, lead_in, rule = evidence.sound, evidence.lead_in, evidence.profile.doubts
    if sound.span.hold or evidence.earlier or lead_in.first_s > sound.span.press_s:
        return
    if lead_in.first and sound.before and (fall_db := -change_db(lead_in.first, sound.before)) > rule.idle_step_db:
        yield higher(Notice("idle_fell", by_db=round(fall_db, 1)), fall_db + rule.nudged_db)


def background_rose(evidence: Evidence) -> Iterator[Doubt]:
    """Whatever has made the idle louder is heard in the run too. A small rise may be the vehicle's own fan."""
    sound, profile = evidence.sound, evidence.profile
    around = [idle for idle in (sound.before, sound.after) if idle and idle.steady]
    known = [evidence.lead_in.quietest, *around, *(each.before for each in evidence.earlier)]
    rises = [(change_db(then, now), now.level_db) for now in around for then in known if then and then.steady]
    rise_db, idle_db = max(rises, default=(0.0, 0.0))
    if sound.loudest is None or rise_db <= profile.doubts.idle_drift_db:
        return
    level_db, least_db = sound.loudest.level_db, profile.background.below_db
    added_db = min(_without_db(idle_db, idle_db - rise_db), level_db - 0.1)
    if at_most(least_db, level_db - added_db):
        return
    by_db = level_db - _without_db(level_db, added_db)
    if rise_db > profile.doubts.idle_step_db or by_db > profile.doubts.fan_adds_db:
        yield unknown(Notice("run_background_rose", background_db=round(added_db, 1), least_db=least_db))
    else:
        yield lower(Notice("idle_rose", rise_db=round(rise_db, 1), by_db=round(by_db, 1)), by_db)


# Can the runs that count be believed together?


def same_top(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """Each run stopped at one and the same value, and the meter never showed more."""
    top_db = max(run.sound.loudest.level_db if run.sound and run.sound.loudest else 0.0 for run in tally.all_runs)
    lively = any(run.sound and run.sound.idle_flickers for run in tally.all_runs)
    if all(run.sound and not run.overloaded and _stops_at(top_db, run.sound, profile, lively=lively) for run in runs):
        yield _flat_top(top_db)


def overload_among_them(runs: Sequence[Run], tally: Tally, profile: NoiseProfile) -> Iterator[Doubt]:
    """A run that was dropped for its overload may have agreed with these, and would then have given the result."""
    levels_db = [run.level_db or 0.0 for run in runs]
    most_db = min(levels_db) + profile.acceptance.band_db
    dropped = (run for run in tally.runs if run.overloaded and run not in runs)
    if any(max(levels_db) <= (run.level_db or 0.0) < most_db for run in dropped):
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
        if objection([run.level_db or 0.0 for run in series], rule) is None:
            yield series


def _highest_db(runs: Sequence[Run]) -> float:
    return max(run.level_db or 0.0 for run in runs)


def _rise_db(runs: Sequence[Run]) -> float:
    """How far the runs' holds stood over the idle."""
    return max((run.sound.answer_db for run in runs if run.sound and run.sound.answer_db), default=math.inf)


def _added_db(level_db: float, source_db: float) -> float:
    """The most that a source can have added to this level."""
    return level_db - _without_db(level_db, source_db) if source_db < level_db else math.inf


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


def _flat_top(level_db: float) -> Doubt:
    return higher(Notice("level_flat_top", level_db=level_db))


def _without_db(total_db: float, part_db: float) -> float:
    return 10 * math.log10(10 ** (total_db / 10) - 10 ** (part_db / 10))


def _wild_in_run_down_db(run: Run) -> list[float]:
    if not (run.sound and run.sound.loudest and run.span):
        return []
    from_s = run.span.hold.release_s - _BEFORE_RELEASE_S if run.span.hold else run.span.start_s
    return [level_db for time_s, level_db in run.sound.loudest.wild if time_s >= from_s]


OF_THE_SIGNALS: list[Callable[[Evidence], Iterator[Doubt]]] = [
    readings_missing,
    instrument_in_trouble,
    outside_the_range,
    not_driven_as_prescribed,
]
OF_THE_SOUND: list[Callable[[Evidence], Iterator[Doubt]]] = [
    no_answer,
    speed_lost,
    stuck,
    microphone_moved,
    idle_fell,
    idle_fell_without_speed,
    background_rose,
]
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
