"""Slows the guessing of passwords. Past a few wrong ones, each further try must wait twice as long as the last.

Three counts are kept: of one name from one address, of one name from anywhere, and of any name from one address. The
first is the strictest, so somebody who guesses from another computer takes longer to shut a user out of their own lane.
A name that is no user's is counted too, so a wait does not tell who is one.
"""

import time
from collections.abc import Callable
from typing import NamedTuple

FREE_GUESSES = 5
_FREE_IN_ALL = 25
LONGEST_WAIT_S = 300.0
_FORGOTTEN_AFTER_S = 900.0
_MOST_COUNTS = 10_000

_Key = tuple[str | None, str | None]  # the name and the address; None stands for any


class _Count(NamedTuple):
    guesses: int
    last_s: float


class Guesses:
    """Used from the event loop only."""

    def __init__(self, now_s: Callable[[], float] = time.monotonic) -> None:
        self._now_s = now_s
        self._counts: dict[_Key, _Count] = {}  # the longest untouched first

    def wait_s(self, name: str, address: str) -> float:
        """Return the time until this name may be tried from this address, or 0."""
        waits_s = [0.0]
        for key, free in _free_guesses(name, address).items():
            guesses, last_s = self._count(key)
            if guesses >= free:
                waits_s.append(last_s + min(LONGEST_WAIT_S, 2 ** min(1 + guesses - free, 16)) - self._now_s())
        return max(waits_s)

    def count(self, name: str, address: str) -> None:
        """Count a try as wrong before it is checked, so that many at once gain nothing."""
        for key in _free_guesses(name, address):
            guesses = self._count(key).guesses + 1
            self._counts.pop(key, None)
            self._counts[key] = _Count(guesses, self._now_s())
        while len(self._counts) > _MOST_COUNTS:
            del self._counts[next(iter(self._counts))]

    def forgive(self, name: str, address: str) -> None:
        """The password was right. Only this name's tries from this address were slips, and all others still count."""
        slips = self._count((name, address)).guesses
        for key in _free_guesses(name, address):
            if count := self._counts.get(key):
                self._counts[key] = count._replace(guesses=max(0, count.guesses - slips))

    def _count(self, key: _Key) -> _Count:
        count = self._counts.get(key)
        return count if count and self._now_s() - count.last_s < _FORGOTTEN_AFTER_S else _Count(0, 0.0)


def _free_guesses(name: str, address: str) -> dict[_Key, int]:
    return {(name, address): FREE_GUESSES, (name, None): _FREE_IN_ALL, (None, address): _FREE_IN_ALL}
