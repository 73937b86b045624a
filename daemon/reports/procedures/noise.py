"""Stationary noise: the runs by microphone position, and the distribution behind the type A term of a maximum."""

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ...documents import number_at
from ...metrology.maxima import Maxima, simulate_maxima
from ...procedures.noise.documents import NoiseResultJson, NoiseRunJson
from ...procedures.pooling import POOLED_ROW
from ..model import COLOURS, Block, Column, Fact, Facts, Paragraph, Section, Table
from ..plots import TRACE, draw_band, draw_limit, mark_cycles, peaks_of, plot, trace_axes
from ..subject import Subject
from ..vehicle_facts import vehicle_facts
from ..wording import Words
from .base import Field, Pages, cycles_table, measured

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_UNIT = "dB"
_VOID = "dropped"
_LIMIT_IN_VIEW_DB = 10
_LEAD_S = 4


class NoisePages(Pages[NoiseResultJson, NoiseRunJson]):
    plotted = ("level_db", "rpm")
    qualifying = ("registered_speed_not_given",)

    def cycles(self, cycles: Sequence[NoiseRunJson], words: Words) -> Table:
        fields: list[Field[NoiseRunJson]] = [
            measured(words, "position", "", ".0f"),
            measured(words, "peak_as_read", _UNIT, ".1f"),
            Field(Column(words.headed(words("column.level_db"), _UNIT)), lambda run: _level(run, words)),
            measured(words, "hold_rpm", "rpm", ".0f"),
            measured(words, "hold_s", "s", ".1f", optional=True),
        ]
        return cycles_table(words, "column.run", cycles, fields, _VOID)

    def overview(self, document: NoiseResultJson, words: Words) -> list[Block]:
        facts = []
        if len(positions := document.get("positions") or ()) > 1:
            for each in positions:
                loudest = each["position"] == document["loudest_position"]
                label = words("noise.loudest" if loudest else "noise.position", number=each["position"])
                facts.append(Fact(label, words.amount(each["value"], _UNIT, ".1f"), "strong" if loudest else "plain"))
        if target := document.get("target"):
            low, high = (words.number(target[key], ".0f") for key in ("low_rpm", "high_rpm"))
            facts.append(
                Fact(words("noise.target"), f"{words.amount(target['target_rpm'], 'rpm', '.0f')} ({low}–{high})")
            )
        if chosen_by := vehicle_facts(document.get("target_chosen_by", {}), words):
            facts.append(Fact(words("noise.target_chosen_by"), chosen_by))
        facts += [
            Fact(words(f"noise.rounded.{key}"), words.amount(step_db, _UNIT))
            for key, step_db in (document.get("rounding") or {}).items()
            if isinstance(step_db, int | float)
        ]
        facts += [
            Fact(words.name("check", key), words.amount(value, _UNIT, ".1f"))
            for key, value in (document.get("checks") or {}).items()
            if isinstance(value, int | float)
        ]
        return super().overview(document, words) + ([Facts(facts, columns=4)] if facts else [])

    def front(self, subject: Subject[NoiseResultJson], words: Words) -> list[Block]:
        runs = [run for run in subject.document["cycles"] if run["peak"] is not None]
        if not runs:
            return []
        return [plot(words, words("plot.noise_runs"), 78, lambda canvas: _runs(canvas, subject, words, runs))]

    def budget_notes(self, subject: Subject[NoiseResultJson], words: Words) -> list[Block]:
        document = subject.document
        notes: list[Block] = [Paragraph(words("report.noise_rounding"))] if "rounding" in document else []
        used = [run for run in document["cycles"] if run["used"] and run["position"] == document["loudest_position"]]
        levels = [run.get("peak_as_read") or run["peak"] or 0.0 for run in used]
        if document["combined"] != "max" or len(set(levels)) < 2:
            return notes
        notes.append(Paragraph(words("report.noise_type_a")))
        if any(row["source"] == POOLED_ROW for row in document["budgets"]["level"]["rows"]):
            return notes  # the histogram would show the runs' own scatter, which the budget does not use
        maxima = simulate_maxima(levels)
        caption = words("plot.noise_maxima", runs=len(levels), draws=maxima.trials)
        figure = plot(words, caption, 46, lambda canvas: _maxima(canvas, maxima, words))
        return [*notes, figure]

    def annexes(self, subject: Subject[NoiseResultJson], words: Words) -> list[Section]:
        runs = [run for run in subject.document["cycles"] if "press_s" in run]
        if not runs:
            return []
        figure = plot(words, words("plot.noise_trace"), 70, lambda canvas: _in_time(canvas, subject, words, runs))
        return [Section(words("section.trace"), [figure])]


def _level(run: NoiseRunJson, words: Words) -> str:
    return words.number(run["peak"], "g" if "peak_as_read" in run else ".1f")


def _runs(canvas: "Canvas", subject: Subject[NoiseResultJson], words: Words, runs: Sequence[NoiseRunJson]) -> None:
    axes = canvas.subplots()
    mark_cycles(axes, words, [(run["number"], run) for run in runs], _VOID)
    band = number_at(subject.header, "profile", "acceptance", "band_db")
    levels = peaks_of(runs)
    ticks = {}
    for position, group in groupby(runs, key=lambda run: run["position"]):
        own = list(group)
        ticks[(own[0]["number"] + own[-1]["number"]) / 2] = words("noise.position", number=position)
        if own[0] is not runs[0]:
            axes.axvline(own[0]["number"] - 0.5, color=COLOURS["muted"], linewidth=0.5)
        if band is not None and (used := [run for run in own if run["used"]]):
            middle = (min(peaks_of(used)) + max(peaks_of(used))) / 2
            edges, across = (middle - band / 2, middle + band / 2), (used[0]["number"] - 0.3, used[-1]["number"] + 0.3)
            label = words("plot.band", band=words.amount(band, _UNIT))
            draw_band(axes, across, edges, label)
            levels += edges
    limit = subject.document["limit"]
    if limit and min(levels) - _LIMIT_IN_VIEW_DB <= limit["value"] <= max(levels) + _LIMIT_IN_VIEW_DB:
        draw_limit(axes, words, limit["value"])
        levels.append(limit["value"])
    margin = 1 + 0.08 * (max(levels) - min(levels))
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.tick_params(axis="x", length=0)
    axes.set(
        xlim=(runs[0]["number"] - 0.5, runs[-1]["number"] + 0.5), ylim=(min(levels) - margin, max(levels) + margin)
    )
    axes.set_ylabel(words.headed(words("column.level_db"), _UNIT))


def _in_time(canvas: "Canvas", subject: Subject[NoiseResultJson], words: Words, runs: Sequence[NoiseRunJson]) -> None:
    span = runs[0]["press_s"] - _LEAD_S, runs[-1]["end_s"] + _LEAD_S
    axes = trace_axes(canvas, words, subject.signals.between("rpm", *span), span)
    axes.plot(*subject.signals.between("level_db", *span), color=TRACE)
    for run in runs:
        axes.axvspan(run["start_s"], run["end_s"], color=COLOURS["shade"], zorder=0, label=words("plot.window"))
    marks = [(run["peak_s"], run) for run in runs if run["peak"] is not None and run["peak_s"] is not None]
    mark_cycles(axes, words, marks, _VOID)
    axes.margins(y=0.12)
    axes.set_ylabel(words.headed(words("column.level_db"), _UNIT))


def _maxima(canvas: "Canvas", maxima: Maxima, words: Words) -> None:
    axes = canvas.subplots()
    axes.stairs(maxima.density, maxima.edges, fill=True, color=TRACE, label=words("plot.maxima"))
    axes.plot(maxima.edges, maxima.fitted, color=COLOURS["neutral"], linewidth=1.2, label=words("plot.fitted"))
    axes.set(yticks=[], xlabel=words.headed(words("column.level_db"), _UNIT))
    axes.spines["left"].set_visible(False)


PAGES = NoisePages()
