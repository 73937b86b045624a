"""CO and HC of a spark-ignition engine, at idle and at raised idle."""

from ..base import Definition, Origin, Procedure, Setup
from .entered import EnteredGas
from .machine import IdleGasTest
from .profile import IdleGasProfile


def _start(setup: Setup[IdleGasProfile]) -> Procedure:
    return EnteredGas(setup) if setup.origin is Origin.ENTERED else IdleGasTest(setup)


DEFINITION = Definition("idle-co-hc", IdleGasProfile, _start, needs=["gas"], uses=["tachometer"])
