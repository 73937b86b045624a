"""What is checked around the cycles: the meter's warm-up, certificates, the oil and the zero."""

from ....config.notices import Notice
from ....drivers.readings import CONDITION, Reading, Status
from ...metrology.opacity import k_from_n
from ..base import Origin, Setup
from ..conformity import Certificates, undated_certificates
from ..options import Override
from .documents import SmokeChecksJson
from .profile import SmokeProfile
from .scale import scale_for

_MISSCALED_UNDER_C = 15.0  # what the hottest oil reads at a tenth of its scale


class Checks:
    def __init__(self, setup: Setup[SmokeProfile]) -> None:
        self._setup, self._limits = setup, setup.profile.checks
        meters = map(setup.meter, ("smoke", "tachometer"))
        self.certificates = Certificates(meters, setup, self._limits.expired_calibration)
        self.oil_overridden = Override.OIL in setup.options.override
        self.meter_status: Status | None = None
        self.oil_c: float | None = None
        self._thermometer: str | None = None
        self._started = self._restarted = False
        self._cold_oil_c: float | None = None
        self._cold_source = ""
        self.zero_before: float | None = None
        self.zero_after: float | None = None
        self.blocked_at_start = False
        self._oil_at_start_c: float | None = None

    def add(self, reading: Reading) -> None:
        quantity = reading.quantity
        if quantity in ("oil_c", "coolant_c"):
            # The coolant's temperature stands in, until something measures the oil's.
            if reading.status is Status.OK and (quantity == "oil_c" or self._thermometer != "oil_c"):
                self._thermometer, self.oil_c = quantity, reading.value
                if self._is_cold(reading.value):
                    self._cold_oil_c, self._cold_source = reading.value, reading.source
        elif quantity in (CONDITION, "k", "n") and reading.source == "smoke":
            self.meter_status = reading.status
            self._restarted |= reading.status is Status.WARMING and self._started

    @property
    def oil_blocks(self) -> bool:
        return self._limits.cold_oil == "block" and self._is_cold(self.oil_c) and not self.oil_overridden

    def oil_prompt(self) -> Notice:
        params = {name: value for notice in self.cold_oil() for name, value in notice.params.items()}
        return Notice("prompt.oil_or_scale" if "scale" in params else "prompt.oil", **params)

    def cold_oil(self) -> list[Notice]:
        return [Notice("oil_cold", oil_c=self._cold_oil_c, least_c=self._limits.oil_min_c), *self._scale_hint()]

    def bar_to_failing(self) -> Notice | None:
        """Why the vehicle cannot fail, under rules that let a cold engine be tested, and pass."""
        if not self._is_cold(self._oil_at_start_c) or self.oil_overridden:
            return None
        return Notice("cold_cannot_fail", oil_c=self._oil_at_start_c, least_c=self._limits.oil_min_c)

    def note_start(self) -> None:
        """The first cycle may begin now. The last call before it does is the one that counts."""
        self._oil_at_start_c, self.blocked_at_start = self.oil_c, self.oil_blocks
        self._started = True

    def warnings(self) -> list[Notice]:
        found = self.certificates.warnings()
        if self._is_cold(self._oil_at_start_c):
            code = "oil_overridden" if self.oil_overridden else "oil_low"
            found.append(Notice(code, oil_c=self._oil_at_start_c, least_c=self._limits.oil_min_c))
            found += self._scale_hint()
        if self.oil_c is None and self._limits.oil_min_c is not None:
            found.append(Notice("oil_not_checked"))
        elif self._thermometer == "coolant_c" and self._limits.oil_min_c is not None:
            found.append(Notice("coolant_for_oil"))
        if self._restarted:
            found.append(Notice("meter_restarted"))
        if self._setup.origin is Origin.LIVE:
            found += undated_certificates([self._setup.meter("smoke")])
            if self._setup.options.unattended:
                found += [Notice("clean_air_not_confirmed"), Notice("zero_after_not_checked")]
        return found

    @property
    def most_drift_per_m(self) -> float:
        """How far from zero the meter may read in clean air after the test."""
        percent, path_m = self._limits.zero_drift_within_percent, scale_for(self._setup).path_m
        return round(k_from_n(percent, path_m), 3) if percent and path_m else self._limits.zero_drift_within_per_m

    @property
    def zero_drift_per_m(self) -> float | None:
        return None if self.zero_before is None or self.zero_after is None else self.zero_after - self.zero_before

    def as_json(self) -> SmokeChecksJson:
        return {"oil_c": self._oil_at_start_c, "zero_before": self.zero_before, "zero_after": self.zero_after}

    def _scale_hint(self) -> list[Notice]:
        scale = self._setup.meter(self._cold_source).facts.other_oil_scale
        if scale is None or self._cold_oil_c is None or self._cold_oil_c >= _MISSCALED_UNDER_C:
            return []
        return [Notice("oil_scale_in_doubt", instrument=self._cold_source, scale=scale)]

    def _is_cold(self, oil_c: float | None) -> bool:
        return oil_c is not None and self._limits.oil_min_c is not None and oil_c < self._limits.oil_min_c
