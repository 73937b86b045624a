"""The speed at which the engine is held, and the vehicle's facts that chose it."""

from collections.abc import Iterator
from typing import NamedTuple

from ....config.notices import InputError, Notice
from ..base import Setup
from ..chosen_limits import chosen_limit
from ..option_groups import flag
from ..vehicle import Facts, MissingFactsError, VehicleError, facts_of, first_that_fits
from .profile import NoiseProfile


class TargetSpeed(NamedTuple):
    rpm: float
    chosen_by: Facts


def target_speed(setup: Setup[NoiseProfile]) -> TargetSpeed:
    """Choose the speed. Raises `InputError` if a fact is missing, or if the speed is no more than an idle."""
    target = _given(setup) or _within_reach(_by_vehicle(setup) or _by_rated_speed(setup), setup)
    if target.rpm < 2 * setup.profile.detection.lowest_idle_rpm:
        options = " and ".join(map(flag, target.chosen_by)) or "the profile's `target`"
        raise InputError(f"a target of {target.rpm:g} rpm is no more than idle. Check {options}.")
    return target


def speed_warnings(setup: Setup[NoiseProfile], target_rpm: float) -> Iterator[Notice]:
    """Warn if the limit comes from a registered level, but the test was not made at the registered speed."""
    limit = chosen_limit(setup)
    if limit and "registered_value" in limit.chosen_by and setup.options.target_rpm is None:
        yield Notice("registered_speed_not_given", target_rpm=round(target_rpm))


def _given(setup: Setup[NoiseProfile]) -> TargetSpeed | None:
    rpm = setup.options.target_rpm
    return None if rpm is None else TargetSpeed(rpm, {"target_rpm": rpm})


def _by_vehicle(setup: Setup[NoiseProfile]) -> TargetSpeed | None:
    try:
        row, chosen_by = first_that_fits(setup.profile.target.by_vehicle, facts_of(setup.options), setup.profile.name)
    except MissingFactsError as missing:
        raise _lacking(setup, list(missing.keys)) from None
    return None if row is None else TargetSpeed(row.rpm, chosen_by)


def _by_rated_speed(setup: Setup[NoiseProfile]) -> TargetSpeed:
    rule = setup.profile.target
    if not rule.by_rated_speed:
        raise VehicleError(Notice("target_speed_not_set", profile=setup.profile.name))
    if (rated_rpm := setup.options.rated_rpm) is None:
        raise _lacking(setup, ["rated_rpm"])
    return TargetSpeed(rule.rpm(rated_rpm, None), {"rated_rpm": rated_rpm})


def _within_reach(target: TargetSpeed, setup: Setup[NoiseProfile]) -> TargetSpeed:
    governed_rpm = setup.options.governed_rpm
    rpm = setup.profile.target.within_reach(target.rpm, governed_rpm)
    return target if rpm == target.rpm else TargetSpeed(rpm, {**target.chosen_by, "governed_rpm": governed_rpm})


def _lacking(setup: Setup[NoiseProfile], keys: list[str]) -> VehicleError:
    options = list(map(flag, keys))
    return VehicleError(Notice("target_speed_lacks_facts", profile=setup.profile.name, facts=keys, options=options))
