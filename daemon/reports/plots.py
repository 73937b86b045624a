"""Plots as SVG, with their letters as outlines, so that they need no font and look the same in both formats."""

import io
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ..documents import CycleJson, LimitJson, PeakCycleJson
from ..metrology.documents import SummaryJson
from .model import COLOURS, Figure
from .wording import Words

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure as Canvas

TRACE = "#8fa9c0"
_WIDTH_IN = 175 / 25.4  # the page's text width, so that a point is a point
_STYLE: dict[Any, Any] = {
    "font.size": 7,
    "text.parse_math": False,
    "text.color": COLOURS["plain"],
    "axes.edgecolor": COLOURS["muted"],
    "axes.labelcolor": COLOURS["plain"],
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.titlesize": 7.5,
    "axes.titlelocation": "left",
    "grid.color": COLOURS["line"],
    "grid.linewidth": 0.4,
    "xtick.color": COLOURS["muted"],
    "ytick.color": COLOURS["muted"],
    "xtick.major.width": 0.5,
    "ytick.major.size": 0,
    "lines.linewidth": 0.8,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.columnspacing": 1.4,
    "legend.handletextpad": 0.5,
    "legend.handlelength": 1.6,
    "svg.hashsalt": "sootline",
}
_DRAWING = threading.Lock()  # matplotlib's style and font cache belong to the whole process


def plot(words: Words, caption: str, height_mm: float, draw: Callable[["Canvas"], None]) -> Figure:
    """Whatever `draw` labels goes into one legend, above the plot."""
    import matplotlib.style
    from matplotlib.figure import Figure as Canvas
    from matplotlib.ticker import FuncFormatter, ScalarFormatter

    svg = io.StringIO()
    with _DRAWING, matplotlib.style.context(["default", _STYLE]):
        canvas = Canvas(figsize=(_WIDTH_IN, height_mm / 25.4), layout="constrained")
        draw(canvas)
        legend: dict[str, Any] = {}
        for axes in canvas.axes:
            handles, labels = axes.get_legend_handles_labels()
            legend |= dict(zip(labels, handles, strict=True))
            for axis in (axes.xaxis, axes.yaxis):
                if isinstance(axis.get_major_formatter(), ScalarFormatter):
                    axis.set_major_formatter(FuncFormatter(partial(_tick_label, axis, words)))
        if legend:
            columns = len(legend) if len(legend) <= 5 else (len(legend) + 1) // 2
            canvas.legend(legend.values(), legend.keys(), loc="outside upper center", ncols=columns)
        canvas.align_ylabels()
        canvas.savefig(svg, format="svg", transparent=True, metadata={"Date": None, "Creator": None})
    return Figure(svg.getvalue()[svg.getvalue().index("<svg") :], caption, caption)


def _tick_label(axis: "Axis", words: Words, value: float, _: int | None) -> str:
    """All of an axis's labels have the same decimals."""
    ticks = axis.get_majorticklocs()
    step = abs(float(ticks[1] - ticks[0])) if len(ticks) > 1 else 0.0
    if not 1e-6 < step < 1e9:
        return words.number(value, ".6g")
    decimals = len(f"{float(f'{step:.3g}'):.9f}".rstrip("0").partition(".")[2])
    return words.number(value, f".{decimals}f")


def trace_axes(canvas: "Canvas", words: Words, speed: Sequence[list[float]], span_s: tuple[float, float]) -> "Axes":
    """Make axes for a signal in time, above the engine's speed if there is any."""
    rows = canvas.subplots(2, sharex=True, height_ratios=(3, 1)) if speed[0] else [canvas.subplots()]
    if speed[0]:
        rows[1].plot(*speed, color=COLOURS["muted"], linewidth=0.6)
        rows[1].set(ylabel=words.unit("rpm"), ylim=(0, None))
    rows[-1].set(xlim=span_s, xlabel=words.headed(words("plot.time"), "s"))
    axes: Axes = rows[0]
    return axes


def mark_cycles(axes: "Axes", words: Words, marks: Sequence[tuple[float, PeakCycleJson]], void: str = "void") -> None:
    """Mark and number each cycle's peak at its place on the axis. Shapes differ too, for a page without colour."""
    styles: dict[str, dict[str, Any]] = {
        "used": {"marker": "o", "color": COLOURS["neutral"]},
        "valid": {"marker": "o", "color": COLOURS["neutral"], "markerfacecolor": "white"},
        void: {"marker": "x", "color": COLOURS["caution"], "markeredgewidth": 1.3},
    }
    for status, style in styles.items():
        if points := [(x, cycle["peak"]) for x, cycle in marks if cycle_status(cycle, void) == status]:
            axes.plot(*zip(*points, strict=True), linestyle="", label=words(f"cycle.{status}"), zorder=4, **style)
    for x, cycle in marks:
        axes.annotate(str(cycle["number"]), (x, cycle["peak"]), (0, 4.5), textcoords="offset points", ha="center")


def peaks_of(cycles: Iterable[PeakCycleJson]) -> list[float]:
    return [cycle["peak"] for cycle in cycles if cycle["peak"] is not None]


def cycle_status(cycle: CycleJson, void: str) -> str:
    """`void` is the procedure's word for a cycle that does not count."""
    return void if not cycle["valid"] else "used" if cycle["used"] else "valid"


def draw_band(axes: "Axes", across: tuple[float, float], edges: tuple[float, float], label: str) -> None:
    """Draw the band within which the cycles that count must lie."""
    axes.fill_between(across, *edges, color=COLOURS["neutral"], alpha=0.1, linewidth=0, label=label)


def draw_limit(axes: "Axes", words: Words, value: float) -> None:
    axes.axhline(value, color=COLOURS["bad"], linestyle=(0, (5, 3)), label=words("report.limit"))


def against_limits(words: Words, judged: Sequence[tuple[str, SummaryJson, LimitJson]]) -> Figure:
    """Draw a scale for each name, result and limit, with the result's interval and the zone beyond the limit."""

    def draw(canvas: "Canvas") -> None:
        for axes, (name, result, limit) in zip(canvas.subplots(len(judged), squeeze=False).flat, judged, strict=True):
            value, spread, most = result["value"], result["expanded_uncertainty"], limit["value"]
            low, high = min(value - spread, most), max(value + spread, most)
            margin = 0.15 * (high - low) or 1.0
            if result["unit"].startswith("dB"):  # a level has no natural zero
                start, end = low - max(margin, 3), high + max(margin, 3)
            else:
                start, end = min(0, low - margin / 5), high + (0.15 * abs(high) or margin)
            axes.axvspan(start, most, color=COLOURS["good"], alpha=0.1, linewidth=0)
            axes.axvspan(most, end, color=COLOURS["bad"], alpha=0.1, linewidth=0)
            axes.axvline(most, color=COLOURS["bad"], linewidth=1.4, label=words("report.limit"))
            ink: dict[str, Any] = {"color": COLOURS["plain"], "zorder": 4}
            if result.get("lower_bound"):
                axes.plot(value, 0, ">", label=words("plot.lower_bound"), **ink)
                axes.plot([value, end], [0, 0], linestyle="dotted", **ink)
            else:
                axes.plot(value, 0, "o", label=words("plot.result_interval"), **ink)
                axes.errorbar(value, 0, xerr=spread, fmt="none", capsize=3.5, **ink)
            axes.set(xlim=(start, end), ylim=(-1, 1), yticks=[])
            axes.set_ylabel(words.headed(name, result["unit"]), rotation=0, ha="right", va="center")
            axes.spines["left"].set_visible(False)

    for _, each, _ in judged:
        words = words.for_unit(each["unit"])
    return replace(plot(words, words("plot.against_limit"), 7 + 11.5 * len(judged), draw), caption="")
