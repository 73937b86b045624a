"""The channels that the shipped models read. A station may have others, which are only averaged."""

from typing import NamedTuple

from ....drivers.readings import POSSIBLE


class Channel(NamedTuple):
    symbol: str
    unit: str
    lowest: float = -1e9  # a mean outside these is in another unit, or from a broken sensor
    highest: float = 1e9


# Each one's symbol and unit. Noise may take a single reading as low as `POSSIBLE` allows, but not a mean: where the
# least mean is higher, it comes third (ours).
_DESCRIBED: dict[str, tuple[str, str, float | None]] = {
    "rpm": ("n", "rpm", None),
    "torque_nm": ("M", "N·m", None),
    "fuel_kg_h": ("G_fuel", "kg/h", 0),
    "fuel_dose_g": ("m_fuel", "g", 0),
    "fuel_dose_ml": ("V_fuel", "ml", 0),
    "fuel_density_kg_l": ("ρ_fuel", "kg/l", None),
    "fuel_time_s": ("τ_fuel", "s", 0.01),
    "air_kg_h": ("G_air", "kg/h", 0),
    "air_dose_kg": ("m_air", "kg", 0),
    "air_dose_m3": ("V_air", "m³", 0),
    "air_time_s": ("τ_air", "s", 0.01),
    "intake_c": ("t", "°C", None),
    "pressure_kpa": ("p", "kPa", None),
    "humidity_g_kg": ("H", "g/kg", 0),
    "humidity_percent": ("φ", "%", 0),
    "co_ppm": ("CO", "ppm", -50),
    "co_percent": ("CO", "%", -0.05),
    "hc_ppm": ("HC", "ppm", -50),
    "nox_ppm": ("NOx", "ppm", -50),
    "co2_percent": ("CO2", "%", -0.5),
    "o2_percent": ("O2", "%", -0.5),
    "k": ("K", "1/m", -0.5),
    "n": ("N", "%", -20),
}


def _described(quantity: str) -> Channel:
    symbol, unit, least_mean = _DESCRIBED[quantity]
    lowest, highest = POSSIBLE.get(quantity, (-1e9, 1e9))
    return Channel(symbol, unit, lowest if least_mean is None else least_mean, highest)


CHANNELS = {quantity: _described(quantity) for quantity in _DESCRIBED}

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
