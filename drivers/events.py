"""Everything that can happen to a test. A recording is a list of these, and a replay applies them again."""

from enum import StrEnum
from typing import Any, NamedTuple


class Kind(StrEnum):
    UP = "up"  # the instrument's link opened
    DOWN = "down"  # it failed or would not open; data: {"cause": …, "detail": …}
    TX = "tx"  # data: the bytes sent
    RX = "rx"  # data: the bytes received
    TIMEOUT = "timeout"  # the last request got no whole reply
    DONE = "done"  # data: the job that the instrument finished
    FAILED = "failed"  # data: the job that it refused or ignored
    CONFIRM = "confirm"  # the operator answered a prompt; data, for an override: who allowed it, and why
    ENTRY = "entry"  # data: a value that the operator typed
    ROW = "row"  # data: one row of a trace, by quantity
    ABORT = "abort"  # data: the code of the reason
    TICK = "tick"  # time passed while nothing else happened
    END = "end"  # the trace or the typed values ran out


LINK_EVENTS = (Kind.UP, Kind.DOWN)


class Event(NamedTuple):
    time_s: float
    kind: Kind
    source: str = ""  # the instrument's name in the station file
    data: Any = None
