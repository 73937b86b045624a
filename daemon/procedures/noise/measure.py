"""Measures a run that has been found: what the meter showed in its window and around it. It judges nothing."""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from statistics import median_low

from ...metrology.decisions import at_most
from ..levels import Levels, Loudest
from ..series import Series
from .idling import lowest_idle
from .profile import NoiseProfile
from .revs import Revs
from .runs import Flat, Gap, Idle, Sound, Span
from .window import Window, db_per_decade, sustained_db

AFTER_S = 1.2  # how long after a run its idle level is listened for
SLOWEST_S = 1.0  # at a wider spacing, a whole hold could pass unseen
_BEFORE_S = 4.0
_STARTING_S = 1.0  # after the engine has first turned
_SLOW_GAP = 2.5  # of its usual spacing: the gap that a slow instrument is allowed
_POLLED_SPEED_S = 0.15  # speeds this far apart are asked of a control unit, which now and then answers late
_CORNER_S, _CORNER_DB = 0.2, 1.0  # the Fast level creeps up to a steady sound, by far less than this at the last
_STEADY_DB = 0.3  # beyond the meter's own step: a change that it could not have failed to show
_STEADY_SPEED = 0.04  # a change in speed that may be only the tachometer's noise


def covered_by_held_maximum(loudest: Loudest | None, profile: NoiseProfile) -> bool:
    return loudest is not None and at_most(loudest.at_most_db - loudest.level_db, profile.instrument.held_within_db)


def measure(
    span: Span, levels: Levels, revs: Revs | None, troubles: Mapping[str, Series], profile: NoiseProfile
) -> Sound:
    polled = levels.polled
    before = _idle_before(span, polled, revs)
    hold_db = _hold_db(span, polled, profile)
    end_rpm = revs and min(revs.history.between(span.end_s, span.end_s + AFTER_S), default=None)
    after = lowest_idle(polled, span.hold.left_s if span.hold else span.start_s, span.end_s + AFTER_S, end_rpm or None)
    flat = None if hold_db is None else _flat(span, polled, revs, hold_db, before, profile)
    heard_release = True
    if revs and span.hold and hold_db is not None:
        window = Window(polled, span, hold_db, before, profile)
        if span.hold.silent_s is not None:
            heard_release = (window.heard_fall_s or math.inf) - span.hold.silent_s <= profile.void.release_over_s
        span = window.placed(revs.history, revs.band)
    loudest = levels.loudest(span.start_s, span.end_s, wild_over_db=profile.doubts.wild_over_db)
    gaps = list(_gaps(span, polled, revs, profile, held=covered_by_held_maximum(loudest, profile)))
    troubled = [code for code, series in troubles.items() if series.between(span.start_s, span.end_s)]
    return Sound(span, loudest, gaps, troubled, hold_db, before, after, flat, heard_release)


def _idle_before(span: Span, levels: Series, revs: Revs | None) -> Idle | None:
    start_s = span.press_s - _BEFORE_S
    if revs is None:
        return lowest_idle(levels, start_s, span.press_s, None)
    start_s = max(start_s, revs.stopped_s + _STARTING_S)
    speeds = sorted(revs.history.between(start_s, span.press_s))
    if len(speeds) < 2:
        return None
    idle = lowest_idle(levels, start_s, span.press_s, speeds[len(speeds) // 4])
    return idle if idle is None or idle.steady else idle._replace(rpm=speeds[0])


def _hold_db(span: Span, levels: Series, profile: NoiseProfile) -> float | None:
    if span.faults:
        return None
    if span.hold is None:
        return sustained_db(levels, span.start_s, span.end_s, profile.hold.least_s)
    start_s = span.hold.entered_s - profile.doubts.speed_late_s
    return sustained_db(levels, start_s, span.hold.left_s, span.hold_s or 0.0)


def _flat(
    span: Span, levels: Series, revs: Revs | None, hold_db: float, idle: Idle | None, profile: NoiseProfile
) -> Flat | None:
    late_s = profile.doubts.speed_late_s
    indices = levels.indices(span.press_s - _BEFORE_S, span.end_s + AFTER_S)
    stretches = [list(group) for _, group in groupby(indices, levels.values.__getitem__)]

    def lasted_s(stretch: list[int]) -> float:
        return levels.times[stretch[-1]] - levels.times[stretch[0]]

    from_s, to_s = (span.hold.entered_s - late_s, span.hold.left_s) if span.hold else (span.start_s, span.end_s)
    above_db = min(levels.values[indices.start : indices.stop]) + profile.doubts.answer_db
    in_hold = [
        each
        for each in stretches
        if levels.times[each[-1]] >= from_s and levels.times[each[0]] <= to_s and levels.values[each[0]] >= above_db
    ]
    if not in_hold:
        return None
    longest = max(in_hold, key=lasted_s)
    level_db = levels.values[longest[0]]
    step_db = _step_db({levels.values[each[0]] for each in stretches})
    approach = levels.between(levels.times[longest[0]] - _CORNER_S, levels.times[longest[0]])
    cornered = level_db - min(levels.values[max(0, longest[0] - 1)], *approach) >= _CORNER_DB and step_db < 0.5
    flat = Flat(level_db, lasted_s(longest), math.inf, cornered)
    if revs is None or span.hold is None or span.hold_rpm is None:
        return flat
    slope = max(1.0, db_per_decade(hold_db, span.hold_rpm, idle))
    steady_rpm = span.hold_rpm * min(1 - _STEADY_SPEED, 10 ** (-(step_db + _STEADY_DB) / slope))
    refresh_s = median_low(map(lasted_s, stretches))  # of a display that is slower than its polls
    return flat._replace(steady_speed_s=revs.stay_above_s(steady_rpm, span) + refresh_s)


def _step_db(values: set[float]) -> float:
    """The meter's resolution, as far as these levels show it."""
    return next((step for step in (1.0, 0.5) if all(value % step == 0 for value in values)), 0.1)


def _gaps(span: Span, levels: Series, revs: Revs | None, profile: NoiseProfile, *, held: bool) -> Iterator[Gap]:
    void = profile.void
    usual_s = _usual_spacing_s(levels)
    watched = [("level_gap", levels, max(void.held_gap_over_s if held else void.level_gap_over_s, _SLOW_GAP * usual_s))]
    if revs:
        usual_s = _usual_spacing_s(revs.arrivals)
        late_s = profile.doubts.speed_late_s if usual_s >= _POLLED_SPEED_S else 0.0
        watched.append(("speed_gap", revs.arrivals, max(void.speed_gap_over_s, _SLOW_GAP * usual_s, usual_s + late_s)))
    for code, series, most_s in watched:
        gap_s = series.longest_gap_s(span.start_s, span.end_s)
        if not at_most(gap_s, round(most_s, 2)) or not series.between(span.start_s, span.end_s):
            yield Gap(code, round(gap_s, 2), round(most_s, 2))


def _usual_spacing_s(series: Series) -> float:
    spacings = [later - earlier for earlier, later in pairwise(series.times)]
    return min(SLOWEST_S, median_low(spacings)) if spacings else 0.0
