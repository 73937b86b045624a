"""A cycle, the rules that void it, and the timings that only earn a warning."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..options import Options
from .profile import SmokeProfile, Timing


@dataclass(frozen=True)
class Span:
    """When a cycle happened. The speeds and `rise_s` are None if it was found without a speed signal."""

    press_s: float
    release_s: float
    end_s: float  # of the window in which the peak is sought
    start_seen: bool = True
    idle_rpm: float | None = None
    top_rpm: float | None = None
    rise_s: float | None = None


@dataclass(frozen=True)
class Peak:
    k: float
    n: float | None = None  # only as the meter gave it
    k_measured: bool = True  # False: converted from N
    saturated: bool = False
    held: bool = False  # by the meter, rather than the highest polled reading
    time_s: float | None = None
    missed_per_m: float = 0.0  # the most by which the true peak may stand above the polled one
    hidden_per_m: float = 0.0  # the same, from readings lost about its top
    refresh_s: float | None = None  # of a source that was too slow to show the top, however fast it was read
    response_per_m: float = 0.0  # how far it moves when the response time crosses its tolerance


@dataclass(frozen=True)
class Cycle:
    peak: Peak | None
    span: Span | None = None  # None for a typed-in peak
    rest_s: float | None = None
    signal_faults: Sequence[Notice] = ()  # from its own readings; `void_reasons` adds the rest
    warnings: Sequence[Notice] = ()
    information: dict[str, Any] = field(default_factory=dict)


def void_reasons(cycle: Cycle, needed_rpm: float | None, profile: SmokeProfile) -> Iterator[Notice]:
    yield from cycle.signal_faults
    span, void = cycle.span, profile.void
    if span is None:
        return
    if not span.start_seen:
        yield Notice("start_not_seen")
    elif span.rise_s is not None:
        pressed_s = span.release_s - span.press_s
        if not at_most(span.rise_s, void.rise_over_s):
            yield Notice("slow_press", rise_s=round(span.rise_s, 2), most_s=void.rise_over_s)
        if not at_most(void.pressed_under_s, pressed_s):
            yield Notice("short_press", pressed_s=round(pressed_s, 2), least_s=void.pressed_under_s)
        if cycle.rest_s is not None and not at_most(void.rest_under_s, cycle.rest_s):
            yield Notice("short_rest", rest_s=round(cycle.rest_s, 2), least_s=void.rest_under_s)
    if span.top_rpm is not None and needed_rpm is not None and not at_most(needed_rpm, span.top_rpm):
        yield Notice("low_speed", top_rpm=round(span.top_rpm), least_rpm=round(needed_rpm))


def faults_of(cycles: Sequence[Cycle], profile: SmokeProfile, options: Options) -> list[list[Notice]]:
    """Each cycle's void reasons. A later cycle can move the median speed, so all are judged again each time."""
    tops = [cycle.span.top_rpm for cycle in cycles if cycle.span and cycle.span.top_rpm is not None]
    full_rpm = options.governed_rpm or options.rated_rpm or (median(tops) if tops else None)
    needed_rpm = None if full_rpm is None else profile.void.speed_under * full_rpm
    return [list(void_reasons(cycle, needed_rpm, profile)) for cycle in cycles]


def timing_warnings(valid: Sequence[tuple[int, Cycle]], timing: Timing) -> Iterator[Notice]:
    rows = [(number, _timings(cycle)) for number, cycle in valid]
    for name, (low, high) in (("rise", timing.rise_s), ("pressed", timing.pressed_s), ("rest", timing.rest_s)):
        times = [(number, row.get(f"{name}_s")) for number, row in rows]
        if outside := [
            number for number, time_s in times if time_s is not None and not low <= round(time_s, 1) <= high
        ]:
            yield Notice(f"timing_{name}", cycles=outside, low_s=low, high_s=high)


def as_json(number: int, cycle: Cycle, faults: Sequence[Notice], *, used: bool) -> dict[str, Any]:
    peak, span = cycle.peak, cycle.span
    row: dict[str, Any] = {
        "number": number,
        "peak": peak and peak.k,
        "valid": not faults,
        "used": used,
        "faults": faults,
    }
    if peak:
        row |= {"peak_n": peak.n, "peak_s": peak.time_s, "held": peak.held, "saturated": peak.saturated}
    if span:
        row |= {"press_s": span.press_s, "end_s": span.end_s, "idle_rpm": span.idle_rpm, "top_rpm": span.top_rpm}
    return row | _timings(cycle) | cycle.information


def _timings(cycle: Cycle) -> dict[str, float | None]:
    span = cycle.span
    if span is None or span.rise_s is None:
        return {}
    return {"rise_s": span.rise_s, "pressed_s": span.release_s - span.press_s, "rest_s": cycle.rest_s}
