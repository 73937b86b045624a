"""Time as a number, a clock time, or a date and time. Only differences count, which settles most doubts.

Whether 03/04 is in March or in April matters only where the date changes, and there the nearer reading is taken.
"""

import re

from ....config.dates import possible_dates
from .numerals import CellError, is_blank, shown

DAY_S = 86_400
_LONGEST_GAP_AT_MIDNIGHT_S = 3600  # a clock that goes back by less than 23 hours has not passed midnight
_CLOCK = re.compile(
    r"(?<![\d:])(?P<first>\d{1,4}):(?P<second>[0-5]?\d)(?::(?P<third>[0-5]?\d|60))?(?:[.,](?P<part>\d+)|:(?P<ms>\d{3}))?"
    r"(?![\d:])\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?:z|utc|gmt)?(?:(?P<sign>[-+])(?P<zone>\d\d?):?(?P<zone_min>\d\d)?$)?"
)
# After a whole date, a time needs no colons: 20260314T143005, 2026-03-14_14-30-05, 14.03.2026 14.30.05.
_WITHOUT_COLONS = re.compile(r"^(\d{4}-?\d\d-?\d\d|\d\d\.\d\d\.\d{4})[t_ ](\d\d)[-.]?(\d\d)[-.]?(\d\d)(?!\d)")


def _tidy(cell: str) -> str:
    text = cell.strip().lower()
    return text if ":" in text else _WITHOUT_COLONS.sub(r"\1 \2:\3:\4", text)


def is_clock(cell: str) -> bool:
    return len(cell) < 80 and _CLOCK.search(_tidy(cell)) is not None


def starts_again(last_s: float, now_s: float, period_s: int = DAY_S) -> bool:
    """Whether a clock has passed midnight, or whatever ends its period, between these two readings."""
    return 0 <= now_s + period_s - last_s < min(_LONGEST_GAP_AT_MIDNIGHT_S, period_s / 6)


class ClockTimes:
    """Reads a column of them, in order, as seconds from the first row's midnight."""

    def __init__(self, unit: str = "") -> None:
        self._minutes_first = unit.lower().strip("([ ").startswith(("m", "хв", "мм"))
        self._date: str | None = None
        self._days_s = 0
        self._last_s = 0.0

    def read(self, cell: str) -> float | None:
        if is_blank(cell):
            return None
        text = _tidy(cell)
        if len(text) >= 80 or (clock := _CLOCK.search(text)) is None:
            if not possible_dates(text):
                raise CellError(f"{shown(cell)} is not a time. Correct it, or remove the row.")
            seconds, period_s, day = 0.0, DAY_S, text  # spreadsheets show midnight as the date alone
        else:
            day = f"{text[: clock.start()]} {text[clock.end() :]}".strip(" t,_-")
            seconds, period_s = self._seconds(clock, cell)
        # A spreadsheet's times, filled down past midnight, gain their first date there: 1 January 1900.
        if not (day and self._date) and starts_again(self._last_s, seconds, period_s):
            self._days_s += period_s
        if day and day != self._date:
            self._days_s += DAY_S * self._days_until(day, cell)
            self._date = day
        self._last_s = seconds
        return self._days_s + seconds

    def _seconds(self, clock: re.Match[str], cell: str) -> tuple[float, int]:
        """The time, and the period after which this clock starts again."""
        first, second = int(clock["first"]), int(clock["second"])
        part = float(f"0.{clock['part'] or clock['ms'] or 0}")
        if clock["third"] is None:
            if clock["part"] or self._minutes_first:
                return 60 * first + second + part, 3600  # Excel shows a time with a fraction as mm:ss.0
            raise CellError(
                f"{shown(cell)} has no seconds, or no hours. Save the times as hh:mm:ss.000, or head the column "
                "`Time (mm:ss)` if that is what they are."
            )
        if clock["half"]:
            first = first % 12 + (12 if clock["half"] == "p" else 0)
        zone_min = 60 * int(clock["zone"] or 0) + int(clock["zone_min"] or 0)
        minutes = 60 * first + second + (zone_min if clock["sign"] == "-" else -zone_min)
        return 60 * minutes + int(clock["third"]) + part, DAY_S

    def _days_until(self, day: str, cell: str) -> int:
        now = possible_dates(day)
        before = now if self._date is None else possible_dates(self._date)
        if not (steps := [(now[order] - before[order]).days for order in now if order in before]):
            raise CellError(f"{shown(cell)} is not a known spelling of a date. Write it as 2026-03-14 09:30:00.")
        return min(steps, key=abs)
