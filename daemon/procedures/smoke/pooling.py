"""A laboratory's cycle-to-cycle scatter, pooled over its past smoke tests (GUM 4.2.4).

The four peaks that a test accepts agree by selection, so their scatter is too small. This takes every valid peak
after the purge instead, from the tests that never settled too.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import variance
from typing import Any, NamedTuple

PURGE_CYCLES = 2  # soot still blows out of the exhaust in these


class Pooled(NamedTuple):
    per_m: float
    dof: int
    tests: int


def settled_peaks(result: Mapping[str, Any]) -> list[float]:
    """Of one result document. Typed-in values may be only the accepted ones, so they give none."""
    if result.get("origin") == "entered":
        return []
    valid = [cycle for cycle in result["cycles"] if cycle["valid"]]
    return [] if any(cycle.get("saturated") for cycle in valid) else [cycle["peak"] for cycle in valid[PURGE_CYCLES:]]


def pool(tests: Iterable[Sequence[float]]) -> Pooled | None:
    scatters = [(variance(peaks), len(peaks) - 1) for peaks in tests if len(peaks) > 1]
    dof = sum(each for _, each in scatters)
    return Pooled(math.sqrt(math.fsum(v * each for v, each in scatters) / dof), dof, len(scatters)) if dof else None
