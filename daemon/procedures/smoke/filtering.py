"""Gives a raw smoke signal the response that the standards prescribe."""

from ....drivers.readings import Reading, Status
from ...metrology.filters import Bessel, FirstOrder, bessel_constants
from ...metrology.opacity import k_from_n, n_from_k
from ..meters import Facts
from .signals import TOP_OPACITY, peak_of

# Readings come at uneven times, and the Bessel filter needs a fixed rate: each reading is fed for its interval.
_BESSEL_HZ = 150.0
_FORGOTTEN_S = 10.0  # by then either filter has forgotten its past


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

    def apply(self, reading: Reading) -> Reading:
        if reading.status not in (Status.OK, Status.OVERLOAD):
            return reading
        is_k = reading.quantity == "k"
        raw = peak_of(reading.value, None, self._facts) if is_k else peak_of(None, reading.value, self._facts)
        k = self._step(raw.k, reading.time_s)
        value = k if is_k else n_from_k(k, self._facts.path_m)
        return reading._replace(value=round(value, 6), status=Status.OVERLOAD if raw.saturated else reading.status)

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
