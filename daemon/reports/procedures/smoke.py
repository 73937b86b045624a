"""Smoke at free acceleration: the peaks on the trace, and the band over those that count."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...documents import number_at
from ...metrology.opacity import STANDARD_PATH_M, k_from_n, n_from_k
from ...procedures.smoke.documents import OpacityJson, SmokeCycleJson, SmokeResultJson
from ...procedures.smoke.signals import TOP_OPACITY
from ..model import Block, Column, Fact, Facts, Paragraph, Table
from ..plots import TRACE, draw_band, draw_limit, mark_cycles, peaks_of, plot, trace_axes
from ..subject import Subject
from ..vehicle_facts import vehicle_facts
from ..wording import Words
from .base import Field, Pages, cycles_table, measured

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_LEAD_S = 4  # of trace, before the first press and after the last window
_LIMIT_IN_VIEW = 2  # times the highest peak; a higher limit would flatten the plot


class SmokePages(Pages[SmokeResultJson, SmokeCycleJson]):
    qualifying = (
        "saturated",
        "flat_top",
        "no_smoke_seen",
        "later_cycles_fail",
        "accelerations_not_verified",
        "response_not_checked",
        "typed_as_k",
    )
    plotted = ("k", "n", "rpm")

    def cycles(self, cycles: Sequence[SmokeCycleJson], words: Words) -> Table:
        def peak(cycle: SmokeCycleJson) -> str:
            return ("≥ " if cycle.get("saturated") else "") + words.number(cycle["peak"], ".3f")

        fields = [
            Field(Column(words.headed("K", "1/m")), peak),
            measured(words, "peak_n", "%", ".1f"),
            measured(words, "peak_standard_n", "%", ".1f"),
            measured(words, "idle_rpm", "rpm", ".0f", optional=True),
            measured(words, "top_rpm", "rpm", ".0f"),
            measured(words, "rise_s", "s", ".1f"),
            measured(words, "pressed_s", "s", ".1f", optional=True),
            measured(words, "rest_s", "s", ".1f", optional=True),
            measured(words, "level_db", "dB(A)", ".1f"),
        ]
        return cycles_table(words, "column.cycle", cycles, fields)

    def overview(self, document: SmokeResultJson, words: Words) -> list[Block]:
        units = {"oil_c": ("°C", ".0f"), "zero_before": ("1/m", ".3f"), "zero_after": ("1/m", ".3f")}
        facts = [
            Fact(words(f"check.{key}"), words.amount(value, *form))
            for key, form in units.items()
            if (value := number_at(document, "checks", key)) is not None
        ]
        if opacity := document.get("opacity"):
            facts += _opacity_facts(opacity, words)
        blocks = super().overview(document, words)
        if document.get("fast_pass"):
            number = next(cycle["number"] for cycle in document["cycles"] if cycle["used"])
            blocks.append(Paragraph(words("report.fast_pass", cycle=number)))
        return blocks + ([Facts(facts, columns=3)] if facts else [])

    def front(self, subject: Subject[SmokeResultJson], words: Words) -> list[Block]:
        cycles = [cycle for cycle in subject.document["cycles"] if cycle["peak"] is not None]
        if not cycles:
            return []
        of_peaks, of_trace = words("plot.smoke_peaks"), words("plot.smoke_trace")
        if _standard_path_m(subject):
            of_peaks, of_trace = words("plot.opacity_peaks"), words("plot.opacity_trace")
            cycles = [cycle | {"peak": cycle["peak_standard_n"]} for cycle in cycles]
        if any(cycle.get("press_s") is None for cycle in cycles):
            return [plot(words, of_peaks, 70, lambda canvas: _by_number(canvas, subject, words, cycles))]
        return [plot(words, of_trace, 80, lambda canvas: _in_time(canvas, subject, words, cycles))]

    def budget_notes(self, subject: Subject[SmokeResultJson], words: Words) -> list[Block]:
        return [Paragraph(words("report.smoke_budget_scope"))]


def _opacity_facts(opacity: OpacityJson, words: Words) -> list[Fact]:
    path = words.amount(1000 * opacity["standard_path_m"], "mm")
    if chosen_by := vehicle_facts(opacity["chosen_by"], words):
        path = f"{path} ({chosen_by})"
    facts = [Fact(words("check.standard_path"), path)]
    if (density := opacity["air_density_kg_m3"]) is not None:
        facts.append(Fact(words("check.air_density"), words.amount(density, "kg/m³", ".3f")))
        facts.append(Fact(words("check.density_factor"), words.number(opacity["density_factor"], ".3f")))
    return facts


def _standard_path_m(subject: Subject[SmokeResultJson]) -> float | None:
    """The path of the opacity that is plotted in place of K, where the result is one."""
    return number_at(subject.document, "opacity", "standard_path_m")


def _by_number(
    canvas: "Canvas", subject: Subject[SmokeResultJson], words: Words, cycles: Sequence[SmokeCycleJson]
) -> None:
    axes = canvas.subplots()
    numbers = [cycle["number"] for cycle in cycles]
    axes.vlines(numbers, 0, peaks_of(cycles), color=TRACE)
    _peaks(axes, subject, words, list(zip(numbers, cycles, strict=True)), reach=0.35)
    axes.set(xticks=numbers, xlim=(numbers[0] - 0.6, numbers[-1] + 0.6), xlabel=words("column.cycle"))


def _in_time(
    canvas: "Canvas", subject: Subject[SmokeResultJson], words: Words, cycles: Sequence[SmokeCycleJson]
) -> None:
    timed = [cycle for cycle in subject.document["cycles"] if cycle.get("press_s") is not None]
    span = timed[0]["press_s"] - _LEAD_S, timed[-1]["end_s"] + _LEAD_S
    axes = trace_axes(canvas, words, subject.signals.between("rpm", *span), span)
    times, values = _absorption(subject, *span)
    if path_m := _standard_path_m(subject):
        values = [n_from_k(k, path_m) for k in values]
    axes.plot(times, values, color=TRACE)
    marks = [(cycle["press_s"] if (peak_s := cycle.get("peak_s")) is None else peak_s, cycle) for cycle in cycles]
    _peaks(axes, subject, words, marks, reach=_LEAD_S)


def _absorption(subject: Subject[SmokeResultJson], start_s: float, end_s: float) -> tuple[list[float], list[float]]:
    """Return K as the meter gave it, or else work it out from the meter's N."""
    times, values = subject.signals.between("k", start_s, end_s)
    if times:
        return times, values
    path_m = number_at(subject.header, "station", "instruments", "smoke", "path_length_m") or STANDARD_PATH_M
    path_m = number_at(subject.document, "opacity", "meter_path_m") or path_m
    times, values = subject.signals.between("n", start_s, end_s)
    return times, [k_from_n(min(n, TOP_OPACITY), path_m) for n in values]


def _peaks(
    axes: "Axes",
    subject: Subject[SmokeResultJson],
    words: Words,
    marks: Sequence[tuple[float, SmokeCycleJson]],
    reach: float,
) -> None:
    mark_cycles(axes, words, marks)
    all_peaks = peaks_of(cycle for _, cycle in marks)
    top = max(0.1, *all_peaks)
    used = [(x, peak) for (x, cycle), peak in zip(marks, all_peaks, strict=True) if cycle["used"]]
    symbol, unit = ("Ns", "%") if _standard_path_m(subject) else ("K", "1/m")
    band = number_at(subject.document, "band", "width") or number_at(
        subject.header, "profile", "acceptance", "band_per_m"
    )
    if len(used) > 1 and band:
        places, peaks = zip(*used, strict=True)
        middle = (min(peaks) + max(peaks)) / 2
        label = words("plot.band", band=words.amount(band, unit))
        draw_band(axes, (places[0] - reach, places[-1] + reach), (middle - band / 2, middle + band / 2), label)
        top = max(top, middle + band / 2)
    if (limit := subject.document["limit"]) and limit["value"] <= _LIMIT_IN_VIEW * top:
        draw_limit(axes, words, limit["value"])
        top = max(top, limit["value"])
    bottom = min(0, *all_peaks)
    axes.set(ylabel=words.headed(symbol, unit), ylim=(bottom - 0.02 * top, 1.14 * top))


PAGES = SmokePages()
