"""The output of a procedure that has no renderer of its own: a table of its attempts, and a plot of its readings."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ....config.quantities import quantity
from ...documents import CycleJson, number_at, value_at
from ..model import Block, Column, Table
from ..plots import TRACE, against_limits, draw_limit, plot, trace_axes
from ..subject import Subject
from ..wording import Words
from .base import Field, Pages, cycles_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


class StandardPages(Pages):
    """An attempt's `peak` is a value of the first quantity that is shown, and its `values` are by quantity."""

    def __init__(self, shown: Sequence[str] = ()) -> None:
        self._first = next(iter(shown), "")
        self.plotted = (self._first, "rpm") if shown else ()

    def cycles(self, cycles: Sequence[CycleJson], words: Words) -> Table:
        rows = [values for cycle in cycles if isinstance(values := value_at(cycle, "values"), dict)]
        keys = {self._first: ("peak",)} | {name: ("values", name) for values in rows for name in values}
        return cycles_table(words, "column.reading", cycles, [_field(words, *each) for each in keys.items()])

    def front(self, subject: Subject, words: Words) -> list[Block]:
        results, limits = subject.document.get("results", {}), subject.document.get("limits", {})
        if judged := [(words.name("quantity", name), results[name], limits[name]) for name in limits]:
            return [against_limits(words, judged)]
        if not self.plotted or len(subject.signals.between(self._first, 0, math.inf)[0]) < 2:
            return []
        words = words.for_unit(quantity(self._first).unit)
        return [plot(words, words("plot.readings"), 70, lambda canvas: self._draw(canvas, subject, words))]

    def _draw(self, canvas: "Canvas", subject: Subject, words: Words) -> None:
        described, result, limit = quantity(self._first), subject.document["result"], subject.document["limit"]
        times, values = subject.signals.between(self._first, 0, math.inf)
        span_s = (times[0], max(times[-1], times[0] + 1))
        axes = trace_axes(canvas, words, subject.signals.between("rpm", *span_s), span_s)
        axes.plot(times, values, color=TRACE)
        axes.set_ylabel(_heading(words, self._first))
        if result and limit and result["unit"] == described.unit:
            draw_limit(axes, words, limit["value"])
        if described.from_zero:
            axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))


def _heading(words: Words, name: str) -> str:
    return words.headed(quantity(name).symbol or name or words("column.value"), quantity(name).unit)


def _field(words: Words, name: str, keys: Sequence[str]) -> Field[CycleJson]:
    spec = quantity(name).spec
    words = words.for_unit(quantity(name).unit)
    return Field(Column(_heading(words, name)), lambda cycle: words.number(number_at(cycle, *keys), spec))
