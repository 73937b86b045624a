"""The noise of a stationary vehicle."""

from ..base import Definition, Origin, Procedure, Setup
from ..limits import noise_slip
from .entered import EnteredNoise
from .machine import NoiseTest
from .profile import NoiseProfile


def _start(setup: Setup[NoiseProfile]) -> Procedure:
    return EnteredNoise(setup) if setup.origin is Origin.ENTERED else NoiseTest(setup)


DEFINITION = Definition(
    "un-r51-02",
    NoiseProfile,
    _start,
    needs=["sound"],
    uses=["tachometer"],
    stand_in_for_speed=["smoke"],
    limit_slip=noise_slip,
)
