"""Why a point that has been measured does not count. Every fault names its mode."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ....config.notices import Notice
from ....drivers.readings import Status
from ...metrology.decisions import at_most
from ..base import Setup
from ..screening import screen_typed
from .chain import Chain
from .points import Point
from .profile import BenchProfile
from .quantities import GAS_OF_CHANNEL, impossibility

_RICHEST = 0.25  # fuel over air; no engine runs on more, and past 0.54 the wet emissions turn negative (ours)
_OFF_TARGET = {"rpm": "mode_off_speed", "torque_nm": "mode_off_torque"}


def with_ranges_applied(point: Point, written: Iterable[str], setup: Setup[BenchProfile]) -> Point:
    """Screen the values that were typed or stand in a table. A saturated gas is marked, and any other is left out."""
    meters = setup.meters.values()
    over = {name for name in written if screen_typed(name, point.means[name], *meters) is Status.OVERLOAD}
    gases = over & GAS_OF_CHANNEL.keys()
    readings = {name: values for name, values in point.readings.items() if name not in over - gases}
    return replace(point, readings=readings, saturated=point.saturated | gases)


def checked(point: Point, needs: Sequence[str], setup: Setup[BenchProfile], chain: Chain) -> Point:
    """The point, with its faults."""
    mode, values, profile = point.mode, chain.values(point), setup.profile
    faults = [
        Notice("mode_impossible", mode=mode, quantity=name, value=_short(value))
        for name, value in point.means.items()
        if impossibility(name, value)
    ]
    if lacking := [name for name in needs if name not in values]:
        faults.append(Notice("mode_lacks", mode=mode, quantities=lacking))
    if values.keys() >= {"fuel_kg_h", "air_kg_h"} and values["fuel_kg_h"] > _RICHEST * values["air_kg_h"]:
        flows = {"fuel": _short(values["fuel_kg_h"]), "air": _short(values["air_kg_h"])}
        faults.append(Notice("mode_too_rich", mode=mode, **flows))
    if profile.weighted and not faults:
        summed = ("power_kw", "co_g_h", "hc_g_h", "nox_g_h")
        if lacking := [name for name in summed if name not in values]:
            faults.append(Notice("mode_lacks", mode=mode, quantities=lacking))
    full_load = point.weight is not None and profile.points[mode - 1].load_percent == 100
    if full_load and point.target.torque_nm is None and values.get("torque_nm", 1) <= 0:
        faults.append(Notice("mode_without_load", mode=mode))
    for name, (wanted, within) in point.target.bands().items():
        if name in values and not at_most(abs(values[name] - wanted), within):
            facts = {"value": _short(values[name]), "target": _short(wanted), "within": round(within, 1)}
            faults.append(Notice(_OFF_TARGET[name], mode=mode, **facts))
    return replace(point, faults=[*point.faults, *faults, *_atmosphere(point, setup, chain)])


def _atmosphere(point: Point, setup: Setup[BenchProfile], chain: Chain) -> list[Notice]:
    """Without `--engine`, a mode is void only if it would be for every kind of engine."""
    atmosphere, engine = setup.profile.atmosphere, setup.options.engine
    if atmosphere.within is None:
        return []
    low, high = atmosphere.within
    by_kind = (chain.values(point, kind) for kind in ([engine] if engine else atmosphere.exponents))
    factors = [values["atmospheric_factor"] for values in by_kind if "atmospheric_factor" in values]
    if not factors or any(at_most(low, factor) and at_most(factor, high) for factor in factors):
        return []
    nearest = min(factors, key=lambda factor: abs(factor - (low + high) / 2))
    return [Notice("mode_atmosphere", mode=point.mode, factor=round(nearest, 4), low=low, high=high)]


def _short(value: float) -> float:
    return float(f"{value:.5g}")
