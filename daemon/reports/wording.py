"""Everything that a renderer writes, in one language: sentences, numbers, units and results."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from typing import Any

from ...config import messages
from ...config.notices import Notice, NoticeJson
from ...config.quantities import QUANTITIES
from ..metrology.documents import SummaryJson
from ..metrology.rounding import rounded, statement

Json = Mapping[str, Any]

ABSENT = "–"
# The units whose messages are not named just as documents spell them.
_UNIT_CODES = {
    "1/m": "per_m",
    "m⁻¹": "per_m",
    "dB": "db",
    "dB(A)": "db_a",
    "kPa": "kpa",
    "N·m": "nm",
    "kW": "kw",
    "kg/h": "kg_h",
    "g/h": "g_h",
    "g/kWh": "g_kwh",
    "g/kg": "g_kg",
    "kg/m³": "kg_m3",
    "mg/m³": "mg_m3",
    "dm³/s": "dm3_s",
    "m³": "m3",
    "kg/l": "kg_l",
    "J/(kg·K)": "j_kg_k",
}
_GROUPED_UNITS = {each.unit for each in QUANTITIES.values() if each.grouped}
_MANY = 9999  # degrees of freedom, past which their number changes nothing
_SURE = 0.999  # a model of the errors is not good for more digits than this


@dataclass(frozen=True)
class Words:
    language: str = messages.ENGLISH
    grouped: bool = False  # large numbers are written in threes

    def for_unit(self, unit: str) -> "Words":
        """Return the words that write numbers of this unit, which the table of quantities may want grouped."""
        return replace(self, grouped=True) if unit in _GROUPED_UNITS else self

    def __call__(self, code: str, /, **params: Any) -> str:
        return messages.say(Notice(code, **params), self.language)

    def notice(self, stored: NoticeJson) -> str:
        return messages.retell(stored, self.language)

    def name(self, group: str, key: str) -> str:
        """Say the catalogue's `group.key`, or the key itself if it is one that a user made up."""
        return messages.retell({"code": f"{group}.{key}", "message": key, "params": {}}, self.language)

    def term(self, text: str) -> str:
        """Translate free text that a result holds, such as a limit's source. A user's own words stay as they are.

        The stored words are the key, and not the profile's name: a report must say what was issued, also where a
        laboratory or a later release has reworded the profile.
        """
        return self(code) if (code := _codes_of_terms().get(text)) else text

    def unit(self, unit: str) -> str:
        """Write a unit as the message `unit.<unit>` does, or as it stands if there is none."""
        if unit in _UNIT_CODES.values():  # `unit.nm` is the newton metre, and `nm` is the nanometre
            return unit
        code = f"unit.{_UNIT_CODES.get(unit, unit)}"
        return self(code) if code in messages.catalogue(messages.ENGLISH) else unit

    def number(self, value: float | None, spec: str = "g") -> str:
        return ABSENT if value is None else self._group(messages.write_number(value, f"z{spec}", self.language))

    def amount(self, value: float | None, unit: str, spec: str = "g") -> str:
        return ABSENT if value is None else f"{self.for_unit(unit).number(value, spec)} {self.unit(unit)}".rstrip()

    def limit(self, value: float, unit: str) -> str:
        """Write a limit as regulations do: 3.0, but 1200."""
        return self.amount(value, unit, ".1f" if value < 100 and value == round(value) else "g")

    def headed(self, heading: str, unit: str) -> str:
        """Write a column's or an axis's heading, as in `K, m⁻¹`."""
        return f"{heading}, {self.unit(unit)}" if unit else heading

    def digits(self, written: str) -> str:
        """Give this language's decimal mark to numbers that are already rounded."""
        return written.replace(".", self("language.decimal_mark"))

    def statement(self, result: SummaryJson) -> str:
        """Write a result as its `text` does, but in this language: `K = (0,415 ± 0,081) м⁻¹`."""
        numbers = f"{_relation(result)} ({self._value_and_uncertainty(result)})"
        return f"{self.symbol(result)} {numbers} {self.unit(result['unit'])}".rstrip()

    def interval(self, result: SummaryJson) -> str:
        """Write the numbers alone, as in `0,415 ± 0,081`, or just the value if nothing is known of its uncertainty."""
        bound = "≥ " if result.get("lower_bound") else ""
        if not result["expanded_uncertainty"]:
            spec = ".5g" if abs(result["value"]) < 1e5 else ".0f"
            return bound + self.for_unit(result["unit"]).number(result["value"], spec)
        return bound + self._value_and_uncertainty(result)

    def symbol(self, result: SummaryJson) -> str:
        """Name a result by the catalogue's symbol for its quantity, or else by the one that its model gave it."""
        if (code := f"symbol.{result['quantity']}") in messages.catalogue(messages.ENGLISH):
            return self(code)
        # A document has no key for that symbol. It stands before the part of `text` that the other keys give.
        rest = statement("", result["value"], result["expanded_uncertainty"], result["unit"], _relation(result))
        return result["text"].removesuffix(rest) if result["text"].endswith(rest) else result["quantity"]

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
        """Write a moment in this computer's local time, with its offset: `2026-03-01 14:30 UTC+02:00`."""
        local = moment.astimezone()
        offset = f"{local:%z}"
        return f"{local:{self('language.date')} %H:%M} UTC{offset[:3]}:{offset[3:5]}"

    def day(self, iso: str) -> str:
        return f"{datetime.fromisoformat(iso):{self('language.date')}}"

    def _value_and_uncertainty(self, result: SummaryJson) -> str:
        written = self.digits(" ± ".join(rounded(result["value"], result["expanded_uncertainty"])))
        return self.for_unit(result["unit"])._group(written)

    def _group(self, written: str) -> str:
        return messages.in_threes(written) if self.grouped else written


def _relation(result: SummaryJson) -> str:
    return "≥" if result.get("lower_bound") else "="


@cache
def _codes_of_terms() -> dict[str, str]:
    return {text: code for code, text in messages.catalogue(messages.ENGLISH).items() if code.startswith("term.")}
