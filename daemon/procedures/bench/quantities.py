"""The channels that the shipped models read. A station may have others, which are only averaged."""

from typing import NamedTuple

from ....config.quantities import QUANTITIES, Quantity
from ....drivers.readings import Reading, Status, plausibility


class Channel(NamedTuple):
    symbol: str
    unit: str
    lowest: float = -1e9  # a mean outside these is in another unit, or from a broken sensor
    highest: float = 1e9


_READ_BY_MODELS = (
    "rpm torque_nm fuel_kg_h fuel_dose_g fuel_dose_ml fuel_density_kg_l fuel_time_s air_kg_h air_dose_kg air_dose_m3"
    " air_time_s intake_c pressure_kpa humidity_g_kg humidity_percent co_ppm co_percent hc_ppm nox_ppm co2_percent"
    " o2_percent k n"
)


def _described(quantity: Quantity) -> Channel:
    lowest, highest = quantity.possible or (-1e9, 1e9)
    least_mean = lowest if quantity.least_mean is None else quantity.least_mean
    return Channel(quantity.symbol, quantity.unit, least_mean, highest)


CHANNELS = {name: _described(QUANTITIES[name]) for name in _READ_BY_MODELS.split()}

# The gases that a cycle judges, by channel. At the top of its range each still gives a lower bound of its result.
GAS_OF_CHANNEL = {"co_ppm": "co", "co_percent": "co", "hc_ppm": "hc", "nox_ppm": "nox"}

_UNIT_BY_ENDING = {"_c": "°C", "_kpa": "kPa", "_ppm": "ppm", "_percent": "%", "_kg_h": "kg/h", "_db": "dB"}


def channel(quantity: str) -> Channel:
    unit = next((unit for ending, unit in _UNIT_BY_ENDING.items() if quantity.endswith(ending)), "")
    return CHANNELS.get(quantity) or Channel(quantity, unit)


def impossibility(quantity: str, value: float) -> str | None:
    """What is wrong with a value that cannot be true."""
    _, unit, lowest, highest = channel(quantity)
    if quantity not in CHANNELS or lowest <= value <= highest:
        return None
    return f"{quantity} = {value:g} is outside {lowest:g} to {highest:g} {unit}. Check the value and its unit."


def screened(reading: Reading) -> Reading:
    """Mark a reading that cannot be true. `Session` does so itself; this serves programs written for 0.1.1."""
    status = plausibility(reading.quantity, reading.value)
    return reading if status is Status.OK else reading._replace(status=status)
