"""A reading: one quantity, at one time, from one instrument, with its status."""

from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ..config.quantities import QUANTITIES

# Not a measurement: an instrument's word on its own state. Only the reading's status matters.
CONDITION = "condition"


class Status(Enum):
    OK = "ok"
    OVERLOAD = "overload"  # at or past the top of the range: the value is a lower bound
    UNDER_RANGE = "under_range"
    OUT_OF_RANGE = "out_of_range"  # a value that cannot be true, in a good frame
    WARMING = "warming"
    FAULT = "fault"


MEASURED = (Status.OK, Status.OVERLOAD)  # the statuses of a value that can be shown


class Reading(NamedTuple):
    """`quantity` names its unit too: `k` (1/m), `n` (%), `rpm`, `oil_c`, `level_db`. A held maximum ends in `_peak`."""

    quantity: str
    value: float
    time_s: float
    status: Status = Status.OK
    source: str = ""
    flags: frozenset[str] = frozenset()


# What any real instrument can show. Outside it, a value is in another unit or from a broken sensor.
POSSIBLE = {name: each.possible for name, each in QUANTITIES.items() if each.possible}
FINITE = (-1e300, 1e300)


def plausibility(quantity: str, value: float) -> Status:
    low, high = POSSIBLE.get(quantity, FINITE)
    return Status.OK if low <= value <= high else Status.OUT_OF_RANGE


@lru_cache(maxsize=4096)  # meters repeat their values, and this rounding is most of the cost of decoding one
def scaled(raw: float, scale: float, offset: float) -> float:
    """Rounded to the digits that were meant: 536 × 0.1 is the 53.6 on the display, not 53.60000000000001."""
    return float(raw) if scale == 1 and not offset else round(float(f"{raw * scale + offset:.12g}"), 12)
