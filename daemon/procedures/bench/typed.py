"""The values that no instrument sends: those that the options give, and those that the operator types at each point."""

import re
from collections.abc import Collection

from ....config.notices import InputError
from ....config.numerals import NUMBER, may_be_thousands, typed_number
from ..base import Setup
from .chain import Chain
from .profile import BenchProfile
from .quantities import channel, impossibility

_NUMBER = re.compile(rf"[-+]?(?![0-9]{{13}}){NUMBER}")
_FROM_OPTIONS = {"intake_c": "ambient_c", "pressure_kpa": "pressure_kpa", "humidity_percent": "humidity_percent"}


def parse_value(text: str, quantity: str) -> float:
    if not _NUMBER.fullmatch(text.strip()):
        raise InputError(f"`{text:.40}` is not a number. Type it without its unit, as in 12.5.")
    if channel(quantity).unit in ("ppm", "rpm") and may_be_thousands(text, channel(quantity).highest):
        raise InputError(f"`{text}` may be in thousands. Type it with no separator, as in 1300.")
    if problem := impossibility(quantity, value := typed_number(text)):
        raise InputError(problem)
    return value


def ambient(setup: Setup[BenchProfile], measured: Collection[str]) -> dict[str, float]:
    """They stand in for a channel that the station or the table lacks, never for one lost reading."""
    covered = {*measured, *(["humidity_percent"] if "humidity_g_kg" in measured else [])}
    given = {quantity: getattr(setup.options, option) for quantity, option in _FROM_OPTIONS.items()}
    return {quantity: value for quantity, value in given.items() if value is not None and quantity not in covered}


def to_type(setup: Setup[BenchProfile], chain: Chain) -> list[str]:
    """What the instruments with no port measure, and then whatever else the profile needs."""
    meters = setup.meters.values()
    known = {quantity for meter in meters for quantity in meter.quantities}
    known |= {*ambient(setup, known), *chain.constants}
    declared = [quantity for meter in meters if not meter.polled for quantity in meter.facts.calibration.quantities]
    asked = []
    for quantity in (*(() if setup.options.unattended else declared), *setup.profile.needs):
        # Particulates are weighed after the cycle, and a sound meter and its calibrator belong to another test.
        if quantity not in (*known, *chain.outputs(known), "particulates", "level", "calibrator"):
            asked.append(quantity)
            known.add(quantity)
    return asked
