"""A reading: one quantity, at one time, from one instrument, with its status."""

from enum import Enum
from functools import lru_cache
from typing import NamedTuple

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


# What any real instrument can show (ours). Outside it, a value is in another unit or from a broken sensor.
# A zero that drifted, or was made in exhaust, gives less than nothing. That is a reading, for a procedure to doubt.
POSSIBLE: dict[str, tuple[float, float]] = {
    "k": (-2.0, 50.0),
    "n": (-140.0, 100.0),
    "k_peak": (-2.0, 50.0),
    "n_peak": (-140.0, 100.0),
    "rpm": (0.0, 20_000.0),
    "oil_c": (-60.0, 200.0),
    "coolant_c": (-60.0, 200.0),
    "level_db": (10.0, 170.0),
    "level_db_peak": (10.0, 170.0),
    "co_percent": (-2.0, 20.0),
    "co_ppm": (-500.0, 200_000.0),
    "hc_ppm": (-500.0, 100_000.0),
    "nox_ppm": (-500.0, 20_000.0),
    "co2_percent": (-2.0, 25.0),
    "o2_percent": (-2.0, 25.0),
    "torque_nm": (-1e6, 1e6),
    "fuel_kg_h": (-2.0, 1e5),
    "air_kg_h": (-2.0, 1e7),
    "fuel_density_kg_l": (0.0005, 1.5),
    "intake_c": (-60.0, 200.0),
    "pressure_kpa": (30.0, 300.0),
    "humidity_g_kg": (-2.0, 100.0),
    "humidity_percent": (-2.0, 102.0),
}
FINITE = (-1e300, 1e300)


def plausibility(quantity: str, value: float) -> Status:
    low, high = POSSIBLE.get(quantity, FINITE)
    return Status.OK if low <= value <= high else Status.OUT_OF_RANGE


@lru_cache(maxsize=4096)  # meters repeat their values, and this rounding is most of the cost of decoding one
def scaled(raw: float, scale: float, offset: float) -> float:
    """Rounded to the digits that were meant: 536 × 0.1 is the 53.6 on the display, not 53.60000000000001."""
    return float(raw) if scale == 1 and not offset else round(float(f"{raw * scale + offset:.12g}"), 12)
