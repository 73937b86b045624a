"""A scene: a world, the instruments that measure it, and the station file that describes them."""

import pkgutil
import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import Any

from . import devices, scenes
from .device import Device, Wire
from .faults import Fault, Faults
from .world import World


class UnknownName(ValueError):
    def __init__(self, noun: str, name: str, known: Iterable[str]) -> None:
        self.known = list(known)
        super().__init__(f"there is no {noun} `{name}`. Choose from: {', '.join(self.known)}.")


@dataclass(frozen=True)
class Casting:
    """What the user asked to have simulated."""

    scenario: str | None = None  # None: the procedure's first
    seed: int = 1
    drivers: Mapping[str, str] = field(default_factory=dict)  # by the instrument's name; `none` leaves it out
    prompted: bool = False  # the operator is shown the prompts, rather than keeping its own time
    profile: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)  # the test's, as the user gave them
    faults: Sequence[str] = ()  # each `KIND`, for every line, or `KIND:INSTRUMENT`
    left_running: bool = False  # tests connect to it whenever they like


@dataclass
class Scene:
    world: World
    wires: dict[str, Wire]  # by the instrument's name
    instruments: dict[str, dict[str, Any]]  # each one's entry in the station file, without its port
    options: dict[str, Any] = field(default_factory=dict)  # of a test of this vehicle
    demo_speed: float = 6.0
    lock: threading.Lock = field(default_factory=threading.Lock)  # for the world, which every port's thread moves
    command: Sequence[str] = ()  # what runs a test of it, if `run` does not; `STATION` stands for the station file

    def station(self, ports: Mapping[str, str]) -> dict[str, Any]:
        entries = {name: dict(entry) for name, entry in self.instruments.items()}
        for name, wire in self.wires.items():
            entries[name] = {
                "driver": entries[name]["driver"],
                "port": ports[name],
                **entries[name],
                **wire.device.settings(),
            }
        return {"name": "simulated", "simulated": True, "instruments": entries}

    def see(self, view: Mapping[str, Any]) -> bool | str | None:
        with self.lock:
            return self.world.see(view)


def build_scene(procedure: str, cast: Casting, module: ModuleType | None = None) -> Scene:
    """Build a scene from a module that has `SCENARIOS` and `build`. By default it is the procedure's in `scenes`."""
    module = module or import_module(f"{scenes.__name__}.{procedure.replace('-', '_')}")
    name = (cast.scenario or next(iter(module.SCENARIOS))).lower().replace("_", "-").replace(" ", "-")
    if name not in module.SCENARIOS:
        raise UnknownName(f"{procedure} scenario", name, module.SCENARIOS)
    scene: Scene = module.build(module.SCENARIOS[name], cast)
    _add_faults(scene, cast)
    return scene


def _add_faults(scene: Scene, cast: Casting) -> None:
    kinds: dict[str, list[Fault]] = {}
    for each in cast.faults:
        kind, _, instrument = each.lower().partition(":")
        if kind not in list(Fault):
            raise UnknownName("line fault", kind, Fault)
        if instrument and instrument not in scene.wires:
            raise UnknownName("simulated instrument", instrument, scene.wires)
        for name in [instrument] if instrument else scene.wires:
            kinds.setdefault(name, []).append(Fault(kind))
    for name, chosen in kinds.items():
        scene.wires[name].faults = Faults(chosen, f"{cast.seed} {name}")


def certified(quantities: Mapping[str, Any]) -> dict[str, Any]:
    """The part of an instrument's entry that gives it a certificate for these quantities."""
    return {"calibration": {"certificate": "simulated", "valid_until": "2099-12-31", **quantities}}


def device_for(role: str, driver: str, world: World) -> Device[Any]:
    """The simulator of a driver. Its module's `ROLES` says which instruments of a station it can be."""
    modules = {
        each.name.replace("_", "-"): import_module(f"{devices.__name__}.{each.name}")
        for each in pkgutil.iter_modules(devices.__path__)
    }
    fitting = {name: module for name, module in modules.items() if role in getattr(module, "ROLES", ())}
    if driver.lower() not in fitting:
        raise UnknownName(f"simulated `{role}` instrument", driver, fitting)
    device: Device[Any] = fitting[driver.lower()].DEVICE(world)
    return device
