"""Screening: the first look at every value, whether an instrument sent it, a log held it or a person typed it.

A value is one of four things:

- not available: the code that a protocol or a logger writes where it has no value. It is no reading at all;
- impossible: outside `POSSIBLE`. It gets the status `OUT_OF_RANGE`, which procedures take for a fault;
- saturated: at or over the top of the instrument's declared `range`. It gets `OVERLOAD`, and is a lower bound;
- ordinary, as nearly all are. `Screening.ordinary` lets `Session` see that with one comparison.
"""

import math
import re
from collections.abc import Iterable

from ...drivers.readings import FINITE, MEASURED, POSSIBLE, Reading, Status, plausibility
from .meters import Meter

# A code is matched to the nearest whole unit, because loggers round it: 8191.875 is also written 8191.9 and 8192.
_ROUNDED_BY = 1.0
_LOGGERS_CODES = (-999.0, -9999.0, -99999.0, -32768.0)  # they are codes only where no such value is possible
_FULL_WORDS = (0x7FFF, 0xFFFF, 0xFFFFFFFF)
# The J1939 byte less 40 and word over 32 less 273, a bare byte, a word in tenths, and a word in kelvin.
_NO_TEMPERATURE = (0xFF - 40, 0xFE - 40, 0xFFFF / 32 - 273, 0xFF, 0x7FFF / 10, 0xFFFF / 10, 0xFFFF - 273, *_FULL_WORDS)
# Smoke and sound have none: from their meters a full word may mean an overflow, and to skip it would cut off a peak.
_PROTOCOLS_CODES: dict[str, tuple[float, ...]] = {
    "rpm": (0xFFFF / 8, 0xFEFF / 8, 0xFFFF / 4, *_FULL_WORDS),  # J1939's "not available" and "error", and OBD's
    "oil_c": _NO_TEMPERATURE,
    "coolant_c": _NO_TEMPERATURE,
    "hc_ppm": (0xFFFF,),
}
_PPM_IN_A_PERCENT = 10_000


def is_available(quantity: str, value: float) -> bool:
    """Whether it is a value, and not a code that stands for the lack of one."""
    codes = _PROTOCOLS_CODES.get(quantity, ())
    if plausibility(quantity, value) is not Status.OK:
        codes += _LOGGERS_CODES
    return not math.isnan(value) and all(abs(value - code) >= _ROUNDED_BY for code in codes)


def top_of_range(quantity: str, meters: Iterable[Meter]) -> float:
    """The lowest top that any of these instruments declares, or infinity."""
    return min((_tops(meter).get(quantity, math.inf) for meter in meters), default=math.inf)


def screen_typed(quantity: str, value: float, *meters: Meter) -> Status:
    """The status of a value that a person read off one of these instruments: `OK`, `OVERLOAD` or `OUT_OF_RANGE`."""
    status = plausibility(quantity, value)
    return Status.OVERLOAD if status is Status.OK and value >= top_of_range(quantity, meters) else status


def is_all_nines(value: float) -> bool:
    """Whether it is the most that a display can show, such as 9.99, 9999 or the 1999 of three and a half digits."""
    return bool(re.fullmatch(r"[1-9]99+", _digits(value)))


def is_round(value: float) -> bool:
    """Whether a measuring range might end there, as at 5, 2000, 2500 or 10 000."""
    return bool(re.fullmatch(r"[1-9]|15|25", _digits(value)))


def _digits(value: float) -> str:
    """Its significant digits, to the six that a 32-bit register keeps."""
    return f"{value:.5e}".partition("e")[0].replace(".", "").rstrip("0")


class Screening:
    """The screening of one test's readings. A trace's readings name no source, so every instrument's range applies."""

    def __init__(self, meters: Iterable[Meter]) -> None:
        meters = list(meters)
        self._tops = {meter.name: _tops(meter) for meter in meters}
        ranged = {quantity for tops in self._tops.values() for quantity in tops}
        self._tops[""] = {quantity: top_of_range(quantity, meters) for quantity in ranged}
        # By quantity: a value from the first number up to, but not including, the second needs no closer look.
        self.ordinary = {quantity: self._ordinary(quantity) for quantity in (*POSSIBLE, *ranged)}

    def screen(self, reading: Reading) -> Reading | None:
        """The reading with the status that its value earns, or None if it is not available."""
        quantity, value, _, status, source, _ = reading
        if status not in (*MEASURED, Status.OUT_OF_RANGE):
            return reading  # the instrument has said what is wrong with it
        if not is_available(quantity, value):
            return None
        if plausibility(quantity, value) is not Status.OK:
            return reading._replace(status=Status.OUT_OF_RANGE)
        if status is Status.OK and value >= self._tops.get(source, {}).get(quantity, math.inf):
            return reading._replace(status=Status.OVERLOAD)
        return reading

    def _ordinary(self, quantity: str) -> tuple[float, float]:
        lowest, highest = POSSIBLE.get(quantity, FINITE)
        codes = (code - _ROUNDED_BY for code in _PROTOCOLS_CODES.get(quantity, ()))
        return lowest, min(highest, self._tops[""].get(quantity, math.inf), *codes)


def _tops(meter: Meter) -> dict[str, float]:
    """The instrument's `range`, which also holds for a held maximum, and for a gas in its other unit."""
    tops = {}
    for quantity, top in meter.facts.range.items():
        tops[f"{quantity}_peak"] = top
        if quantity.endswith("_percent"):
            tops[quantity.removesuffix("_percent") + "_ppm"] = round(top * _PPM_IN_A_PERCENT, 6)
        elif quantity.endswith("_ppm"):
            tops[quantity.removesuffix("_ppm") + "_percent"] = top / _PPM_IN_A_PERCENT
    return tops | meter.facts.range
