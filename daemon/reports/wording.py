"""Everything that a renderer writes, in one language: sentences, numbers, units and results."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from typing import Any

from ...config import messages
from ...config.notices import Notice, NoticeJson
from ..metrology.documents import SummaryJson
from ..metrology.rounding import unit_symbol

Json = Mapping[str, Any]

ABSENT = "–"
_STATEMENT = re.compile(r"(?P<symbol>.*?) (?P<relation>[=≥≤]) (?P<numbers>\(\S+ ± \S+\)\S*)")
_MANY = 9999  # degrees of freedom, past which their number changes nothing
_SURE = 0.999  # a model of the errors is not good for more digits than this


@dataclass(frozen=True)
class Words:
    language: str = messages.ENGLISH

    def __call__(self, code: str, /, **params: Any) -> str:
        return messages.say(Notice(code, **params), self.language)

    def notice(self, stored: NoticeJson) -> str:
        return messages.retell(stored, self.language)

    def name(self, group: str, key: str) -> str:
        """The catalogue's `group.key`, or the key itself if it is one that a user made up."""
        return messages.retell({"code": f"{group}.{key}", "message": key, "params": {}}, self.language)

    def term(self, text: str) -> str:
        """English that a result holds as data, such as a limit's source. A user's own words stay as they are."""
        return self._translated("term.", text)

    def unit(self, unit: str) -> str:
        return self._translated("unit.", unit_symbol(unit))

    def number(self, value: float | None, spec: str = "g") -> str:
        return ABSENT if value is None else messages.write_number(value, f"z{spec}", self.language)

    def amount(self, value: float | None, unit: str, spec: str = "g") -> str:
        return ABSENT if value is None else f"{self.number(value, spec)} {self.unit(unit)}".rstrip()

    def limit(self, value: float, unit: str) -> str:
        """As regulations write them: 3.0, but 1200."""
        return self.amount(value, unit, ".1f" if value < 100 and value == round(value) else "g")

    def headed(self, heading: str, unit: str) -> str:
        """A column's or an axis's heading, as in `K, m⁻¹`."""
        return f"{heading}, {self.unit(unit)}" if unit else heading

    def digits(self, written: str) -> str:
        """Numbers that are already rounded, with this language's decimal mark."""
        return written.replace(".", self("language.decimal_mark"))

    def statement(self, result: SummaryJson) -> str:
        """A result's `text`, as in `K = (0,415 ± 0,081) м⁻¹`. The digits are the stored ones."""
        if (parts := _STATEMENT.match(result["text"])) is None:
            return str(result["text"])
        numbers = self.digits(parts["numbers"])
        return f"{self.symbol(result)} {parts['relation']} {numbers} {self.unit(result['unit'])}".rstrip()

    def interval(self, result: SummaryJson) -> str:
        """The numbers alone, as in `0,415 ± 0,081`. Where nothing is known of the uncertainty, just the value."""
        if not result["expanded_uncertainty"]:
            return self.number(result["value"], ".5g" if abs(result["value"]) < 1e5 else ".0f")
        if (parts := _STATEMENT.match(result["text"])) is None:
            return str(result["text"])
        numbers = parts["numbers"][1:-1] if parts["numbers"].endswith(")") else parts["numbers"]
        return f"{parts['relation']} {self.digits(numbers)}".removeprefix("= ")

    def symbol(self, result: SummaryJson) -> str:
        parts = _STATEMENT.match(result["text"])
        return self._translated("symbol.", parts["symbol"] if parts else result["quantity"])

    def dof(self, dof: float | None) -> str:
        if dof is None:
            return "∞"
        return f"> {_MANY}" if dof > _MANY else self.number(dof, ".5g")

    def dof_stated(self, dof: float | None) -> str:
        return f"ν = {self.dof(dof)}".replace("= >", ">")

    def probability(self, probability: float) -> str:
        if 1 - _SURE <= probability <= _SURE:
            return self.amount(100 * probability, "%", ".1f")
        relation, bound = (">", _SURE) if probability > _SURE else ("<", 1 - _SURE)
        return f"{relation} {self.amount(100 * bound, '%', '.1f')}"

    def moment(self, moment: datetime) -> str:
        return f"{moment.astimezone(UTC):{self('language.date')} %H:%M} UTC"

    def day(self, iso: str) -> str:
        return f"{datetime.fromisoformat(iso):{self('language.date')}}"

    def _translated(self, group: str, english: str) -> str:
        code = _codes_by_english(group).get(english)
        return self(code) if code else english


@cache
def _codes_by_english(group: str) -> dict[str, str]:
    return {text: code for code, text in messages.catalogue(messages.ENGLISH).items() if code.startswith(group)}
