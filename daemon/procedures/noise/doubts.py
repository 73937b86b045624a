"""Can a run be believed? `result_doubts.py` asks the same of the runs that count, taken together.

The two lists at the foot of this file are all of the checks. Each check yields a doubt for what it finds, and says
on which side the truth may lie. `unknown` drops the run; `judge_doubted` weighs the others against the limit.
The thresholds are the profile's `doubts` and `void`.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..doubts import Direction, Doubt, higher, lower, unknown, voiding
from .idling import LeadIn, change_db
from .measure import covered_by_held_maximum
from .profile import NoiseProfile
from .rounding import as_read
from .runs import OVERLOAD, Idle, Run, Sound

_BACK_AT_IDLE = 1.05  # of the idle speed
_HIDDEN_IN_RUN_DOWN_DB = 8.0  # the most by which a microphone's loss can be offset by a level that is still falling
_SHOWN_IN_RUN_DOWN = 0.25  # of the fall in the idle when a fan stops; the engine masks the rest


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
    level_db = as_read(loudest.level_db, evidence.profile)
    held = covered_by_held_maximum(loudest, evidence.profile)
    standing = [doubt for doubt in doubts if doubt.direction is not Direction.UNKNOWN]
    return Run(level_db, sound.span, voiding(doubts), loudest.time_s, held, loudest.gap_s, standing, sound)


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
            yield flat_top(flat.level_db)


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
    added_db = min(without_db(idle_db, idle_db - rise_db), level_db - 0.1)
    if at_most(least_db, level_db - added_db):
        return
    by_db = level_db - without_db(level_db, added_db)
    if rise_db > profile.doubts.idle_step_db or by_db > profile.doubts.fan_adds_db:
        yield unknown(Notice("run_background_rose", background_db=round(added_db, 1), least_db=least_db))
    else:
        yield lower(Notice("idle_rose", rise_db=round(rise_db, 1), by_db=round(by_db, 1)), by_db)


def flat_top(level_db: float) -> Doubt:
    return higher(Notice("level_flat_top", level_db=level_db))


def without_db(total_db: float, part_db: float) -> float:
    return 10 * math.log10(10 ** (total_db / 10) - 10 ** (part_db / 10))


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
