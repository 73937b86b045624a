"""The check with a filter: one reading beside the filter's value."""

from collections.abc import Sequence

from ...documents import CycleJson, number_at
from ...procedures.check_filter.documents import FilterResultJson
from ..model import Block, Fact, Facts, Table
from ..subject import Subject
from ..wording import Words
from .base import Pages, cycles_table

_FORMATS = {"k": "g", "zero": ".3f", "deviation": ".3f", "within": "g"}


class CheckFilterPages(Pages[FilterResultJson, CycleJson]):
    def cycles(self, cycles: Sequence[CycleJson], words: Words) -> Table:
        return cycles_table(words, "column.reading", cycles, [])

    def overview(self, document: FilterResultJson, words: Words) -> list[Block]:
        given = {key: value for key in _FORMATS if (value := number_at(document, "filter", key)) is not None}
        return [Facts([Fact(words(f"filter.{key}"), _amount(key, value, words)) for key, value in given.items()])]

    def front(self, subject: Subject[FilterResultJson], words: Words) -> list[Block]:
        return []


def _amount(key: str, value: float, words: Words) -> str:
    text = words.amount(abs(value) if key == "deviation" else value, "1/m", _FORMATS[key])
    return {"deviation": "−" if round(value, 3) < 0 else "+", "within": "±"}.get(key, "") + text


PAGES = CheckFilterPages()
