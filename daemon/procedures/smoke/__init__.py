"""Smoke at free acceleration."""

from ..base import Definition, Origin, Procedure, Setup
from ..limits import smoke_slip
from .entered import EnteredSmoke
from .machine import SmokeTest
from .profile import SmokeProfile


def _start(setup: Setup[SmokeProfile]) -> Procedure:
    return EnteredSmoke(setup) if setup.origin is Origin.ENTERED else SmokeTest(setup)


DEFINITION = Definition(
    "dstu-4276",
    SmokeProfile,
    _start,
    needs=["smoke"],
    uses=["tachometer"],
    extras=["sound"],
    limit_slip=smoke_slip,
    limit_may_be_opacity=True,
)
