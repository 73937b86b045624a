"""Can the accepted count be believed?

A working filter gives fewer particles than the room's air, so a low count proves nothing by itself. What shows that
exhaust reached a live counter is a count that differs from the room's, either way, and is not zero.
"""

from collections.abc import Iterator, Sequence
from statistics import fmean, median

from ....config.notices import Notice
from ..base import Origin, Setup
from ..doubts import Direction, Doubt, higher, lower, unknown
from . import ParticlesOptions
from .evidence import Evidence, Phase
from .limits import limit_for
from .profile import ParticlesProfile, Thresholds


def doubts_of(used: Sequence[Phase], evidence: Evidence, setup: Setup[ParticlesProfile]) -> list[Doubt]:
    thresholds = setup.profile.doubts
    limit = limit_for(setup).value
    count = fmean(phase.mean for phase in used)
    if setup.origin is Origin.ENTERED:
        doubts = list(_uneven_values(used, evidence, count, limit, thresholds))
        low = _low_typed_count(count, thresholds)
    else:
        doubts = [*_uneven_levels(used, evidence, count, limit, thresholds), *_wild_readings(used, count, thresholds)]
        doubts += _unseen_press(used, evidence, count, thresholds)
        low = _low_count(count, evidence.room, thresholds)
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
    """One typed phase is over the limit, while another is like air, or passed the vehicle at once."""
    highest = max(phase.mean for phase in evidence.valid)
    lowest = min(phase.mean for phase in used)
    is_suspect = lowest <= thresholds.room_up_to or len(used) < len(evidence.valid)
    if is_suspect and highest > limit and highest >= thresholds.fell_ratio * lowest:
        yield higher(Notice("particles.uneven", lowest=lowest, highest=highest), by=highest - count)


def _uneven_levels(
    used: Sequence[Phase], evidence: Evidence, count: float, limit: float, thresholds: Thresholds
) -> Iterator[Doubt]:
    """The count stood over the limit, and several times higher, before a phase or after the last one."""
    over = [level for level in evidence.levels if level.median > max(limit, count)]
    for phase in used:
        lowest = min(phase.mean, phase.mean if phase.last_level is None else phase.last_level)
        earlier = [
            level.median
            for level in over
            if level.end_s <= (phase.end_s or 0.0)
            if level.median
            >= lowest * (thresholds.fell_while_settling_ratio if level.settling else thresholds.fell_ratio)
        ]
        if earlier:
            yield higher(Notice("particles.count_fell", highest=max(earlier), lowest=lowest), by=max(earlier) - count)
            break
    later = max((level.median for level in over if level.end_s > (used[-1].end_s or 0.0)), default=None)
    if later is not None and later >= thresholds.fell_ratio * count:
        yield higher(Notice("particles.higher_later", highest=later), by=later - count)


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
    """Lone readings, unlike both their neighbours, have moved the mean."""
    without = fmean(phase.tame_mean for phase in used)
    if (moved := abs(count - without)) > max(thresholds.zero_under, abs(count) * thresholds.wild_percent / 100):
        side = lower if count > without else higher
        yield side(Notice("particles.wild_readings", without=without), by=moved)
