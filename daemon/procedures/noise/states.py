"""The states of a noise test, in the order in which an operator meets them."""

from enum import StrEnum, auto


class State(StrEnum):
    CONNECTING = auto()
    METER_SETTINGS = auto()
    CALIBRATION = auto()
    CALIBRATOR_ON = auto()
    CALIBRATOR_BEFORE = auto()
    MICROPHONE = auto()
    BACKGROUND = auto()
    START_ENGINE = auto()
    REST = auto()
    REV_UP = auto()
    HOLD = auto()
    RELEASE = auto()
    NEXT_POSITION = auto()
    CALIBRATOR_AGAIN = auto()
    CALIBRATOR_AFTER = auto()
    DONE = auto()
    INVALID = auto()


QUESTIONS = {State.CALIBRATION, State.CALIBRATOR_ON, State.MICROPHONE, State.NEXT_POSITION, State.CALIBRATOR_AGAIN}
RUNNING = {State.START_ENGINE, State.REST, State.REV_UP, State.HOLD, State.RELEASE}
