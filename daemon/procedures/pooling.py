"""A laboratory's scatter from one smoke cycle or noise run to the next, pooled over its past tests (GUM 4.2.4).

The values that a test accepts agree by selection, so their scatter is too small. This takes every valid value
instead, from the tests that never settled too.
"""

import math
from collections.abc import Iterable, Sequence
from statistics import variance
from typing import NamedTuple

from pydantic import PositiveFloat

from ...config.schema import Section
from ..documents import CycleJson, number_at
from . import catalog

POOLED_ROW = "pooled repeatability"  # the `source` of its row in a budget


class PooledRepeatability(Section):
    """A profile's setting. It stands in for a test's own scatter wherever it is the larger."""

    deviation: PositiveFloat  # the standard deviation of one value, in the result's unit
    dof: PositiveFloat


class Pooled(NamedTuple):
    deviation: float
    dof: int
    groups: int


def repeated_values(procedure: str, cycles: Sequence[CycleJson]) -> list[list[float]]:
    """A result's values that differ by scatter alone: a group for each microphone position, or else one."""
    valid = [cycle for cycle in cycles if cycle["valid"]][catalog.definition(procedure).purge_cycles :]
    groups: dict[object, list[float]] = {}
    for cycle in valid:
        peak = number_at(
            cycle, "peak_as_read" if "peak_as_read" in cycle else "peak"
        )  # rounding would hide the scatter
        if peak is not None:
            groups.setdefault(cycle.get("position"), []).append(peak)
    return [] if any(cycle.get("saturated") for cycle in valid) else list(groups.values())


def pool(groups: Iterable[Sequence[float]]) -> Pooled | None:
    scatters = [(variance(values), len(values) - 1) for values in groups if len(values) > 1]
    dof = sum(each for _, each in scatters)
    return Pooled(math.sqrt(math.fsum(v * each for v, each in scatters) / dof), dof, len(scatters)) if dof else None


def purge_cycles() -> dict[str, int]:
    """Return the procedures whose scatter can be pooled, each with the number of first cycles that it leaves out."""
    return {name: each.purge_cycles for name, each in catalog.definitions().items() if each.purge_cycles is not None}


def __getattr__(name: str) -> dict[str, int]:
    if name != "PURGE_CYCLES":  # the name that the first release gave it
        raise AttributeError(name)
    return purge_cycles()
