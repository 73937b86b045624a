"""The unit in which peaks are accepted and judged: K in 1/m, or opacity in % at a standard path.

Cycles are found, measured and doubted in K under every profile. Where a profile has `opacity`, each peak is then taken
to the standard path of the engine's power, and the mean of those opacities is corrected for the density of the air.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ....config.notices import InputError, Notice
from ...metrology.opacity import k_from_n, n_from_k
from ..base import Setup
from ..doubts import Direction, Doubt
from ..option_groups import flag
from ..options import Options
from ..vehicle import Facts, VehicleError, facts_of, first_that_fits
from .documents import OpacityJson
from .profile import AirDensity, SmokeProfile

_GAS_CONSTANT = 287.05  # of dry air, in J/(kg·K)
_ZERO_C = 273.15
_HOTTEST_AIR_C = 50.0  # a higher figure is in °F, and would take a third off the result


@dataclass(frozen=True)
class Scale:
    """With no `path_m` the unit is 1/m, and nothing is converted."""

    path_m: float | None = None
    chosen_by: Facts | None = None  # the vehicle's facts that chose the path
    density_kg_m3: float | None = None  # of the dry air, where it is corrected for
    factor: float = 1.0  # takes K to air of the reference density

    def of_peak(self, k_per_m: float) -> float:
        """A peak as the acceptance rules see it, which is before the correction."""
        return k_per_m if self.path_m is None else n_from_k(k_per_m, self.path_m)

    def measured_per_m(self, result: float) -> float:
        """The K that a meter shows where the result has this value."""
        if self.path_m is None:
            return result
        return k_from_n(result, self.path_m) / self.factor if result < 100 else math.inf

    def reach(self, result: float, by_per_m: float) -> float:
        """How far the result moves when the measured K moves by so much, up or down."""
        if self.path_m is None or math.isinf(by_per_m):
            return abs(by_per_m)
        return abs((100 - result) * math.expm1(-by_per_m * self.factor * self.path_m))

    def doubt(self, doubt: Doubt, result: float) -> Doubt:
        """The same doubt, with its bound in the result's unit."""
        return doubt._replace(by=self.reach(result, -doubt.by if doubt.direction is Direction.LOWER else doubt.by))

    def as_json(self, meter_path_m: float) -> OpacityJson | None:
        if self.path_m is None:
            return None
        return {
            "standard_path_m": self.path_m,
            "chosen_by": self.chosen_by or {},
            "meter_path_m": meter_path_m,
            "air_density_kg_m3": self.density_kg_m3,
            "density_factor": self.factor,
        }


def scale_for(setup: Setup[SmokeProfile]) -> Scale:
    """Raises `InputError` if the fact that chooses the standard path was not given."""
    profile = setup.profile
    if profile.opacity is None:
        return Scale()
    row, chosen_by = first_that_fits(profile.opacity.standard_path, facts_of(setup.options), profile.name)
    if row is None:
        raise InputError(f"profile {profile.name} has no standard path for this vehicle. End its list with no `when`.")
    rule, density = profile.opacity.air_density, dry_air_density(setup.options)
    if rule is None or density is None:
        return Scale(row.path_m, chosen_by)
    if (air_c := setup.options.ambient_c or 0.0) > _HOTTEST_AIR_C:
        raise VehicleError(Notice("air_may_be_fahrenheit", air_c=air_c, meant=round((air_c - 32) / 1.8)))
    return Scale(row.path_m, chosen_by, density, density_factor(density, rule))


def density_factor(density_kg_m3: float, rule: AirDensity) -> float:
    """K_ref = K / (a ρ² + b ρ + c). The parabola turns back in dense air, so ρ is kept within the profile's range."""
    least, most = rule.within_kg_m3
    return 1 / rule.divisor_at(min(most, max(least, density_kg_m3)))


def dry_air_density(options: Options) -> float | None:
    """By the ideal gas law, less the water's pressure by Magnus's formula. With no humidity given, the air is dry."""
    air_c, pressure_kpa = options.ambient_c, options.pressure_kpa
    if air_c is None or pressure_kpa is None:
        return None
    saturation_kpa = 0.61094 * math.exp(17.625 * air_c / (air_c + 243.04))
    dry_kpa = pressure_kpa - saturation_kpa * (options.humidity_percent or 0.0) / 100
    return 1000 * dry_kpa / (_GAS_CONSTANT * (air_c + _ZERO_C))


def density_warnings(setup: Setup[SmokeProfile]) -> Iterator[Notice]:
    if setup.profile.opacity is None or (rule := setup.profile.opacity.air_density) is None:
        return
    least, most = rule.within_kg_m3
    if (density := dry_air_density(setup.options)) is None:
        lacking = [flag(key) for key in ("ambient_c", "pressure_kpa") if getattr(setup.options, key) is None]
        yield Notice("density_not_corrected", options=lacking)
    elif not least <= density <= most:
        yield Notice("density_outside", density=round(density, 3), least=least, most=most)
