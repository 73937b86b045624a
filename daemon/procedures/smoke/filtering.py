"""Gives a raw smoke signal the response that the standards prescribe."""

from ....drivers.readings import Reading, Status
from ...metrology.filters import Bessel, FirstOrder, bessel_constants
from ...metrology.opacity import k_from_n, n_from_k
from ..meters import Facts
from .cycles import Peak
from .signals import TOP_OPACITY, peak_of

# Readings come at uneven times, and the Bessel filter needs a fixed rate: each reading is fed for its interval.
_BESSEL_HZ = 150.0
_FORGOTTEN_S = 10.0  # by then either filter has forgotten its past
_LEAP_PER_M = 2.0  # from one raw reading to the next
_LEFT_OF_LEAP = 0.1
_LONE_WITHIN_S = 0.45  # from the reading before a wild one to the reading after it


class Filtering:
    """For K or for N. The first-order filter works on N at 0.43 m, and the Bessel filter on K."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        bessel = facts.filter == "bessel"
        self._constants = (
            bessel_constants(facts.physical_response_s, facts.electrical_response_s, _BESSEL_HZ) if bessel else None
        )
        self._filter: FirstOrder | Bessel | None = None
        self._time_s = self._k = 0.0
        self._raw_k = 0.0  # the last reading that went into the filter
        self._leap: Reading | None = None  # it waits for the next reading
        self.wild_per_m: list[float] = []  # the readings that were left out, for the caller to take

    def add(self, reading: Reading) -> list[Reading]:
        """The filtered readings that are now due. A lone wild one is left out first, or the filter would smear it
        into what looks like smoke."""
        if reading.status not in (Status.OK, Status.OVERLOAD):
            return [reading]
        leap, self._leap = self._leap, None
        due = []
        if leap is not None:
            height = self._raw(leap).k - self._raw_k
            gone = self._raw(reading).k - self._raw_k < _LEFT_OF_LEAP * height
            if gone and reading.time_s - self._time_s <= _LONE_WITHIN_S:
                self.wild_per_m.append(self._raw(leap).k)
            else:
                due.append(self.apply(leap))
        if self._filter is not None and self._raw(reading).k > self._raw_k + _LEAP_PER_M:
            self._leap = reading
            return due
        return [*due, self.apply(reading)]

    def apply(self, reading: Reading) -> Reading:
        if reading.status not in (Status.OK, Status.OVERLOAD):
            return reading
        raw = self._raw(reading)
        self._raw_k = raw.k
        k = self._step(raw.k, reading.time_s)
        value = k if reading.quantity == "k" else n_from_k(k, self._facts.path_m)
        return reading._replace(value=round(value, 6), status=Status.OVERLOAD if raw.saturated else reading.status)

    def _raw(self, reading: Reading) -> Peak:
        k, n = (reading.value, None) if reading.quantity == "k" else (None, reading.value)
        return peak_of(k, n, self._facts)

    def _step(self, k: float, time_s: float) -> float:
        last_s, self._time_s = self._time_s, time_s
        if self._filter is None or time_s - last_s > _FORGOTTEN_S:
            self._filter = Bessel(*self._constants, k) if self._constants else FirstOrder(n_from_k(k))
            self._k = k
        elif isinstance(self._filter, FirstOrder):
            self._k = k_from_n(min(TOP_OPACITY, self._filter.step(n_from_k(k), time_s - last_s)))
        else:
            for _ in range(round(time_s * _BESSEL_HZ) - round(last_s * _BESSEL_HZ)):
                self._k = self._filter.step(k)
        return self._k
