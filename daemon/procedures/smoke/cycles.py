"""A cycle: when it happened, how the pedal moved, and what the meter showed. Nothing here judges it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ....config.notices import Notice
from ...documents import number_at
from ..options import Options
from .documents import SmokeCycleJson, SoundJson, TimingsJson
from .profile import SmokeProfile, Timing


@dataclass(frozen=True)
class Pedal:
    """What the engine's speed shows of the press."""

    from_rpm: float  # the speed just before it
    lowest_idle_rpm: float  # that the engine had held by then
    climb_s: float  # from 15 % to 90 % of the rise
    climb_within_s: float  # how far that may be out, at the rate at which the speed was refreshed
    rising_dip: float  # the deepest fall that was made up again on the way up, as a part of the rise
    held_dip: float  # the same, once the top was reached
    shelf_s: float  # the longest that speed stood still on its way up, less the time between its refreshes
    blind_s: float  # the longest stretch of the press with no believable speed


@dataclass(frozen=True)
class Span:
    """When a cycle happened. The speeds, `rise_s` and `pedal` are None if it was found without a speed signal."""

    press_s: float
    release_s: float
    end_s: float  # of the window in which the peak is sought
    start_seen: bool = True
    idle_rpm: float | None = None
    top_rpm: float | None = None
    rise_s: float | None = None
    pedal: Pedal | None = None
    highest_rpm: float = 0.0  # an overshoot included, which `top_rpm` leaves out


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
class Shape:
    """The smoke around a peak. A typed-in peak has the defaults."""

    baseline_per_m: float = 0.0  # just before the press
    lowest_per_m: float = 0.0  # the lowest level that the meter had kept for a second, in the whole test so far
    noise_per_m: float = 0.0  # the standard deviation from one reading to the next
    still: bool = False  # not one digit changed in the whole window
    stuck: bool = False  # the reading stayed at its peak until the window closed
    flat_s: float = 0.0  # how long it stood at its peak
    cut_off_per_m: float = 0.0  # how far above that flat top the puff's two flanks meet
    leapt: bool = False  # the peak came and went faster than any smoke can
    stray_per_m: float = 0.0  # the top of any puff that came between the previous window and this one
    wander_per_m: float = 0.0  # how far the smoke rose and fell by itself in that time
    gas_c: float | None = None  # the highest temperature of the gas in the meter


@dataclass(frozen=True)
class LeadIn:
    """What the meter showed before the first press."""

    stepped_from_per_m: float = 0.0  # a steady reading that fell to nothing at once
    flickered: bool = False  # its last digits were changing all the time


@dataclass(frozen=True, eq=False)
class Cycle:
    peak: Peak | None
    span: Span | None = None  # None for a typed-in peak
    rest_s: float | None = None
    signal_faults: Sequence[Notice] = ()  # readings that were lost, faulty or impossible
    warnings: Sequence[Notice] = ()
    information: SoundJson = field(default_factory=SoundJson)
    shape: Shape = Shape()
    lowest_rpm: float | None = None  # of a speed that rose and fell with the puff, but never looked like idle

    @property
    def k(self) -> float:
        return self.peak.k if self.peak else 0.0

    @property
    def puff_per_m(self) -> float:
        """How far the smoke rose above its baseline."""
        return self.k - self.shape.baseline_per_m

    @property
    def found_in_smoke(self) -> bool:
        return self.span is not None and self.span.top_rpm is None


def faults_of(cycles: Sequence[Cycle], profile: SmokeProfile, options: Options) -> list[list[Notice]]:
    """Each cycle's void reasons, where no limit applies. This and `void_reasons` serve programs written for 0.1.1."""
    from .doubts import doubts_of_cycles  # it imports this module

    return [[doubt.notice for doubt in doubts] for doubts in doubts_of_cycles(cycles, profile, options, math.inf)]


def void_reasons(cycle: Cycle, needed_rpm: float | None, profile: SmokeProfile) -> Iterator[Notice]:
    governed_rpm = needed_rpm and needed_rpm / profile.void.speed_under
    yield from faults_of([cycle], profile, Options.model_construct(governed_rpm=governed_rpm))[0]


def timing_warnings(valid: Sequence[tuple[int, Cycle]], timing: Timing) -> Iterator[Notice]:
    rows = [(number, _timings(cycle)) for number, cycle in valid]
    windows = {"rise": timing.rise_s, "pressed": timing.pressed_s, "held": timing.held_s, "rest": timing.rest_s}
    for name, (low, high) in ((name, window) for name, window in windows.items() if window):
        times = [(number, number_at(row, f"{name}_s")) for number, row in rows]
        if outside := [
            number for number, time_s in times if time_s is not None and not low <= round(time_s, 1) <= high
        ]:
            yield Notice(f"timing_{name}", cycles=outside, low_s=low, high_s=high)


def as_json(number: int, cycle: Cycle, faults: Sequence[Notice], *, used: bool) -> SmokeCycleJson[Notice]:
    peak, span = cycle.peak, cycle.span
    row: SmokeCycleJson[Notice] = {
        "number": number,
        "peak": peak.k if peak else None,
        "valid": not faults,
        "used": used,
        "faults": faults,
    }
    if peak:
        row |= {"peak_n": peak.n, "peak_s": peak.time_s, "held": peak.held, "saturated": peak.saturated}
    if span:
        row |= {"press_s": span.press_s, "end_s": span.end_s, "idle_rpm": span.idle_rpm, "top_rpm": span.top_rpm}
    if peak and span:
        row["baseline"] = cycle.shape.baseline_per_m
    return {**row, **_timings(cycle), **cycle.information}


def _timings(cycle: Cycle) -> TimingsJson:
    span = cycle.span
    if span is None or span.rise_s is None:
        return {}
    pressed_s = span.release_s - span.press_s
    held_s = max(0.0, pressed_s - span.rise_s)
    return {"rise_s": span.rise_s, "pressed_s": pressed_s, "held_s": held_s, "rest_s": cycle.rest_s}
