"""The channels that the shipped models read. A station may have others, which are only averaged."""

from typing import NamedTuple

from ....drivers.readings import Reading, Status


class Channel(NamedTuple):
    symbol: str
    unit: str
    lowest: float = -1e9  # outside these, a value is in another unit or from a broken sensor (ours)
    highest: float = 1e9


CHANNELS = {
    "rpm": Channel("n", "rpm", 0, 20_000),
    "torque_nm": Channel("M", "N·m", -1e6, 1e6),
    "fuel_kg_h": Channel("G_fuel", "kg/h", 0, 1e5),
    "fuel_dose_g": Channel("m_fuel", "g", 0),
    "fuel_dose_ml": Channel("V_fuel", "ml", 0),
    "fuel_density_kg_l": Channel("ρ_fuel", "kg/l", 0.0005, 1.5),
    "fuel_time_s": Channel("τ_fuel", "s", 0.01),
    "air_kg_h": Channel("G_air", "kg/h", 0, 1e7),
    "air_dose_kg": Channel("m_air", "kg", 0),
    "air_dose_m3": Channel("V_air", "m³", 0),
    "air_time_s": Channel("τ_air", "s", 0.01),
    "intake_c": Channel("t", "°C", -60, 200),
    "pressure_kpa": Channel("p", "kPa", 30, 300),
    "humidity_g_kg": Channel("H", "g/kg", 0, 100),
    "humidity_percent": Channel("φ", "%", 0, 100),
    "co_ppm": Channel("CO", "ppm", -50, 200_000),
    "co_percent": Channel("CO", "%", -0.05, 20),
    "hc_ppm": Channel("HC", "ppm", -50, 100_000),
    "nox_ppm": Channel("NOx", "ppm", -50, 20_000),
    "co2_percent": Channel("CO2", "%", -0.5, 25),
    "o2_percent": Channel("O2", "%", -0.5, 25),
    "k": Channel("K", "1/m", -0.5, 50),
    "n": Channel("N", "%", -20, 100),
}

_NOISE = 2.0  # in any of these units: a single reading may stray this far past a bound, though a mean may not (ours)
_UNIT_BY_ENDING = {"_c": "°C", "_kpa": "kPa", "_ppm": "ppm", "_percent": "%", "_kg_h": "kg/h", "_db": "dB"}


def channel(quantity: str) -> Channel:
    unit = next((unit for ending, unit in _UNIT_BY_ENDING.items() if quantity.endswith(ending)), "")
    return CHANNELS.get(quantity) or Channel(quantity, unit)


def screened(reading: Reading) -> Reading:
    """Marked out of range if it cannot be true, so that it never enters a mean."""
    known = CHANNELS.get(reading.quantity)
    if known is None or known.lowest - _NOISE <= reading.value <= known.highest + _NOISE:
        return reading
    return reading._replace(status=Status.OUT_OF_RANGE)


def impossibility(quantity: str, value: float) -> str | None:
    """What is wrong with a value that cannot be true."""
    _, unit, lowest, highest = channel(quantity)
    if quantity not in CHANNELS or lowest <= value <= highest:
        return None
    return f"{quantity} = {value:g} is outside {lowest:g} to {highest:g} {unit}. Check the value and its unit."
