"""Why the service will not do what it was asked. Each interface says it in its own way."""

from collections.abc import Sequence
from enum import StrEnum, auto

from ...config import messages
from ...config.notices import Notice


class Cause(StrEnum):
    BAD_HOST = auto()
    TOKEN_NEEDED = auto()
    BAD_ORIGIN = auto()
    NOT_FOUND = auto()
    LANE_BUSY = auto()
    LANE_NOT_READY = auto()
    TEST_FINISHED = auto()
    TEST_RUNNING = auto()
    TOO_LARGE = auto()
    BAD_REQUEST = auto()
    KEY_REUSED = auto()
    STOPPING = auto()
    OVERLOADED = auto()
    DISK_FULL = auto()
    FORBIDDEN = auto()
    WRONG_PASSWORD = auto()
    TOO_MANY_GUESSES = auto()
    USERS_UNREADABLE = auto()


class Refusal(Exception):
    """The message names the cause and the remedy; `reasons` are the same in a form that can be translated."""

    def __init__(self, cause: Cause, message: str, reasons: Sequence[Notice] = ()) -> None:
        super().__init__(message)
        self.cause, self.reasons = cause, reasons
        self.retry_after_s: int | None = None


def refusal_for(cause: Cause, *reasons: Notice) -> Refusal:
    return Refusal(cause, " ".join(map(messages.say, reasons)), reasons)
