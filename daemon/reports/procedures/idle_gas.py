"""CO and HC at idle: each reading on a scale with its limit."""

from collections.abc import Sequence

from ....config.quantities import QUANTITIES
from ...procedures.idle_gas.documents import GasReadingJson, IdleGasResultJson
from ...procedures.idle_gas.mixture import exhaust_lambda
from ..model import Block, Column, Table
from ..plots import against_limits
from ..subject import Subject
from ..wording import Words
from .base import Field, Pages, cycles_table, measured

_READINGS = ("rpm", "co_percent", "hc_ppm", "co2_percent", "o2_percent")


class IdleGasPages(Pages[IdleGasResultJson, GasReadingJson]):
    def cycles(self, cycles: Sequence[GasReadingJson], words: Words) -> Table:
        phase = Field[GasReadingJson](
            Column(words("column.phase"), numeric=False), lambda cycle: words(f"phase.{cycle['phase']}")
        )
        fields = [
            measured(words, name, QUANTITIES[name].unit, QUANTITIES[name].spec, within="values") for name in _READINGS
        ]
        mixture = Field[GasReadingJson](
            Column(words("column.exhaust_lambda")),
            lambda cycle: words.number(exhaust_lambda(cycle["values"]), ".3f"),
        )
        return cycles_table(words, "column.reading", cycles, [phase, *fields, mixture])

    def front(self, subject: Subject[IdleGasResultJson], words: Words) -> list[Block]:
        results, limits = subject.document.get("results"), subject.document.get("limits")
        if not results or not limits:
            return []
        return [against_limits(words, [(words.name("quantity", name), results[name], limits[name]) for name in limits])]


PAGES = IdleGasPages()
