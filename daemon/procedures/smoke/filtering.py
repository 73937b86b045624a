"""Gives a raw smoke signal the response that the standards prescribe."""

from ....drivers.readings import Reading, Status
from ...metrology.filters import Bessel, FirstOrder, bessel_constants, constants_at_cutoff, filter_rise_s
from ...metrology.opacity import STANDARD_PATH_M, k_from_n, n_from_k
from ..meters import Facts
from .cycles import Peak
from .profile import Filter
from .signals import TOP_OPACITY, peak_of

_FORGOTTEN_AFTER = 10.0  # response times; by then either filter has forgotten its past
_LEAP_PER_M = 2.0  # from one raw reading to the next
_LEFT_OF_LEAP = 0.1
_LONE_WITHIN_S = 0.45  # from the reading before a wild one to the reading after it


def constants_for(facts: Facts, rule: Filter) -> tuple[float, float]:
    """E and F of the Bessel filter. A published cut-off serves another meter in inverse proportion to the rise time."""
    own_s = facts.physical_response_s, facts.electrical_response_s
    if (published := rule.published) is None:
        return bessel_constants(*own_s, rule.rate_hz, rule.response_s)
    published_s = published.physical_response_s, published.electrical_response_s
    its_rise_s = filter_rise_s(*published_s, rule.rate_hz, rule.response_s)
    own_rise_s = filter_rise_s(*own_s, rule.rate_hz, rule.response_s)
    return constants_at_cutoff(published.cutoff_hz * its_rise_s / own_rise_s, rule.rate_hz)


class Filtering:
    """For K or for N. The first-order filter works on N at 0.43 m, and the Bessel filter on K.

    A method whose result is an opacity gives `standard_path_m`. It has the Bessel filter work on that opacity.
    """

    def __init__(self, facts: Facts, rule: Filter | None = None, standard_path_m: float | None = None) -> None:
        self._facts = facts
        self._rule = rule or Filter()
        self._constants = None
        self._path_m: float | None = STANDARD_PATH_M  # of the opacity that is filtered; None where K is
        if facts.filter == "bessel" or standard_path_m:
            self._constants = constants_for(facts, self._rule)
            self._path_m = standard_path_m
        self._filter: FirstOrder | Bessel | None = None
        self._time_s = self._filtered = 0.0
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
        raw = k if self._path_m is None else n_from_k(k, self._path_m)
        if self._filter is None or time_s - last_s > _FORGOTTEN_AFTER * self._rule.response_s:
            self._filter = Bessel(*self._constants, raw) if self._constants else FirstOrder(raw, self._rule.response_s)
            self._filtered = raw
        elif isinstance(self._filter, FirstOrder):
            self._filtered = self._filter.step(raw, time_s - last_s)
        else:  # readings come at uneven times, and this filter needs a fixed rate: each is fed for its interval
            for _ in range(round(time_s * self._rule.rate_hz) - round(last_s * self._rule.rate_hz)):
                self._filtered = self._filter.step(raw)
        return self._filtered if self._path_m is None else k_from_n(min(TOP_OPACITY, self._filtered), self._path_m)
