"""Another logger's file: a table with one row a point, or a trace in time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ....config.notices import InputError, Notice
from ....drivers.readings import Reading
from ...metrology.decisions import Verdict
from ..base import Outcome, Procedure, Setup, View
from ..conformity import expired_certificates
from .chain import Chain
from .machine import BenchTest
from .points import Point
from .profile import MOST_POINTS, BenchProfile
from .quantities import impossibility
from .targets import as_options, given_data, inferred_targets, lacking_data
from .typed import ambient
from .validity import checked, with_ranges_applied
from .verdict import check_options, conclude

_ROWS_OF_A_TRACE = 10  # for each mode, where a trace in time has a `mode` column too


class TableOrTrace(Procedure):
    """Keeps the rows until it can tell which the file is. A trace is handed to the live test's machine."""

    def __init__(self, setup: Setup[BenchProfile]) -> None:
        super().__init__()
        check_options(setup)
        self._setup = setup
        self._row: list[Reading] = []
        self._rows: list[tuple[float, list[Reading]]] = []
        self._timed: BenchTest | None = None

    def reading(self, reading: Reading) -> None:
        if self._timed is None:
            self._row.append(reading)
        elif reading.quantity != "mode":
            self._timed.reading(reading)

    def tick(self, time_s: float) -> None:
        if self._timed is not None:
            self._timed.tick(time_s)
            self.finished = self._timed.finished
        elif self._row:
            self._rows.append((time_s, self._row))
            self._row = []
            if len(self._rows) > MOST_POINTS:
                if not self._rows_repeat():
                    raise InputError(f"a table may have {MOST_POINTS} points. Split it.")
                self._hand_over()

    def end(self, time_s: float) -> None:
        if self._timed is None and self._rows and self._is_short_trace():
            self._hand_over()
        if self._timed is not None and not self._timed.finished:
            self._timed.end(time_s)
        self.finished = True

    def view(self) -> View:
        return self._timed.view() if self._timed else View("done", Notice("prompt.done"))

    def outcome(self) -> Outcome:
        if self._timed is None:
            return _judge_table(
                self._setup, [{each.quantity: each.value for each in row} for _, row in self._rows], self.stopped
            )
        if self.stopped:
            self._timed.stop(self.stopped[0], *self.stopped[1])
        return self._timed.outcome()

    def _modes(self) -> set[float]:
        return {each.value for _, row in self._rows for each in row if each.quantity == "mode"}

    def _rows_repeat(self) -> bool:
        return len(self._rows) >= _ROWS_OF_A_TRACE * len(self._modes())

    def _is_short_trace(self) -> bool:
        """A table's rows come a second apart, so one that repeats a mode by mistake is shorter than any hold."""
        could_hold = self._rows[-1][0] - self._rows[0][0] >= self._setup.profile.timing.hold_s
        return not self._modes() or (self._rows_repeat() and could_hold)

    def _hand_over(self) -> None:
        self._timed = BenchTest(self._setup)
        for time_s, row in self._rows:
            if not self.finished:
                for reading in row:
                    self.reading(reading)
                self.tick(time_s)
        self._rows.clear()


def _judge_table(
    setup: Setup[BenchProfile], rows: list[dict[str, float]], stopped: tuple[Verdict, Sequence[Notice]] | None
) -> Outcome:
    profile, chain = setup.profile, Chain(setup)
    columns = {name for row in rows for name in row} - {"mode"}
    stand_ins = ambient(setup, columns)
    needs = profile.needs if profile.weighted else ()
    known = {*columns, *stand_ins, *chain.constants}
    if not stopped and (lacking := [name for name in needs if name not in (*known, *chain.outputs(known))]):
        raise InputError(f"the table has no {', '.join(lacking)}. Add each as a column, or name it with --column.")
    points = sorted((_point(number, stand_ins | row) for number, row in enumerate(rows, 1)), key=lambda p: p.mode)
    warnings = expired_certificates(setup.meters.values(), setup.today)
    given_values = points
    points = [with_ranges_applied(point, columns & point.readings.keys(), setup) for point in given_values]
    for name in sorted(columns):
        pairs = zip(given_values, points, strict=True)
        if left_out := [kept.mode for whole, kept in pairs if name in whole.readings and name not in kept.readings]:
            warnings.append(Notice("channel_left_out", quantity=name, modes=left_out))
    counts = Counter(point.mode for point in points)
    reasons = [Notice("mode_repeated", mode=mode, count=count) for mode, count in counts.items() if count > 1]
    if profile.weighted:
        modes, given = range(1, len(profile.points) + 1), given_data(setup.options)
        reasons += [Notice("mode_missing", mode=mode) for mode in modes if mode not in counts]
        reasons += [Notice("mode_unknown", mode=mode, last=modes[-1]) for mode in counts if mode not in modes]
        once = {point.mode: chain.values(point) for point in points if counts[point.mode] == 1}
        targets = inferred_targets(profile, given, once)
        points = [
            replace(point, target=targets[point.mode - 1], weight=profile.points[point.mode - 1].weight)
            if point.mode in modes and point.mode in once
            else point
            for point in points
        ]
        warnings.append(Notice("table_not_timed"))
        if lacking := lacking_data(profile, given):
            warnings.append(Notice("engine_data_inferred", options=as_options(lacking)))
    elif not points:
        reasons.append(Notice("mode_missing", mode=1))
    points = [checked(point, needs, setup, chain) for point in points]
    return conclude(setup, chain, points, warnings, stopped or ((Verdict.INVALID, reasons) if reasons else None))


def _point(number: int, row: dict[str, float]) -> Point:
    mode = row.pop("mode", None)
    if mode is None or not 0 <= mode < 1e6 or mode != int(mode):
        raise InputError(f"row {number} of the table: `mode` must be the point's number, such as 3. Fill it in.")
    if not row:
        raise InputError(f"mode {mode:g} of the table has no values. Fill them in, or remove its row.")
    for quantity, value in row.items():
        if problem := impossibility(quantity, value):
            raise InputError(f"mode {mode:g} of the table: {problem}")
    return Point(int(mode), {quantity: [value] for quantity, value in row.items()})
