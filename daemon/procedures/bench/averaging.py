"""The means of a point, over a window in which the engine was steady.

Polled readings are correlated in time, so s/√n of them would be far too small. The window is cut into a few equal
blocks instead, and their means are the readings of the budget.
"""

from collections.abc import Collection

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..channels import Channels
from .chain import Chain
from .points import Point
from .profile import BenchProfile
from .quantities import GAS_OF_CHANNEL


def average(
    asked: Point, end_s: float, channels: Channels, others: Collection[str], profile: BenchProfile, chain: Chain
) -> Point | Notice:
    """`asked` with the readings of the window that ends at `end_s`, or why it has none. `others` will be added."""
    timing = profile.timing
    start_s = end_s - timing.average_s
    readings = {}
    saturated = frozenset(name for name in averaged(channels) if channels.overloaded(name, start_s, end_s))
    for name in averaged(channels):
        usable = name not in saturated or name in GAS_OF_CHANNEL
        good = usable and channels.is_valid(name, start_s, end_s, timing.gap_over_s)
        if good and (means := channels.block_means(name, start_s, end_s, timing.blocks)):
            readings[name] = means
    known = {*readings, *others, *chain.constants}
    if lacking := [name for name in profile.needs if name not in known and name not in chain.outputs(known)]:
        return Notice("mode_lacks", mode=asked.mode, quantities=lacking)
    for name, (wanted, within) in asked.target.bands().items():
        if not all(at_most(abs(chain.corrected(name, each) - wanted), within) for each in readings.get(name, ())):
            return Notice("mode_unsteady", mode=asked.mode, quantity=name)
    for name, band in profile.steady.items():
        held_by_tolerance = name == "torque_nm" and asked.target.torque_nm is not None
        if name in readings and not held_by_tolerance and not band.holds(readings[name]):
            return Notice("mode_unsteady", mode=asked.mode, quantity=name)
    return Point(asked.mode, readings, asked.target, asked.weight, (), start_s, end_s, saturated & frozenset(readings))


def averaged(channels: Channels) -> list[str]:
    """The quantities that have been read. A maximum that a meter holds has no mean."""
    return [name for name, series in channels.series.items() if series and not name.endswith("_peak")]
