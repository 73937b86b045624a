"""An engine on a test bench: operating points, and weighted cycles of them."""

from ....config.notices import InputError
from ..base import Definition, Origin, Procedure, Setup
from .machine import BenchTest
from .profile import BenchProfile
from .table import TableOrTrace


def _start(setup: Setup[BenchProfile]) -> Procedure:
    if setup.origin is Origin.ENTERED:
        raise InputError(
            "a bench test has too many values for `enter`. Save them as a table, one row a point, and give it to"
            " `sootline replay FILE --procedure bench`."
        )
    return BenchTest(setup) if setup.origin is Origin.LIVE else TableOrTrace(setup)


DEFINITION = Definition("engine-bench", BenchProfile, _start, needs=None)
