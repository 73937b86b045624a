"""The bench test's scenarios, and its two Modbus racks."""

from collections.abc import Mapping
from typing import Any

from ..bench_world import DISPLACEMENT_L, ENGINE_DATA, BenchWorld, Diesel
from ..device import Wire
from ..devices.modbus import ModbusDevice
from ..scene import Casting, Scene, certified

SCENARIOS = {
    "clean": Diesel(),
    "high-nox": Diesel(nox=1.45),
    "smoky": Diesel(smoke=3.5),
    "never-steady": Diesel(hunts_in_mode=3),
    "thin-air": Diesel(intake_c=36.0, pressure_kpa=93.0),
    "typed-fuel": Diesel(weighs_fuel=True),
    "thirteen-modes": Diesel(thirteen_modes=True),
}

_Lines = Mapping[str, Mapping[str, Any]]
_SPAN_GAS = {"components": [{"name": "calibration gas", "expanded": "1% of reading", "coverage_factor": 2}]}
_BRAKE: _Lines = {
    "rpm": {"half_width": 5},
    "torque_nm": {"half_width": 4},
    "fuel_kg_h": {"half_width": "1%"},
    "air_kg_h": {"half_width": "2%"},
    "intake_c": {"half_width": 0.5},
    "pressure_kpa": {"half_width": 0.1},
    "humidity_g_kg": {"half_width": "5%"},
}
_ANALYSERS: _Lines = {
    **{gas: {"percent_of_reading": 2, **_SPAN_GAS} for gas in ("co_ppm", "hc_ppm", "nox_ppm", "co2_percent")},
    "o2_percent": {"half_width": 0.1},
    "k": {"expanded": 0.05, "coverage_factor": 2},
}
_SCALES: _Lines = {
    "fuel_dose_g": {"half_width": 0.5},
    "fuel_time_s": {"half_width": 0.02, "components": [{"name": "reaction time", "random_error": 0.1}]},
}


def build(diesel: Diesel, cast: Casting) -> Scene:
    long_cycle = "r49" in (cast.profile or "").lower()
    world = BenchWorld(diesel, cast.seed, prompted=cast.prompted)
    options: dict[str, Any] = {"engine": "turbocharged", "displacement_l": DISPLACEMENT_L}
    if long_cycle:
        options |= {"stage": "a"} | (ENGINE_DATA if cast.options.get("unattended") else {})
    scene = Scene(world, {}, {}, options, demo_speed=150.0 if long_cycle else 20.0)
    brake = {name: line for name, line in _BRAKE.items() if not (diesel.weighs_fuel and name == "fuel_kg_h")}
    polling = {"rate_hz": 0.5 if long_cycle else 2, "timeout_s": 1}
    for unit, (name, lines) in enumerate({"brake": brake, "analysers": _ANALYSERS}.items(), 1):
        registers = {quantity: {"address": 2 * index, "type": "float32"} for index, quantity in enumerate(lines)}
        device = ModbusDevice(world, registers, unit)
        device.baud = 115_200
        scene.wires[name] = Wire(device)
        scene.instruments[name] = {"driver": "modbus", **polling, **certified(lines)}
    if diesel.weighs_fuel:
        scene.instruments["scales"] = certified(_SCALES)
    return scene
