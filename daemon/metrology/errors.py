"""What this package raises, and what it warns of."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

Keys = tuple[str | int, ...]


class MetrologyError(ValueError):
    """An input or a model that gives no budget. The message names the place and the cause.

    `keys` lead to the place in a budget file, so that whoever read the file can add its line.
    """

    def __init__(self, message: str, keys: Keys = ()) -> None:
        super().__init__(message)
        self.keys = keys


@dataclass(frozen=True)
class Caveat:
    """A warning. `code` is a key of the message catalogues, and `params` fill in its sentence."""

    code: str
    params: dict[str, Any]


@contextmanager
def located(label: str, *keys: str | int) -> Iterator[None]:
    """Says of any error within that it happened at `label`."""
    try:
        yield
    except MetrologyError as error:
        raise MetrologyError(f"{label}: {error}", (*keys, *error.keys)) from None
