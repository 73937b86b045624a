"""A procedure's simulated scene, for `demo`, `simulate` and the daemon's simulated lanes."""

from dataclasses import replace

from ...config.notices import InputError
from ...simulators.scene import Casting, Scene, build_scene
from ..procedures import catalog
from ..procedures.definition import imported


def scene_of(procedure: str, cast: Casting) -> Scene:
    """Build the scene, with no instrument that takes no part in the test. Raises `UnknownName` for a wrong casting."""
    definition = catalog.definition(procedure)
    if definition.scene is None:
        raise InputError(f"the {procedure} test has no simulator. Run it on instruments, or on values of your own.")
    roles = {*(definition.needs or ()), *definition.uses, *definition.extras, *definition.stand_in_for_speed}
    drivers = {role: driver for role, driver in cast.drivers.items() if role in roles or definition.needs is None}
    return build_scene(procedure, replace(cast, drivers=drivers), imported(definition.scene))
