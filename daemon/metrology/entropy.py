"""The maximum-entropy distribution between two bounds whose mean is off centre (GUM 4.3.8, note 2).

Its density falls as exp(-λx). The GUM's equations for λ and u are written here on a width of 1, in a form that has
no root at 0 and keeps its digits when the bounds are nearly symmetric.
"""

import math
from functools import lru_cache

_SERIES_BELOW = 0.05
_UNTRUNCATED_ABOVE = 50.0  # exp(-50) is lost in rounding


@lru_cache(maxsize=256)
def steepness(below: float, above: float) -> float:
    """λ times the width, for bounds at these distances from the mean. Negative if the lower bound is the far one."""
    near = min(below, above) / (below + above)
    if near == 0.5:
        return 0.0
    low, high = 0.0, 1 / near
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if _mean(middle) > near else (low, middle)
    return math.copysign(high, above - below)


def deviation(below: float, above: float) -> float:
    t = abs(steepness(below, above))
    if t > _UNTRUNCATED_ABOVE:
        return min(below, above)
    if t < _SERIES_BELOW:
        return (below + above) * math.sqrt(1 / 12 - t**2 / 240 + t**4 / 6048)
    return (below + above) * math.sqrt(1 / t**2 - 0.25 / math.sinh(t / 2) ** 2)


def _mean(t: float) -> float:
    if t < _SERIES_BELOW:
        return 0.5 - t / 12 + t**3 / 720 - t**5 / 30240
    return 1 / t - (0.0 if t > _UNTRUNCATED_ABOVE else 1 / math.expm1(t))
