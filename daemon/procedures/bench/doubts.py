"""Why a gas of a bench test may not be what its analyser showed.

Most of these doubts say that it may be higher. Such a result can fail an engine, and cannot pass one.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ....config.notices import Notice
from ..doubts import Doubt, higher, unknown
from ..screening import is_all_nines, is_round
from .chain import Chain
from .points import Point
from .profile import Doubts
from .quantities import GAS_OF_CHANNEL, channel
from .weighting import weighted_sums

_PPM_IN_A_PERCENT = 10_000
# CO2 and CO in the exhaust, in %, for each kg of fuel in a kg of air. A mole of air weighs 29 g, and diesel or petrol
# has a mole of carbon in 13.9 g.
_CARBON_PERCENT = 100 * 29 / 13.9
_FEWEST_ANSWERS = 2  # changes of mode that the gases followed, before a standstill is put down to the analyser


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
    """The doubts of one gas's weighted result."""
    return [*_frozen(points), *(_reads_nothing(gas, points, chain, settings) or _diluted(gas, points, chain, settings))]


def _frozen(points: Sequence[Point]) -> Iterator[Doubt]:
    """The gases followed each change of mode, and then not one of them moved by a digit."""
    shown = [{name: set(point.readings.get(name, ())) for name in GAS_OF_CHANNEL} for point in points]
    repeats = (index for index, (earlier, later) in enumerate(pairwise(shown)) if earlier == later)
    if (index := next(repeats, 0)) >= _FEWEST_ANSWERS:
        yield unknown(Notice("gas_frozen_in_mode", mode=points[index + 1].mode, before=points[index].mode))


def _diluted(gas: str, points: Sequence[Point], chain: Chain, settings: Doubts) -> list[Doubt]:
    """A mode shows far less CO2 than its fuel must give. Without that air, its gases would read higher."""
    modes = []
    lacking_g_h = 0.0
    for point in points:
        values = chain.values(point)
        if not (values.keys() >= {"co2_percent", "co_ppm"} and values.get("fuel_kg_h") and values.get("air_kg_h")):
            continue
        carbon_percent = values["co2_percent"] + values["co_ppm"] / _PPM_IN_A_PERCENT
        share = carbon_percent / (_CARBON_PERCENT * values["fuel_kg_h"] / values["air_kg_h"])
        if 100 * share < settings.carbon_found_percent:
            modes.append(point.mode)
            flow_g_h = (point.weight or 0.0) * max(0.0, values[f"{gas}_g_h"])
            lacking_g_h += flow_g_h * (1 / share - 1) if share > 0 else math.inf
    if not modes:
        return []
    return [
        higher(Notice("gas_diluted_in_mode", modes=modes), lacking_g_h / weighted_sums(["power_kw"], points, chain)[0])
    ]


def _reads_nothing(gas: str, points: Sequence[Point], chain: Chain, settings: Doubts) -> list[Doubt]:
    """The analyser showed nothing, in the whole cycle or where it must have shown something."""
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
