"""Can the accepted count be believed?

A working filter gives fewer particles than the room's air, so a low count proves nothing by itself. What shows that
exhaust reached a live counter is a count that differs from the room's, either way, and is not zero.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise
from statistics import fmean, median

from ....config.notices import Notice
from ..base import Origin, Setup
from ..doubts import Direction, Doubt, higher, lower, unknown
from . import ParticlesOptions
from .evidence import Evidence, Level, Phase
from .limits import limit_for
from .profile import ParticlesProfile, Thresholds

_LASTING_LEVELS = 5  # a step is judged by the median of so many levels after it,
_FEWEST_LEVELS = 3  # and must be a larger one if there are fewer than these


def doubts_of(used: Sequence[Phase], evidence: Evidence, setup: Setup[ParticlesProfile]) -> list[Doubt]:
    thresholds = setup.profile.doubts
    limit = limit_for(setup).value
    count = fmean(phase.mean for phase in used)
    if setup.origin is Origin.ENTERED:
        doubts = list(_uneven_values(used, evidence, count, limit, thresholds))
        low = _low_typed_count(count, thresholds)
    else:
        doubts = list(_uneven_levels(used, evidence, count, limit, thresholds))
        disturbances = _disturbances(used, evidence, count, limit, thresholds)
        # A level over the limit bars a pass already, so one more doubt on that side would only repeat it.
        doubts += [doubt for doubt in disturbances if not (doubts and doubt.direction is Direction.HIGHER)]
        steady = fmean(phase.tame_mean for phase in used)  # the tail of a fall may lift the mean clear of the room's
        low = _low_count(count, evidence.room, thresholds) or _low_count(steady, evidence.room, thresholds)
        if evidence.room is not None and max(count, evidence.room) < thresholds.zero_under:
            return [unknown(Notice("particles.counter_dead"))]  # nobody's word makes up for this
    if low and ParticlesOptions.of(setup.options).low_count_checked:
        low = Doubt(Direction.HIGHER, Notice("particles.low_count_checked", count=count), by=0.0)
    return [*doubts, *([low] if low else [])]


def is_like(count: float, room: float, thresholds: Thresholds) -> bool:
    """Whether a count cannot be told from the room's, which drifts."""
    return room / thresholds.like_room_ratio <= count <= room * thresholds.like_room_ratio


def may_be_air(count: float, room: float | None, thresholds: Thresholds) -> bool:
    """Whether a probe outside the tailpipe, or a counter that has died, could show this count."""
    if room is None:
        return count <= thresholds.room_up_to
    return count < thresholds.zero_under or is_like(count, room, thresholds)


def _low_count(count: float, room: float | None, thresholds: Thresholds) -> Doubt | None:
    if count < thresholds.zero_under:
        return higher(Notice("particles.zero_count"))
    if room is None:
        return unknown(Notice("particles.no_exhaust_seen", count=count)) if count <= thresholds.room_up_to else None
    if is_like(count, room, thresholds):
        return unknown(Notice("particles.like_room", count=count, room=room))
    if room < thresholds.thousands_under and count <= thresholds.room_up_to:
        return higher(Notice("particles.room_empty", room=room))
    return None


def _low_typed_count(count: float, thresholds: Thresholds) -> Doubt | None:
    """Nothing is known of the room, so a count that a room may have is only warned of."""
    if count == 0:
        return higher(Notice("particles.zero_count"))
    if count < thresholds.thousands_under:
        return higher(Notice("particles.may_be_thousands", count=count, meant=round(1000 * count)))
    if count <= thresholds.room_up_to:
        return higher(Notice("particles.may_be_room", count=count), by=0.0)
    return None


def _uneven_values(
    used: Sequence[Phase], evidence: Evidence, count: float, limit: float, thresholds: Thresholds
) -> Iterator[Doubt]:
    """One typed phase is over the limit, while another is like air, passed the vehicle at once, or fell far."""
    highest = max(phase.mean for phase in evidence.valid)
    lowest = min(phase.mean for phase in used)
    is_suspect = lowest <= thresholds.room_up_to or len(used) < len(evidence.valid)
    if is_suspect and highest > limit and highest >= thresholds.fell_ratio * lowest:
        yield higher(Notice("particles.uneven", lowest=lowest, highest=highest), by=highest - count)
        return
    for earlier, later in combinations((phase.mean for phase in used), 2):
        if earlier > limit and earlier >= thresholds.fell_typed_ratio * later:
            yield higher(Notice("particles.uneven", lowest=later, highest=earlier), by=highest - count)
            return


def _uneven_levels(
    used: Sequence[Phase], evidence: Evidence, count: float, limit: float, thresholds: Thresholds
) -> Iterator[Doubt]:
    """The count stood over the limit, and several times higher, before a phase or after the last one."""
    over = [level for level in evidence.levels if level.median > max(limit, count)]
    for phase in used:
        lowest = min(phase.mean, phase.mean if phase.last_level is None else phase.last_level)
        may_be_room = evidence.room is None and lowest <= thresholds.dusty_room_up_to
        settling_ratio = thresholds.fell_ratio if may_be_room else thresholds.fell_while_settling_ratio
        earlier = [
            level
            for level in over
            if level.end_s <= (phase.end_s or 0.0)
            if level.median >= lowest * (settling_ratio if level.settling else thresholds.fell_ratio)
        ]
        if earlier:
            top = max(earlier, key=lambda level: level.median)
            before = [level.median for level in evidence.levels if level.end_s < top.end_s]
            if phase.rpm is None and before and is_like(median(before), lowest, thresholds):
                notice = Notice("particles.puff", highest=top.median, usual=lowest)
            else:
                notice = Notice("particles.count_fell", highest=top.median, lowest=lowest)
            yield higher(notice, by=top.median - count)
            break
    after = [level.median for level in over if level.end_s > (used[-1].end_s or 0.0) and not level.settling]
    if after and (later := max(after)) >= thresholds.fell_ratio * count:
        yield higher(Notice("particles.higher_later", highest=later), by=later - count)


def _disturbances(
    used: Sequence[Phase], evidence: Evidence, count: float, limit: float, thresholds: Thresholds
) -> Iterable[Doubt]:
    """The count was not steady within the phases. Several checks may see one event, so each side gets one doubt."""
    doubts = [
        *_step(used, evidence, count, limit, thresholds),
        *_unseen_press(used, evidence, count, thresholds),
        *_wild_readings(used, count, thresholds),
    ]
    sides = ([doubt for doubt in doubts if doubt.direction is direction] for direction in Direction)
    return [side[0]._replace(by=max(doubt.by for doubt in side)) for side in sides if side]


def _step(
    used: Sequence[Phase], evidence: Evidence, count: float, limit: float, thresholds: Thresholds
) -> Iterator[Doubt]:
    """The count stepped up to over the limit or down from it, as when the exhaust arrives late or the probe slips."""
    start_s = used[0].start_s or 0.0
    end_s = used[-1].end_s or 0.0
    levels = [level for level in evidence.levels if level.end_s > start_s and not level.settling]
    if levels and levels[-1].end_s < end_s and used[-1].last_level is not None:
        levels.append(Level(end_s, used[-1].last_level, settling=False))
    steps = []
    # Two levels in a row must show it, since one may be scatter. The first is paired with the one before the phases.
    before = [level for level in evidence.levels if level.end_s <= start_s][-1:]
    levels = [*before, *levels]
    for index, pair in enumerate(pairwise(levels[:-1])):
        following = levels[index + 2 : index + 2 + _LASTING_LEVELS]
        within = [level.median for level in following if level.end_s <= end_s]
        ratio = thresholds.step_ratio if len(following) >= _FEWEST_LEVELS else thresholds.fell_ratio
        least, most = sorted(level.median for level in pair)
        if pair[0].end_s <= end_s and (then := median(level.median for level in following)) >= ratio * most:
            steps.append((then, most))
        elif len(within) >= _FEWEST_LEVELS and least >= thresholds.step_ratio * median(within):
            steps.append((least, median(within)))
    high, low = max(steps, default=(0.0, 0.0))
    if high > max(limit, count):
        if levels[0].median * thresholds.step_ratio <= high:
            yield higher(Notice("particles.count_rose", lowest=low, highest=high), by=high - count)
        else:
            yield higher(Notice("particles.count_fell", highest=high, lowest=low), by=high - count)


def _unseen_press(used: Sequence[Phase], evidence: Evidence, count: float, thresholds: Thresholds) -> Iterator[Doubt]:
    """With no speed signal, a puff within a phase may be from the pedal, and no part of the count at idle."""
    if any(phase.rpm is not None for phase in used):
        return
    levels = [
        level.median
        for phase in used
        for level in evidence.levels
        if (phase.start_s or 0.0) < level.end_s <= (phase.end_s or 0.0)
    ]
    if levels and (usual := median(levels)) < count and max(levels) >= thresholds.fell_ratio * usual:
        yield lower(Notice("particles.puff", highest=max(levels), usual=usual), by=count - usual)


def _wild_readings(used: Sequence[Phase], count: float, thresholds: Thresholds) -> Iterator[Doubt]:
    """Leaps or drops, of one reading or of some seconds, have moved the mean from the steady count."""
    without = fmean(phase.tame_mean for phase in used)
    if (moved := abs(count - without)) > max(thresholds.zero_under, abs(count) * thresholds.wild_percent / 100):
        side = lower if count > without else higher
        yield side(Notice("particles.wild_readings", without=without), by=moved)
