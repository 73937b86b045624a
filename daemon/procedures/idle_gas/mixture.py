"""The air-fuel ratio λ from the exhaust's composition. It informs the operator, and no verdict depends on it."""

from collections.abc import Mapping

# The constants of petrol, with HC read as hexane, as in the model `exhaust-lambda`.
_HYDROGEN_RATIO = 1.7261
_OXYGEN_RATIO = 0.0175
_HC_TO_CARBON_PERCENT = 6.0e-4
_WATER_GAS_CONSTANT = 3.5
_LEAST_CO2_PERCENT = 2.0  # ours; with less, the probe draws air and λ grows without bound


def exhaust_lambda(values: Mapping[str, float]) -> float | None:
    """Work out Brettschneider's balance in its simplified form. It needs CO, CO₂, O₂ and HC."""
    if not values.keys() >= {"co_percent", "co2_percent", "o2_percent", "hc_ppm"}:
        return None
    co2 = values["co2_percent"]
    if co2 < _LEAST_CO2_PERCENT:
        return None
    co, o2, hc = (max(0.0, values[name]) for name in ("co_percent", "o2_percent", "hc_ppm"))  # a zero may have drifted
    water = _HYDROGEN_RATIO / 4 * _WATER_GAS_CONSTANT / (_WATER_GAS_CONSTANT + co / co2)
    supplied = co2 + co / 2 + o2 + (water - _OXYGEN_RATIO / 2) * (co2 + co)
    needed = (1 + _HYDROGEN_RATIO / 4 - _OXYGEN_RATIO / 2) * (co2 + co + _HC_TO_CARBON_PERCENT * hc)
    return supplied / needed
