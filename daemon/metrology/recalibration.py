"""The interval to the next calibration, from how the uncertainty compares with the stated one after a time in service.

    T1 = t ln(U_E / (k_E u_A)) / ln(U_N / (k_N u_A))        T2 = t (U_E - k_E u_A) / (U_N - k_N u_A)

The formulas were reconstructed from a Ukrainian practicum on measurement uncertainty, and reproduce its example.
"""

import math
from typing import NamedTuple

from .errors import Caveat, MetrologyError

STATED_FACTOR = 1.96  # at P = 0.95
SERVICE_FACTOR = 1.64  # at 2P - 1

_SERIES_MONTHS = (0.25, 0.5, *range(1, 13), 15, 18, 21, 24)  # and then every six


class Recalibration(NamedTuple):
    t1_months: float
    t2_months: float
    interval_months: float
    caveats: tuple[Caveat, ...]


def recalibration_interval(
    service_months: float,
    stated: float,
    in_service: float,
    type_a: float,
    stated_factor: float = STATED_FACTOR,
    service_factor: float = SERVICE_FACTOR,
) -> Recalibration:
    """`stated` and `in_service` are expanded uncertainties; `type_a` is the largest type A standard uncertainty."""
    if not all(
        1e-50 < each < 1e50 for each in (service_months, stated, in_service, type_a, stated_factor, service_factor)
    ):
        raise MetrologyError("the time in service, the uncertainties and their factors must be finite and above 0.")
    stated_floor, service_floor = stated_factor * type_a, service_factor * type_a
    for name, expanded, floor in (("stated", stated, stated_floor), ("in-service", in_service, service_floor)):
        if expanded <= floor * (1 + 1e-12):
            raise MetrologyError(
                f"the {name} uncertainty, {expanded:g}, must exceed its type A part, {floor:g}. Is it an expanded one?"
            )
    t1 = service_months * math.log(in_service / service_floor) / math.log(stated / stated_floor)
    t2 = service_months * (in_service - service_floor) / (stated - stated_floor)
    months = round(min(t1, t2), 9)
    if months < _SERIES_MONTHS[0]:
        raise MetrologyError(
            f"the interval comes to {months:.2g} months, below the series' shortest. Check the figures."
        )
    interval = (
        months // 6 * 6 if months >= _SERIES_MONTHS[-1] else max(each for each in _SERIES_MONTHS if each <= months)
    )
    caveats = (Caveat("service_uncertainty_above_stated", {}),) if in_service > stated else ()
    return Recalibration(t1, t2, float(interval), caveats)
