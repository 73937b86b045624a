"""What the software tells a person, as a code and its facts. A catalogue turns it into a sentence."""

from pathlib import Path
from typing import Any

from typing_extensions import TypedDict


class Notice:
    """A prompt, fault, warning or reason. `code` is a key of the catalogues; `params` fill in its sentence."""

    __slots__ = ("code", "params")

    def __init__(self, code: str, /, **params: Any) -> None:
        self.code = code
        self.params = params

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notice) and (self.code, self.params) == (other.code, other.params)

    def __repr__(self) -> str:
        return f"Notice({self.code!r}, **{self.params!r})"


class NoticeJson(TypedDict):
    """A prompt, fault, warning or reason. Programs should read the code, since a sentence may be reworded."""

    code: str
    message: str
    params: dict[str, object]
    """The facts that fill in the sentence. They let a reader say it again in another language."""


class InputError(Exception):
    """A mistake in a user's file or option. The message names the place, the cause and the remedy."""


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be read ({error.strerror}). Check the path and its permissions.")
