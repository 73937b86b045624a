"""Fits a smoke profile to one vehicle, before its test starts."""

from dataclasses import replace

from ....config.notices import Notice
from ..base import Origin, Setup
from ..vehicle import facts_of, first_that_fits
from .limits import limit_for, with_bare_limit
from .profile import SmokeProfile
from .scale import scale_for


def for_vehicle(setup: Setup[SmokeProfile]) -> Setup[SmokeProfile]:
    """Apply each row of `by_vehicle` that fits. Raises `InputError` if a fact that the profile needs is missing."""
    limit_for(setup)
    setup = with_bare_limit(setup)
    profile = setup.profile
    for variant in profile.by_vehicle:
        if first_that_fits([variant], facts_of(setup.options), profile.name).row:
            profile = profile.with_variant(variant)
    meters = dict(setup.meters)
    if shows_standard_opacity(setup):
        meter = setup.meter("smoke")
        meters["smoke"] = replace(
            meter, facts=meter.facts.model_copy(update={"path_length_m": scale_for(setup).path_m})
        )
    return replace(setup, profile=profile, meters=meters)


def shows_standard_opacity(setup: Setup[SmokeProfile]) -> bool:
    """Whether N is taken to be at the standard path already, as a meter built for such a method shows it.

    That is so for typed values and traces, unless the station file names a driver or a path. Taking them at 0.43 m
    would turn 42 % into 12 %.
    """
    meter = setup.meter("smoke")
    is_unknown = setup.origin is not Origin.LIVE and meter.driver is None and meter.facts.path_length_m is None
    return setup.profile.opacity is not None and is_unknown


def taken_at_standard_path(setup: Setup[SmokeProfile]) -> Notice:
    return Notice("taken_at_standard_path", path_mm=round(1000 * setup.meter("smoke").facts.path_m))
