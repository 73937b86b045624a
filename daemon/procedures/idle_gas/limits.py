"""The limits that apply to a vehicle. All are inclusive."""

from ....config.documents import suggest
from ....config.notices import InputError
from ..base import Setup
from ..conformity import Limit
from .holds import Phase
from .profile import IdleGasProfile, VehicleClass


def vehicle_class(setup: Setup[IdleGasProfile]) -> VehicleClass | None:
    name, classes = setup.options.limit_class, setup.profile.limits
    if name is None:
        return None
    if (found := classes.get(name) or classes.get(name.lower())) is None:
        raise InputError(f"--class: profile {setup.profile.name} has no limits for `{name}`. {suggest(name, classes)}")
    return found


def may_have_catalyst(setup: Setup[IdleGasProfile]) -> bool:
    row = vehicle_class(setup)
    return row is None or row.catalyst


def raised_counts(setup: Setup[IdleGasProfile]) -> bool:
    """Whether a result needs the reading at raised idle."""
    row = vehicle_class(setup)
    return row is None or setup.options.carburettor or not row.raised_only_with_carburettor


def limits_for(setup: Setup[IdleGasProfile], cylinders: int) -> dict[str, Limit]:
    """By the name of the result: `co_idle`, `hc_idle`, `co_raised` and `hc_raised`."""
    profile, odometer_km = setup.profile, setup.options.odometer_km
    if (row := vehicle_class(setup)) is None:
        return {}
    hc_ppm = row.hc_ppm_large if row.hc_ppm_large and cylinders > profile.small_up_to_cylinders else row.hc_ppm
    running_in = not row.catalyst and odometer_km is not None and odometer_km < profile.running_in.under_km
    hc_percent = 100 + (profile.running_in.hc_raised_by_percent if running_in else 0)
    limits = {}
    for phase, co, hc in zip(Phase, row.co_percent, hc_ppm, strict=True):
        if phase is Phase.IDLE or raised_counts(setup):
            limits[f"co_{phase}"] = Limit(co, row.source, row.verified)
            limits[f"hc_{phase}"] = Limit(hc * hc_percent / 100, row.source, row.verified)
    return limits


def first_limit(setup: Setup[IdleGasProfile]) -> Limit | None:
    """Return the limit of CO at idle, which does not depend on the number of cylinders."""
    return limits_for(setup, cylinders=1).get("co_idle")
