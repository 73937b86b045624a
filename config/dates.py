"""Dates in the usual spellings: 2027-05-01, 01.05.2027, 5/1/27, 1 May 2027, 1 травня 2027."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

_MONTHS = (
    "jan січ янв", "feb лют фев", "mar бер мар", "apr кві апр", "may тра мая май", "jun чер июн",
    "jul лип июл", "aug сер авг", "sep вер сен", "oct жов окт", "nov лис ноя", "dec гру дек",
)  # fmt: skip
_MONTH_OF = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}


def possible_dates(text: str) -> dict[str, date]:
    """The date by each order (`ymd`, `dmy`, `mdy`) that makes one of the text."""
    dates = {}
    for order, year, month, day in _readings(text[:80].lower()):
        with suppress(ValueError, OverflowError):
            dates[order] = date(year + 2000 if year < 100 else year, month, day)
    return dates


def _readings(text: str) -> Iterator[tuple[str, int, int, int]]:
    digits = re.findall(r"\d+", text)
    if len(digits) == 1 and len(digits[0]) == 8:
        digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    numbers = [int(each) for each in digits]
    month = next((_MONTH_OF[word[:3]] for word in re.findall(r"[^\W\d]+", text) if word[:3] in _MONTH_OF), None)
    if month and len(numbers) == 2:
        yield "dmy", numbers[1], month, numbers[0]
        yield "ymd", numbers[0], month, numbers[1]
    elif len(numbers) == 3:
        yield "ymd", numbers[0], numbers[1], numbers[2]
        yield "dmy", numbers[2], numbers[1], numbers[0]
        if "." not in text:  # nobody who writes dots puts the month first
            yield "mdy", numbers[2], numbers[0], numbers[1]
