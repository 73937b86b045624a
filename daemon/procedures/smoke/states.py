"""The states of a smoke test."""

from enum import StrEnum, auto


class State(StrEnum):
    CONNECTING = auto()
    WARMING = auto()
    CALIBRATION = auto()
    OIL = auto()
    CLEAN_AIR = auto()
    ZEROING = auto()
    ZERO_CHECK = auto()
    PROBE_IN = auto()
    IDLE = auto()
    PRESS = auto()
    HOLD = auto()
    RELEASE = auto()
    REST = auto()
    PROBE_OUT = auto()
    ZERO_AFTER = auto()
    DONE = auto()
    INVALID = auto()


QUESTIONS = {State.CALIBRATION, State.OIL, State.CLEAN_AIR, State.PROBE_IN, State.PROBE_OUT}
CYCLING = {State.IDLE, State.PRESS, State.HOLD, State.RELEASE, State.REST}
