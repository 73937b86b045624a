"""What goes wrong during a smoke test, and when."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Moment(NamedTuple):
    """So long after a press begins. Press 0 is the start of the test."""

    press: int
    after_s: float = 0.0


START = Moment(0)


@dataclass(frozen=True)
class Mishaps:
    """The default is a test in which nothing goes wrong."""

    # From each moment, the part of the probe's gas that is exhaust: 0 when it has fallen out, 1 when it is put back.
    probe_share: Mapping[Moment, float] = field(default_factory=dict)
    probe_in_at_zero: bool = False
    probe_in_at_zero_after: bool = False
    meter_freezes: Moment | None = None
    wild_readings_per_m: Mapping[Moment, float] = field(default_factory=dict)  # each is sent once
    engine_stalls: Moment | None = None
    stalled_s: float = 5.0
    neighbours_speed: bool = False  # the tachometer picks up the vehicle in the next lane
