"""Particle number at idle: the phases, the room's air, and the count in time."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ....config.quantities import quantity
from ...procedures.particles import COUNT
from ...procedures.particles.documents import ParticlesResultJson, PhaseJson
from ..model import COLOURS, Block, Column, Fact, Facts, Table
from ..plots import TRACE, draw_limit, mark_cycles, plot, trace_axes
from ..subject import Subject
from ..wording import Words
from .base import Field, Pages, cycles_table, measured

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_UNIT = quantity(COUNT).unit
_LEAST_PLOTTED = 100.0  # a logarithmic axis has no zero


class ParticlesPages(Pages[ParticlesResultJson, PhaseJson]):
    plotted = (COUNT, "rpm")
    qualifying = (
        "saturated",
        "particles.low_count_checked",
        "particles.may_be_room",
        "particles.limit_above_profile",
        "particles.rise_not_seen",
    )

    def cycles(self, cycles: Sequence[PhaseJson], words: Words) -> Table:
        def count(phase: PhaseJson) -> str:
            return ("≥ " if phase["saturated"] else "") + words.for_unit(_UNIT).number(phase["peak"], ".0f")

        def lasted(phase: PhaseJson) -> str:
            start_s, end_s = phase["start_s"], phase["end_s"]
            return words.number(None if start_s is None or end_s is None else end_s - start_s, ".0f")

        fields = [
            Field(Column(words.headed(quantity(COUNT).symbol, _UNIT)), count),
            Field(Column(words.headed(words("particles.column.lasted"), "s"), optional=True), lasted),
            measured(words, "rpm", "rpm", ".0f", within="values"),
        ]
        return cycles_table(words, "particles.column.phase", cycles, fields)

    def overview(self, document: ParticlesResultJson, words: Words) -> list[Block]:
        facts = []
        if (room := document.get("room_per_cm3")) is not None:
            facts.append(Fact(words("particles.room"), words.amount(room, _UNIT, ".0f")))
        if rule := document.get("decided_by"):
            facts.append(Fact(words("particles.decided_by"), words(f"particles.decided_by.{rule}")))
        return [*super().overview(document, words), *([Facts(facts)] if facts else [])]

    def front(self, subject: Subject[ParticlesResultJson], words: Words) -> list[Block]:
        if len(subject.signals.between(COUNT, 0, math.inf)[0]) < 2:
            return []
        words = words.for_unit(_UNIT)
        return [plot(words, words("particles.plot"), 70, lambda canvas: _draw(canvas, subject, words))]


def _draw(canvas: "Canvas", subject: Subject[ParticlesResultJson], words: Words) -> None:
    """The axis is logarithmic, since the room's air and a broken filter's exhaust lie three decades apart."""
    document = subject.document
    times, counts = subject.signals.between(COUNT, 0, math.inf)
    span_s = (times[0], max(times[-1], times[0] + 1))
    axes = trace_axes(canvas, words, subject.signals.between("rpm", *span_s), span_s)
    axes.plot(times, [max(count, _LEAST_PLOTTED) for count in counts], color=TRACE)
    marks = []
    for phase in document["cycles"]:
        if phase["start_s"] is not None and phase["end_s"] is not None:
            colour = COLOURS["neutral" if phase["valid"] else "caution"]
            axes.axvspan(phase["start_s"], phase["end_s"], facecolor=colour, edgecolor="white", alpha=0.1)
            if phase["peak"] is not None and phase["peak"] >= _LEAST_PLOTTED:
                marks.append(((phase["start_s"] + phase["end_s"]) / 2, phase))
    mark_cycles(axes, words, marks)
    if room := document.get("room_per_cm3"):
        axes.axhline(max(room, _LEAST_PLOTTED), color=COLOURS["muted"], linestyle=":", label=words("particles.room"))
    shown = [max(_LEAST_PLOTTED, count) for count in counts]
    if limit := document["limit"]:
        draw_limit(axes, words, limit["value"])
        shown.append(max(_LEAST_PLOTTED, limit["value"]))
    axes.set_yscale("log")
    axes.minorticks_off()
    decades = [10**power for power in range(int(math.log10(min(shown))), math.ceil(math.log10(1.5 * max(shown))) + 1)]
    axes.set_yticks(decades, [words.number(decade, ".0f") for decade in decades])
    axes.set(ylim=(0.8 * decades[0], decades[-1]), ylabel=words.headed(quantity(COUNT).symbol, _UNIT))


PAGES = ParticlesPages()
