"""The engine bench: every operating point, and the engine's curves with their uncertainty bands."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ...documents import BudgetJson, PointJson
from ...procedures.bench.documents import BenchModeJson, BenchResultJson
from ...procedures.conformity import FAILING
from ..budgets import results_table
from ..model import COLOURS, Block, Column, Heading, Paragraph, Row, Section, Table
from ..plots import plot
from ..subject import Subject
from ..verdicts import limit_source
from ..wording import ABSENT, Words
from .base import CurveJson, CurveLineJson, Field, Pages, cycles_table, measured

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_MEANS = (("rpm", "rpm", ".0f"), ("torque_nm", "N·m", ".1f"), ("fuel_kg_h", "kg/h", ".2f"), ("air_kg_h", "kg/h", ".1f"))
_TABLES = (("rpm", "torque_nm", "power_kw", "fuel_g_kwh"), ("excess_air", "co_g_h", "hc_g_h", "nox_g_h"))
_CURVES: tuple[str, ...] = ("torque_nm", "power_kw", "fuel_g_kwh", "k", "excess_air", "fuel_kg_h")
_CURVES += ("co_g_h", "hc_g_h", "nox_g_h", "soot_mg_m3")
_SAME_SPEED = 0.04  # of the speed; wider than a mode's tolerance, narrower than a sweep's step
_LINES = (("neutral", "o"), ("caution", "s"), ("good", "^"), ("muted", "D"))
_ACROSS = 3


class BenchPages(Pages[BenchResultJson, BenchModeJson]):
    qualifying = ("particulates_not_judged", "atmosphere_not_checked", "steady_smoke_over")

    def cycles(self, cycles: Sequence[BenchModeJson], words: Words) -> Table:
        weight = Field[BenchModeJson](
            Column(words("column.weight"), optional=True), lambda each: words.number(each["weight"], ".3f")
        )
        fields = [measured(words, *each, within="values") for each in _MEANS]
        return cycles_table(words, "column.mode", cycles, [*fields, weight])

    def overview(self, document: BenchResultJson, words: Words) -> list[Block]:
        points = document.get("points") or []
        tables = (_points_table(points, names, words) for names in _TABLES)
        return [*super().overview(document, words), *filter(None, tables), *_smoke(points, words)]

    def curves(self, document: BenchResultJson, words: Words) -> list[CurveJson]:
        return _engine_curves(document, words)

    def front(self, subject: Subject[BenchResultJson], words: Words) -> list[Block]:
        return _plots(subject.document, slice(_first_curves(subject.document)), words)

    def annexes(self, subject: Subject[BenchResultJson], words: Words) -> list[Section]:
        blocks: list[Block] = []
        for point in subject.document.get("points") or []:
            mode = f"{words('column.mode')} {point['mode']}"
            table = results_table(point["results"], words)
            first, *others = table.columns  # its heading is repeated on each page, so it names the mode too
            named = Table([Column(f"{first.heading} ({mode.lower()})", numeric=False), *others], table.rows)
            blocks += [Heading(mode, "" if point["valid"] else words("cycle.void")), named]
        return [
            Section(
                words("section.curves"), _plots(subject.document, slice(_first_curves(subject.document), None), words)
            ),
            Section(words("section.points"), blocks and [Paragraph(words("report.points_means"), "muted"), *blocks]),
        ]


def _first_curves(document: BenchResultJson) -> int:
    """Count the curves that the first page has room for."""
    return _ACROSS if document.get("results") else 2 * _ACROSS


def _points_table(points: Sequence[PointJson], names: Sequence[str], words: Words) -> Table | None:
    units = {name: point["results"][name]["unit"] for name in names for point in points if name in point["results"]}
    if not units:
        return None
    columns = [Column(words.headed(words.name("column", name), unit)) for name, unit in units.items()]
    rows = [
        Row(
            [
                str(point["mode"]),
                *(words.interval(point["results"][n]) if n in point["results"] else ABSENT for n in units),
            ],
            "plain" if point["valid"] else "caution",
        )
        for point in points
    ]
    return Table([Column(words("column.mode"), numeric=False), *columns], rows)


def _smoke(points: Sequence[PointJson], words: Words) -> list[Block]:
    """Set the smoke beside the steady-state limit, which informs and decides nothing."""
    if (table := _points_table(points, ("k", "soot_mg_m3"), words)) is None:
        return []
    limits = [point["limits"].get("k") for point in points]
    if (first := next(filter(None, limits), None)) is None:
        return [table]
    rows = []
    for row, limit in zip(table.rows, limits, strict=True):
        over = limit is not None and limit["verdict"] in FAILING
        state = words("bench.over" if over else "bench.within")
        cells = (words.number(limit["value"], ".3f"), state) if limit else (ABSENT, ABSENT)
        rows.append(Row([*row.cells, *cells], "caution" if over else row.tone))
    columns = [Column(words.headed(words("report.limit"), "1/m")), Column(words("column.status"), numeric=False)]
    note = words("bench.smoke_limit", source=limit_source(first, words))
    return [Table([*table.columns, *columns], rows), Paragraph(note, "muted")]


def _engine_curves(document: BenchResultJson, words: Words) -> list[CurveJson]:
    """Set each quantity against speed for a speed sweep, and otherwise against torque, with a line for each speed."""
    points = [
        point["results"] for point in document.get("points") or [] if point["valid"] and "rpm" in point["results"]
    ]
    speeds: list[list[dict[str, BudgetJson]]] = []
    for point in sorted(points, key=lambda each: each["rpm"]["value"]):
        if speeds and math.isclose(point["rpm"]["value"], speeds[-1][0]["rpm"]["value"], rel_tol=_SAME_SPEED):
            speeds[-1].append(point)
        else:
            speeds.append([point])
    by_load = 2 * len(speeds) <= len(points) and all("torque_nm" in point for point in points)
    across = "torque_nm" if by_load else "rpm"
    if len(points) < 2:
        return []

    def line(of_line: Sequence[Mapping[str, BudgetJson]], name: str) -> CurveLineJson:
        speed_rpm = round(sum(each["rpm"]["value"] for each in of_line) / len(of_line), -1)
        found = [
            [each[across]["value"], each[name]["value"], each[name]["expanded_uncertainty"]]
            for each in of_line
            if name in each
        ]
        return {"label": words.amount(speed_rpm, "rpm", ".0f") if by_load else None, "points": sorted(found)}

    units = {name: point[name]["unit"] for name in _CURVES for point in points if name in point and name != across}
    return [
        {
            "title": words.headed(words.name("column", name), unit),
            "across": words.headed(words(f"column.{across}"), points[0][across]["unit"]),
            "lines": [line(each, name) for each in (speeds if by_load else [points])],
        }
        for name, unit in units.items()
    ]


def _plots(document: BenchResultJson, part: slice, words: Words) -> list[Block]:
    if not (curves := _engine_curves(document, words)[part]):
        return []
    rows = math.ceil(len(curves) / _ACROSS)

    def draw(canvas: "Canvas") -> None:
        for place, curve in enumerate(curves, 1):
            axes = canvas.add_subplot(rows, math.ceil(len(curves) / rows), place)
            for index, line in enumerate(curve["lines"]):
                _band(axes, line, index)
            axes.set_title(curve["title"])
            axes.set_xlabel(curve["across"])
            axes.locator_params(nbins=4)

    return [plot(words, words("plot.curves"), 6 + 46 * rows, draw)]


def _band(axes: "Axes", line: CurveLineJson, index: int) -> None:
    if not (found := line["points"]):
        return
    x, y, spread = zip(*found, strict=True)
    tone, marker = _LINES[index % len(_LINES)]
    low, high = [value - u for _, value, u in found], [value + u for _, value, u in found]
    axes.fill_between(x, low, high, color=COLOURS[tone], alpha=0.18, linewidth=0)
    axes.errorbar(x, y, spread, color=COLOURS[tone], linestyle="", elinewidth=0.5)
    axes.plot(x, y, color=COLOURS[tone], marker=marker, markersize=2.5, label=line["label"])


PAGES = BenchPages()
