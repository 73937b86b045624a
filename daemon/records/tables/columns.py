"""Decides which column holds which quantity. A column is taken on its name, its unit and its values together."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from ....config.documents import suggest
from ....config.notices import InputError
from ....drivers.readings import CONDITION, POSSIBLE
from .headings import Meaning, has_unit_of, loose_meanings, meanings, scale_of
from .layout import Heading, Table
from .numerals import Numerals, Size
from .units import SAME, Scale, is_unit, squash, stated_unit
from .vocabulary import QUANTITIES, TIME, Naming

_IDENTIFIER = re.compile(r"[a-z][a-z0-9_]{0,63}")
_FASTEST_VEHICLE_KM_H = 400


@dataclass(frozen=True)
class Column:
    heading: Heading
    numerals: Numerals
    strict: bool  # junk in it is an error, and not just "no reading"


@dataclass(frozen=True)
class Candidate:
    heading: Heading
    meaning: Meaning
    loose: bool = False  # it counts only if no column has a usual name


def names_heading(name: str, heading: str) -> bool:
    return squash(name) in (squash(heading), squash(stated_unit(heading)[0]))


class Columns:
    """`chosen` is the user's word, as in `--column k=Smoke`. Doubt about a quantity is an error if it is `judged`."""

    def __init__(self, table: Table, chosen: Mapping[str, str], judged: Collection[str]) -> None:
        self._table, self._judged = table, judged
        self._chosen: dict[str, Candidate | None] = dict(self._choose(key, name) for key, name in chosen.items())
        taken = {each.heading for each in self._chosen.values() if each}
        self._free = [heading for heading in table.headings if heading.text and heading not in taken]
        self._candidates: dict[str, list[Candidate]] = {}
        for heading in self._free:
            for loose, find in (False, meanings), (True, loose_meanings):
                for meaning in find(heading.text, heading.unit):
                    self._candidates.setdefault(meaning.quantity, []).append(Candidate(heading, meaning, loose))

    def is_chosen(self, quantity: str) -> bool:
        return quantity in self._chosen

    def for_time(self) -> list[Candidate]:
        if TIME in self._chosen:
            return [each for each in [self._chosen[TIME]] if each]
        return self._candidates.get(TIME, [])

    def for_values(self) -> dict[str, Column]:
        columns = {}
        for quantity in dict.fromkeys([*self._chosen, *self._candidates]):
            try:
                found = None if quantity == TIME else self._settle(quantity)
            except InputError:
                if quantity in self._judged:
                    raise
                continue
            if found:
                strict = quantity in self._judged or quantity in self._chosen
                columns[quantity] = Column(found.heading, self._numerals(found), strict)
        return columns | self._others({column.heading for column in columns.values()})

    def refuse_unnamed(self, quantity: str, taken: Collection[Heading]) -> None:
        """For a quantity that has no column, and whose unit is no other's. Without it the verdict could be another."""
        for heading in () if quantity in self._chosen else self._free:
            varies = len(set(self._table.column(heading)) - {""}) > 1
            if varies and heading not in taken and has_unit_of(quantity, heading.text, heading.unit):
                raise self._table.error(
                    f"column {heading} has the unit of `{quantity}`, but none of its names. If that is what it holds, "
                    f"add --column {quantity}={heading.position + 1}; if not, add --column {quantity}= to leave it out."
                )

    def values(self, candidate: Candidate) -> list[float]:
        """Its numbers in the first rows."""
        read = map(self._numerals(candidate).read_or_none, self._table.column(candidate.heading))
        return [value for value in read if value is not None]

    def _others(self, taken: Collection[Heading]) -> dict[str, Column]:
        """A bench's own channels, which go by their headings."""
        names = [heading.text.lower() for heading in self._free]
        return {
            name: Column(heading, self._table.numerals(heading), strict=False)
            for name, heading in zip(names, self._free, strict=True)
            if _IDENTIFIER.fullmatch(name) and names.count(name) == 1 and heading not in taken
            if name not in (*QUANTITIES, *self._chosen, CONDITION)
            if all(each.quantity != TIME or each.naming is not Naming.SURE for each in meanings(heading.text))
        }

    def _numerals(self, candidate: Candidate) -> Numerals:
        quantity, scale = QUANTITIES.get(candidate.meaning.quantity), candidate.meaning.scale or SAME
        size = quantity.size if quantity and scale.factor == 1 else Size.ANY
        percent = quantity is not None and quantity.unit == "%" and scale == SAME
        return self._table.numerals(candidate.heading, size, scale, percent)

    def _choose(self, key: str, name: str) -> tuple[str, Candidate | None]:
        """The key may carry a unit, as in `time_ms`. An empty name leaves the quantity out."""
        option = f"--column {key}={name}"
        meant = [each for each in meanings(key) if each.scale or (each.naming is not Naming.VAGUE and not each.unit)]
        if not meant and not _IDENTIFIER.fullmatch(key):
            raise InputError(f"{option}: `{key}` is not a quantity. {suggest(key, QUANTITIES)}")
        meaning = meant[0] if meant else Meaning(key, Naming.SURE, "", None)
        if not name:
            return meaning.quantity, None
        heading = self._named(name, option)
        unit = stated_unit(heading.text)[1] or heading.unit
        scale: Scale | None = None
        if meant and unit:
            scale = scale_of(unit, meaning.quantity)
            if scale is None and is_unit(unit) and QUANTITIES[meaning.quantity].unit:
                raise self._table.error(f"{option}: that column is in {unit}, which is no unit of `{key}`.")
        return meaning.quantity, Candidate(heading, meaning._replace(naming=Naming.SURE, scale=scale or meaning.scale))

    def _named(self, name: str, option: str) -> Heading:
        headings = self._table.headings
        found = (
            [each for each in headings if each.text == name]
            or [each for each in headings if squash(each.text) == squash(name)]
            or [each for each in headings if names_heading(name, each.text)]
            or [each for each in headings if name == str(each.position + 1)]
        )
        if not found:
            raise self._table.error(f"{option}: there is no such column. The columns are {self._table.listing()}.")
        if len(found) > 1:
            numbers = " or ".join(str(each.position + 1) for each in found)
            raise self._table.error(f"{option}: several columns have that name. Give its number instead: {numbers}.")
        return found[0]

    def _settle(self, quantity: str) -> Candidate | None:
        if quantity in self._chosen:
            return self._chosen[quantity]
        candidates = self._candidates[quantity]
        fitting = [each for each in candidates if self._fits(each)]
        fitting = [each for each in fitting if self.values(each)] or fitting[:1]
        fitting = [each for each in fitting if not each.loose] or fitting
        if quantity not in ("k", "n"):  # their own names are short ones
            fitting = [each for each in fitting if each.meaning.scale or each.meaning.naming is Naming.SURE] or fitting
        if rival := next((each for each in fitting[1:] if self.values(each) != self.values(fitting[0])), None):
            raise ambiguity(self._table, quantity, fitting[0].heading, rival.heading)
        if not fitting:
            for each in candidates:
                self._refuse_if_lost(each)
        return fitting[0] if fitting else None

    def _fits(self, candidate: Candidate) -> bool:
        quantity, naming, unit, scale = candidate.meaning
        if scale or quantity == "mode":
            return True
        if unit or naming is not Naming.SHORT:
            return not unit and naming is Naming.SURE
        if not (values := self.values(candidate)):
            return candidate.heading.text.lower() == quantity
        if quantity == "rpm":
            return max(values) > _FASTEST_VEHICLE_KM_H
        low, high = POSSIBLE.get(quantity, (-1e9, 1e9))
        return low <= median(values) <= high and not _counts_rows(values)

    def _refuse_if_lost(self, candidate: Candidate) -> None:
        """A column that is probably the quantity, but cannot be taken as it stands, is not left out in silence."""
        heading, (quantity, naming, unit, _) = candidate.heading, candidate.meaning
        if unit and naming is Naming.SURE:
            raise self._table.error(
                f"column {heading} is marked `{unit:.20}`, which is not a known unit for that name. Give it in "
                f"{QUANTITIES[quantity].unit}; or, if it is in that, add --column {quantity}={heading.position + 1}."
            )
        if quantity == "rpm" and not unit and squash(heading.text) == "n":
            values = self.values(candidate)
            if values and max(values) > _FASTEST_VEHICLE_KM_H and median(values) > 100 and not _counts_rows(values):
                raise self._table.error(
                    f"column {heading} is too large for opacity in %. If it is the engine's speed, add "
                    f"--column rpm={heading.text}; if not, add --column rpm= to leave it out."
                )


def ambiguity(table: Table, quantity: str, first: Heading, second: Heading) -> InputError:
    choice = first.position + 1 if first.text == second.text else f'"{first.text}"'
    return table.error(
        f"both {first} (column {first.position + 1}) and {second} (column {second.position + 1}) may be `{quantity}`. "
        f"Say which, as in --column {quantity}={choice}."
    )


def _counts_rows(values: list[float]) -> bool:
    """Whole numbers that only go up. In a short table they must go one at a time, from 0 or 1."""
    steps = [later - earlier for earlier, later in pairwise(values)]
    if len(steps) < 2 or not all(value.is_integer() for value in values):
        return False
    return min(steps) > 0 if len(steps) >= 20 else values[0] <= 1 and set(steps) == {1}
