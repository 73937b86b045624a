"""Which column of a trace tells the time, in what unit, and where within a second its rows fall."""

from collections.abc import Callable, Iterable, Iterator
from itertools import filterfalse, groupby, islice, pairwise
from statistics import median_high, median_low
from typing import NamedTuple, TypeVar

from .columns import Candidate, Columns, ambiguity
from .layout import Heading, Table
from .numerals import CellError, Size, is_blank, shown
from .times import DAY_S, ClockTimes, is_clock, starts_again
from .vocabulary import TIME, Naming

MAX_ROWS_A_SECOND = 10_000

_OWN_NAME, _WITH_UNIT, _CLOCK, _NO_UNIT = range(4)  # the ranks of a column of time

T = TypeVar("T")


class Timing(NamedTuple):
    heading: Heading
    start: Callable[[], Callable[[str], float | None]]  # gives a reader for one pass down the column
    rank: int  # among several columns of time, the lowest is taken

    def sample(self, table: Table) -> list[float]:
        read, times = self.start(), []
        for cell in table.column(self.heading):
            try:
                times.append(read(cell))
            except CellError:
                continue
        return [each for each in times if each is not None]


def find_timing(table: Table, columns: Columns, brief: bool) -> Timing | None:
    """`brief` says that the test is one of seconds, which nobody logs once in ten."""
    found = [(each, timing) for each in columns.for_time() if (timing := _timing(table, columns, each))]
    if not found:
        return None
    found = [(each, timing) for each, timing in found if not each.loose] or found
    # Beside a clock, `ms` may count within each second.
    timings = [timing for each, timing in found if each.meaning.naming is Naming.SURE or _never_falls(table, timing)]
    first, *others = sorted(timings or [timing for _, timing in found], key=lambda each: each.rank)
    for other in others:
        if other.rank == first.rank and not _agree(first.sample(table), other.sample(table)):
            raise ambiguity(table, TIME, first.heading, other.heading)
    return _with_guessed_unit(table, first, brief) if first.rank == _NO_UNIT else first


def _timing(table: Table, columns: Columns, candidate: Candidate) -> Timing | None:
    heading, (_, naming, unit, scale) = candidate.heading, candidate.meaning
    cells = [cell for cell in table.column(heading) if not is_blank(cell)]
    if 2 * sum(map(is_clock, cells)) > len(cells):
        timing = Timing(heading, lambda: ClockTimes(unit).read, _CLOCK)
        times = timing.sample(table)
        # Beside a column of clock times, a spreadsheet's dates all show 00:00:00.
        return timing if naming is Naming.SURE or len(set(times)) > 2 else None
    numerals = table.numerals(heading, Size.ANY)
    if scale:
        rank = _OWN_NAME if heading.text.lower() == TIME else _WITH_UNIT
        return _scaled(Timing(heading, lambda: numerals.read, rank), scale.factor)
    timing = Timing(heading, lambda: numerals.read, _NO_UNIT)
    if columns.is_chosen(TIME) or (naming is Naming.SURE and not unit):
        return timing
    steps = _steps(timing.sample(table))
    return timing if not unit and 2 * sum(step > 0 for step in steps) > len(steps) else None  # `t` may be in °C


def _scaled(timing: Timing, factor: float) -> Timing:
    if factor == 1:
        return timing
    read = timing.start()
    return timing._replace(start=lambda: lambda cell: None if (value := read(cell)) is None else value * factor)


class _SerialDays:
    """Reads a spreadsheet's days as seconds. A time with no date is a part of one day, and starts again at midnight."""

    def __init__(self, number: Callable[[str], float | None]) -> None:
        self._number = number
        self._days_s = self._last_s = 0.0

    def read(self, cell: str) -> float | None:
        if (days := self._number(cell)) is None:
            return None
        seconds = round(days * DAY_S, 3)
        if days < 1 and starts_again(self._last_s, seconds):
            self._days_s += DAY_S
        self._last_s = seconds
        return self._days_s + seconds


def _with_guessed_unit(table: Table, timing: Timing, brief: bool) -> Timing:
    times = timing.sample(table)
    if not times and (cell := next(filterfalse(is_blank, table.column(timing.heading)), None)) and not is_clock(cell):
        raise table.error(
            f"column {timing.heading} holds {shown(cell)}, which is no known spelling of a time. "
            "Save it as a number of seconds, as 14:30:05.25, or as 2026-03-14 14:30:05.25."
        )
    if not (steps := [step for step in _steps(times) if step > 0]):
        return timing
    step = median_low(steps)
    if step < 2e-4 and times[0] < 1e5:  # a spreadsheet's days; in seconds this would be 5,000 rows a second
        return timing._replace(start=lambda: _SerialDays(timing.start()).read)
    if 1e12 < times[0] < 1e13 or (brief and 10 <= step <= 5000):  # the first is Unix time
        return _scaled(timing, 1e-3)
    if step <= 2 or 1e9 < times[0] < 1e10:
        return timing
    name = timing.heading.text
    raise table.error(
        f"column {timing.heading} has no unit, and its step of {step:g} may be seconds or milliseconds. "
        f'Add --column time_s="{name}" or --column time_ms="{name}".'
    )


def _steps(times: list[float]) -> list[float]:
    return [later - earlier for earlier, later in pairwise(times)]


def _never_falls(table: Table, timing: Timing) -> bool:
    return min(_steps(timing.sample(table)), default=0) >= 0


def _agree(these: list[float], those: list[float]) -> bool:
    offsets = [this - that for this, that in zip(these, those, strict=False)]
    return not offsets or max(offsets) - min(offsets) < 2e-3


def rows_a_second(times: list[float]) -> int:
    """The logger's rate, if it stamps several rows with each whole second; otherwise 1."""
    if not times or any(round(each, 3) % 1 for each in times):
        return 1
    counts = [len(list(group)) for _, group in groupby(times)]
    return median_high(counts[1:-1] or counts)


def spread(rows: Iterable[tuple[float, T]], rate: int) -> Iterator[tuple[float, T]]:
    """Places the rows of each whole second within it, at the logger's rate.

    A second that is short of rows keeps a gap of their length, beside any gap just before it. So lost readings never
    look fewer, or further apart, than they were.
    """
    full_s = None  # the last second that ended with a row
    for second, group in groupby(rows, key=lambda row: row[0]):
        items = [item for _, item in islice(group, MAX_ROWS_A_SECOND)]
        short = len(items) < rate - rate // 10
        late = short and full_s != second - 1
        step = 1 / (rate if short else len(items))
        start = second + 1 - step * len(items) if late else second
        if late or not short:
            full_s = second
        for index, item in enumerate(items):
            yield start + index * step, item
