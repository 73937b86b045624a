"""Why a gas of a bench test may be higher than its analyser showed. Such a result can fail an engine, not pass one."""

from collections.abc import Sequence
from dataclasses import replace

from ....config.notices import Notice
from ..doubts import Doubt, higher
from ..screening import is_all_nines, is_round
from .chain import Chain
from .points import Point
from .profile import Doubts
from .quantities import GAS_OF_CHANNEL, channel

_PPM_IN_A_PERCENT = 10_000


def with_flat_tops(points: Sequence[Point], settings: Doubts) -> list[Point]:
    """The points, with a gas marked as saturated where it stops at a top that the station did not declare."""
    marked = list(points)
    for name in GAS_OF_CHANNEL:
        read = [point for point in points if name in point.readings]
        top = max((max(point.readings[name]) for point in read), default=0.0)
        at_top = [point for point in read if top in point.readings[name]]
        top_ppm = top * (_PPM_IN_A_PERCENT if name.endswith("_percent") else 1)
        if at_top and top_ppm >= settings.flat_top_from_ppm and _is_flat_top(name, top, at_top, len(read)):
            marked = [replace(each, saturated=each.saturated | {name}) if each in at_top else each for each in marked]
    return marked


def _is_flat_top(name: str, top: float, at_top: Sequence[Point], points_read: int) -> bool:
    """A gas may repeat its highest value by chance. The likelier that value is as a range's end, the less it takes."""
    if is_all_nines(top):
        return True
    stood_still = any(_stands_while_others_move(name, point) for point in at_top)
    unlike_points = len({point.target if point.target.rpm else point.mode for point in at_top})
    shared = unlike_points if len(at_top) < points_read else 1  # a made-up table may give one value throughout
    return shared + stood_still + is_round(top) >= 3


def _stands_while_others_move(name: str, point: Point) -> bool:
    moving = {gas for gas in GAS_OF_CHANNEL if len(set(point.readings.get(gas, ()))) > 1}
    return bool(moving) and name not in moving


def doubts_of(gas: str, points: Sequence[Point], chain: Chain, settings: Doubts) -> list[Doubt]:
    """The doubt of a weighted result whose analyser showed nothing, in the whole cycle or where it must have."""
    symbol = channel(f"{gas}_ppm").symbol
    values = {point.mode: chain.values(point) for point in points}

    def shows_nothing(name: str, point: Point) -> bool:
        return values[point.mode].get(f"{name}_ppm", float("inf")) <= settings.nothing_ppm

    blank = [point for point in points if shows_nothing(gas, point)]
    if len(blank) == len(points) or sum((each.weight or 0) * values[each.mode][f"{gas}_g_h"] for each in points) <= 0:
        return [higher(Notice("gas_reads_nothing", gas=symbol))]
    # A catalyst may leave no CO or HC in a mode, but no engine runs without making NOx.
    if modes := [point.mode for point in blank if shows_nothing("nox", point)]:
        return [higher(Notice("gas_reads_nothing_in_mode", gas=symbol, modes=modes))]
    return []
