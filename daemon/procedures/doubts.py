"""A doubt: a reason not to believe a value, with the side on which the truth may lie.

Each attempt (a smoke cycle, a noise run, a gas reading) is found, measured, doubted and then accepted. A procedure
lists its doubts as small named checks. `conformity.judge_doubted` is the one place where they bear on a verdict.
"""

import math
from collections.abc import Iterable
from enum import StrEnum, auto
from typing import NamedTuple

from ...config.notices import Notice


class Direction(StrEnum):
    HIGHER = auto()  # the true value may be higher: it can fail a vehicle, and cannot pass one
    LOWER = auto()  # the true value may be lower: it can pass a vehicle, and cannot fail one
    UNKNOWN = auto()  # it says nothing of the vehicle: the attempt is void


class Doubt(NamedTuple):
    """`notice` says what was seen and what to do. It is a warning where the verdict stands, and else the reason."""

    direction: Direction
    notice: Notice
    by: float = math.inf  # how far away the truth may lie, in the result's unit, where the readings bound that
    refusal: Notice | None = None  # the reason, if it needs other words than the warning


def higher(notice: Notice, by: float = math.inf, refusal: Notice | None = None) -> Doubt:
    return Doubt(Direction.HIGHER, notice, by, refusal)


def lower(notice: Notice, by: float = math.inf, refusal: Notice | None = None) -> Doubt:
    return Doubt(Direction.LOWER, notice, by, refusal)


def unknown(notice: Notice) -> Doubt:
    return Doubt(Direction.UNKNOWN, notice)


def voiding(doubts: Iterable[Doubt]) -> list[Notice]:
    """Why an attempt with these doubts is void; empty if it is not."""
    return [doubt.notice for doubt in doubts if doubt.direction is Direction.UNKNOWN]


SATURATED = higher(Notice("saturated"), refusal=Notice("saturated_cannot_pass"))
