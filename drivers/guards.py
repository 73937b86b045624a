"""Checks on single readings, for the damage that an 8-bit checksum, or none, lets through. All limits here are ours.

Each is built so that nothing real trips it. A reading that is surely damage is dropped, like a frame that fails its
checksum. One that may be real is marked `OUT_OF_RANGE`, which voids its cycle. Neither can become a peak.
"""

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from .readings import MEASURED, Reading, Status
from .settings import Settings

_STANDARD_PATH_M = 0.43
_UNMEASURED = (Status.WARMING, Status.FAULT)
_TOP_N = 99.9  # %; K is infinite at 100
_DARK_PER_M = 9.0  # above this a meter may cap K, and one digit of N moves K far


def _k_of(n: float, path_m: float = _STANDARD_PATH_M) -> float:
    return -math.log(1 - min(n, _TOP_N) / 100) / path_m


class _Pace(NamedTuple):
    """In a time t, a quantity moves by at most `step` and the part 1 - exp(-t / `lag_s`) of its size."""

    quiet: float  # a change that needs no closer look, in the reading's own unit
    step: float
    lag_s: float
    size: Callable[[float], float] = float


_PACES = {
    "k": _Pace(0.05, 0.05, 0.2, lambda k: min(k, _DARK_PER_M)),
    "n": _Pace(2.0, 0.05, 0.2, lambda n: min(_k_of(n), _DARK_PER_M)),
    "rpm": _Pace(100.0, 100.0, 0.4),
    "oil_c": _Pace(5.0, 5.0, math.inf),
    "coolant_c": _Pace(5.0, 5.0, math.inf),
}
_UNFILTERED = {quantity: _PACES[quantity]._replace(step=0.3, lag_s=0.05) for quantity in ("k", "n")}
_MOMENT_S = 0.05  # polls closer than this may still show values that the meter took this far apart
_LONGEST_SPIKE_S = 0.14  # a leap that lasts longer is taken for real
_STALE_S = 0.75  # a reading this old says nothing of the next
_HOLD_S = 0.25  # the longest that a reading is held while others keep coming


class RateOfChange:
    """This guard holds a reading that leaps, until a later one shows whether it was a step or a spike.

    A steep puff goes on rising, and a meter that refreshes slowly or saturates repeats itself, so those pass. Only
    a leap that comes straight back is a spike.
    """

    def __init__(self, pace: _Pace, errors: Counter[str]) -> None:
        self._pace, self._errors = pace, errors
        self._last: Reading | None = None
        self._held: list[Reading] = []
        self._leapt_s = -math.inf

    def add(self, reading: Reading, passed: list[Reading]) -> None:
        last, held = self._last, self._held
        if last is None or (
            not held
            and (abs(reading.value - last.value) <= self._pace.quiet or reading.time_s - last.time_s > _STALE_S)
        ):
            self._last = reading
            passed.append(reading)
            return
        for first in reversed(range(len(held))):
            if self._was_spike(held[first - 1] if first else last, held[first:], reading, passed):
                del held[first:]
        if self._leap(held[-1] if held else last, reading, _MOMENT_S):
            self._leapt_s = reading.time_s
        held.append(reading)
        borne_out = reading.time_s - self._leapt_s > _LONGEST_SPIKE_S
        while held and (borne_out or held[0].time_s > self._leapt_s or reading.time_s - held[0].time_s > _HOLD_S):
            self._last = held.pop(0)
            passed.append(self._last)

    def _was_spike(self, before: Reading, suspects: list[Reading], after: Reading, passed: list[Reading]) -> bool:
        first = suspects[0]
        way = self._leap(before, first, _MOMENT_S)
        if not way or any(self._leap(each, after, _MOMENT_S) != -way for each in suspects):
            return False
        came_too_soon = self._leap(before, first, first.time_s - before.time_s)
        went_too_soon = all(self._leap(each, after, after.time_s - first.time_s) for each in suspects)
        lost_after = len(suspects) == 1 and after.time_s - first.time_s > 2.5 * (first.time_s - before.time_s)
        if not (went_too_soon or (came_too_soon and lost_after)):  # smoke may rise at any rate; only its fall is bound
            return False
        self._errors["spikes"] += 1
        if not (came_too_soon and went_too_soon):  # readings are missing on one side, and a real peak could hide there
            passed.append(first._replace(status=Status.OUT_OF_RANGE))
        return True

    def _leap(self, first: Reading, second: Reading, within_s: float) -> int:
        """Return 1 or -1 if the value rose or fell further than it can in that time, and otherwise 0."""
        pace = self._pace
        a, b = pace.size(first.value), pace.size(second.value)
        most = pace.step - max(abs(a), abs(b)) * math.expm1(-max(within_s, _MOMENT_S) / pace.lag_s)
        return (b - a > most) - (a - b > most)


class KAgainstN:
    """K and N in one frame state the same smoke twice: K = -ln(1 - N/100) / L.

    A meter is held to its own rounding until it shows, frame after frame, that it is looser: some correct K for the
    gas's temperature and leave N alone.
    """

    _LONE = 2  # disagreements in a row that are still taken for damage on the line

    def __init__(self, settings: Settings) -> None:
        self._paths_m = list(dict.fromkeys([settings.path_length_m or _STANDARD_PATH_M, _STANDARD_PATH_M]))
        self._dark_per_m = min(_DARK_PER_M, settings.range.get("k", math.inf))
        self._top_n = min(_TOP_N, settings.range.get("n", math.inf))
        self._loose = False
        self._in_a_row = self._near_in_a_row = 0

    def judge(self, k: float, n: float) -> Status | None:
        """Return the status of a pair of values, or None if their frame is to be dropped."""
        if self._agree(k, n, self._loose):
            self._in_a_row = self._near_in_a_row = 0
            return Status.OK
        self._in_a_row += 1
        self._near_in_a_row = self._near_in_a_row + 1 if self._agree(k, n, loose=True) else 0
        if self._near_in_a_row > self._LONE:
            self._loose = True
            return Status.OK
        return None if self._in_a_row <= self._LONE or self._near_in_a_row else Status.OUT_OF_RANGE

    def _agree(self, k: float, n: float, loose: bool) -> bool:
        k, n = max(k, 0.0), max(n, 0.0)  # a meter may show either as 0 when its zero has drifted
        for path_m in self._paths_m:
            of_n = _k_of(n, path_m)
            rounding = 0.01 + 0.1 / (max(100 - n, 0.1) * path_m)
            if abs(k - of_n) <= rounding + (0.1 + 0.25 * of_n if loose else 0.01 * of_n):
                return True
            if self._dark_per_m <= k < of_n or (n >= self._top_n and k > of_n):  # one of the two is at its top
                return True
        return False


class Guards:
    """The guards make every check on one instrument's readings, a frame at a time."""

    def __init__(self, settings: Settings, errors: Counter[str]) -> None:
        self._settings, self._errors = settings, errors
        self._pairs = KAgainstN(settings) if settings.guards.k_against_n else None
        self.reset()

    def reset(self) -> None:
        settings = self._settings
        paces = _PACES | (_UNFILTERED if settings.filter else {}) if settings.guards.rate_of_change else {}
        self._rates = {quantity: RateOfChange(pace, self._errors) for quantity, pace in paces.items()}

    def check(self, readings: list[Reading]) -> list[Reading]:
        if len(readings) > 1 and self._pairs:
            readings = self._paired(readings, self._pairs)
        passed: list[Reading] = []
        for reading in readings:
            rate = self._rates.get(reading.quantity)
            if rate and reading.status in MEASURED:
                rate.add(reading, passed)
            else:
                passed.append(reading)
        return passed

    def _paired(self, readings: list[Reading], pairs: KAgainstN) -> list[Reading]:
        found = {each.quantity: each for each in readings}
        k, n = found.get("k") or found.get("k_peak"), found.get("n") or found.get("n_peak")
        if k is None or n is None or k.status in _UNMEASURED or n.status in _UNMEASURED:
            return readings
        status: Status | None = Status.OUT_OF_RANGE
        if n.status is not Status.OUT_OF_RANGE:
            if k.status is not Status.OUT_OF_RANGE:
                status = pairs.judge(k.value, n.value)
                if status is Status.OK:
                    return readings
                self._errors["k_against_n"] += 1
            elif n.value >= _TOP_N and k.value > 0:  # no light gets through, and K has run off its scale
                bound = k._replace(value=round(_k_of(_TOP_N), 2), status=Status.OVERLOAD)
                return [bound if each is k else each for each in readings]
        if status is None:
            return []  # the frame's other fields are as doubtful
        return [each._replace(status=status) if each is k or each is n else each for each in readings]
