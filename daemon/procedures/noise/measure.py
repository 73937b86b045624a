"""Measures a run that has been found: what the meter showed in its window and around it. It judges nothing."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median_low

from ...metrology.decisions import at_most
from ..levels import Levels, Loudest
from ..series import Series
from .idling import lowest_idle, started_s
from .profile import NoiseProfile
from .revs import SLOWEST_S, Revs
from .runs import Flat, Gap, Idle, Sound, Span
from .shapes import bursts_db, fastest_fall_db_per_s, plateau
from .window import Window, db_per_decade, sustained_db, without_overshoot

AFTER_S = 1.2  # how long after a run its idle level is listened for
REST_S = 10.0  # how long before a run other sounds are listened for
HOVER_DB = 0.4  # a meter at the end of its range may still flicker by this much
_BEFORE_S = 4.0
_STARTING_S = 1.0  # after the engine has first turned
_SLOW_GAP = 2.5  # of its usual spacing: the gap that a slow instrument is allowed
_POLLED_SPEED_S = 0.15  # speeds this far apart are asked of a control unit, which now and then answers late
_CORNER_S, _CORNER_DB = 0.2, 1.0  # the Fast level creeps up to a steady sound, by far less than this at the last
_SLOW_FALL_DB_PER_S = (2.0, 4.6)  # the Slow weighting falls by 4.34 dB/s at most
_FEWEST_TURNS = 3
_TURNING = 0.25  # of the readings of a level that flickers
_STEADY_DB = 0.3  # beyond the meter's own step: a change that it could not have failed to show
_STEADY_SPEED = 0.04  # a change in speed that may be only the tachometer's noise


def covered_by_held_maximum(loudest: Loudest | None, profile: NoiseProfile) -> bool:
    return loudest is not None and at_most(loudest.at_most_db - loudest.level_db, profile.instrument.held_within_db)


def measure(
    span: Span,
    rested_from_s: float,
    levels: Levels,
    revs: Revs | None,
    troubles: Mapping[str, Series],
    profile: NoiseProfile,
) -> Sound:
    """`rested_from_s` is when the run before this one ended."""
    polled = levels.polled
    before = _idle_before(span, polled, revs)
    hold_db = _hold_db(span, polled, profile)
    end_rpm = revs and min(revs.history.between(span.end_s, span.end_s + AFTER_S), default=None)
    after = lowest_idle(polled, span.hold.left_s if span.hold else span.start_s, span.end_s + AFTER_S, end_rpm or None)
    heard_release = True
    if revs and span.hold and hold_db is not None:
        window = Window(polled, span, hold_db, before, profile)
        if span.hold.silent_s is not None:
            heard_release = (window.heard_fall_s or math.inf) - span.hold.silent_s <= profile.void.release_over_s
        span = window.placed(revs.history, revs.band)
    elif revs is None and hold_db is not None:
        span = without_overshoot(polled, span, hold_db, profile)
    loudest = levels.loudest(span.start_s, span.end_s, wild_over_db=profile.doubts.wild_over_db)
    gaps = list(_gaps(span, polled, revs, profile, held=covered_by_held_maximum(loudest, profile)))
    troubled = [code for code, series in troubles.items() if series.between(span.start_s, span.end_s)]
    sound = Sound(span, loudest, gaps, troubled, hold_db, before, after, heard_release=heard_release)
    rest_s = max(rested_from_s, span.press_s - REST_S)
    sound = replace(sound, bursts_db=bursts_db(polled, rest_s, span.press_s, profile.doubts.burst_db))
    sound = _with_lag(sound, polled, profile) if revs else _with_plateau(sound, levels, profile)
    return _with_flats(sound, polled, revs, profile)


def _with_plateau(sound: Sound, levels: Levels, profile: NoiseProfile) -> Sound:
    span, rule = sound.span, profile.doubts
    if sound.hold_db is None:
        return sound
    least_db = sound.hold_db - max(profile.detection.level_rise_db, sound.answer_db or 0.0) / 2
    if (steady := plateau(levels.polled, span.press_s, span.end_s, least_db, rule.plateau_db)) is None:
        return replace(sound, plateau_s=0.0)
    loudest = levels.loudest(max(span.start_s, steady.start_s), span.end_s, wild_over_db=rule.wild_over_db)
    is_hold = at_most(profile.hold.least_s, steady.lasted_s)
    return replace(sound, plateau_s=steady.lasted_s, from_plateau_db=loudest.level_db if loudest and is_hold else None)


def _with_lag(sound: Sound, levels: Series, profile: NoiseProfile) -> Sound:
    span = sound.span
    at_idle = levels.between(span.end_s, span.end_s + AFTER_S)
    if not (span.hold and sound.before and at_idle) or at_idle[0] - sound.before.level_db < profile.doubts.lag_db:
        return sound
    fall_db_per_s = fastest_fall_db_per_s(levels, span.start_s, span.end_s + AFTER_S)
    return replace(sound, lags=_SLOW_FALL_DB_PER_S[0] <= fall_db_per_s <= _SLOW_FALL_DB_PER_S[1])


def _idle_before(span: Span, levels: Series, revs: Revs | None) -> Idle | None:
    start_s = span.press_s - _BEFORE_S
    if revs is None:
        return lowest_idle(levels, started_s(levels, start_s, span.press_s), span.press_s, None)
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


def _with_flats(sound: Sound, levels: Series, revs: Revs | None, profile: NoiseProfile) -> Sound:
    """Adds the stretches in which the level stood still, and how long the speed gave it reason to."""
    span = sound.span
    if sound.hold_db is None or sound.loudest is None:
        return sound
    indices = levels.indices(span.press_s - _BEFORE_S, span.end_s + AFTER_S)
    stretches = [list(same) for _, same in groupby(indices, levels.values.__getitem__)]
    shown_db = {levels.values[stretch[0]] for stretch in stretches}
    step_db = next((step for step in (1.0, 0.5) if all(level_db % step == 0 for level_db in shown_db)), 0.1)

    def lasted_s(stretch: list[int]) -> float:
        return levels.times[stretch[-1]] - levels.times[stretch[0]]

    def longest(from_s: float, to_s: float, least_db: float, most_db: float) -> Flat | None:
        within = (each for each in stretches if least_db <= levels.values[each[0]] <= most_db)
        during = (each for each in within if levels.times[each[-1]] >= from_s and levels.times[each[0]] <= to_s)
        stretch = max(during, key=lasted_s, default=None)
        return Flat(levels.values[stretch[0]], lasted_s(stretch), _is_corner(levels, stretch[0])) if stretch else None

    top_db = sound.loudest.level_db
    top_flat = longest(span.start_s, span.end_s, top_db, top_db)
    idle_flickers = _flickers(levels.between(span.press_s - 2 * _BEFORE_S, span.press_s))
    sound = replace(sound, step_db=step_db, top_flat=top_flat, idle_flickers=idle_flickers)
    if revs is None or span.hold is None or span.hold_rpm is None or sound.hold_db is None:
        return sound
    idles_db = (idle.level_db for idle in (sound.before, sound.after) if idle)
    over_idle_db = max(idles_db, default=min(shown_db)) + profile.doubts.answer_db
    flat = longest(span.hold.entered_s - profile.doubts.speed_late_s, span.hold.left_s, over_idle_db, math.inf)
    slope = max(1.0, db_per_decade(sound.hold_db, span.hold_rpm, sound.before))
    refresh_s = median_low(map(lasted_s, stretches))  # of a display that is slower than its polls
    hold_rpm = span.hold_rpm

    def steady_s(within_db: float) -> float:
        """For how long the speed was so steady that the level need not have changed by more than this."""
        steady_rpm = hold_rpm * min(1 - _STEADY_SPEED, 10 ** (-(within_db + _STEADY_DB) / slope))
        return revs.stay_above_s(steady_rpm, span) + refresh_s

    near_top = groupby(indices, lambda index: at_most(abs(top_db - levels.values[index]), HOVER_DB))
    hover_s = max((lasted_s(list(same)) for is_near, same in near_top if is_near), default=0.0)
    hovered = hover_s > steady_s(step_db + HOVER_DB)
    return replace(sound, longest_flat=flat, steady_speed_s=steady_s(step_db), hovered=hovered)


def _flickers(levels_db: list[float]) -> bool:
    """Whether the level keeps turning back. A run-down and the next rise turn it too, but only twice."""
    steps_db = [later - earlier for earlier, later in pairwise(levels_db) if later != earlier]
    turns = sum(one * other < 0 for one, other in pairwise(steps_db))
    return turns >= max(_FEWEST_TURNS, _TURNING * len(levels_db))


def _is_corner(levels: Series, index: int) -> bool:
    approach = levels.between(levels.times[index] - _CORNER_S, levels.times[index])
    return levels.values[index] - min(levels.values[max(0, index - 1)], *approach) >= _CORNER_DB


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
