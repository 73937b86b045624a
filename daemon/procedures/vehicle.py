"""Rules that depend on the vehicle: the `when` of a profile's row, and the first row that fits.

A vehicle's facts are options of its test, and are of two kinds. Its engine, age and power must be known wherever a row
asks about them, and a test that lacks one is refused by that option's name. The others are declarations: a vehicle
that was not declared heavy, automatic, of some class or high in the mountains is taken not to be.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar

from pydantic import BaseModel, Field, PositiveFloat

from ...config import messages
from ...config.notices import InputError, Notice
from ...config.schema import Section
from .option_groups import Engine, VehicleCategory, flag, given_options

Facts = dict[str, Any]  # by the options' keys, and as JSON holds their values

HEAVY = ("M2", "M3", "N2", "N3")  # buses and lorries; ours, since an M2 may weigh under 3500 kg
_MUST_BE_KNOWN = ("first_registered", "model_year", "power_kw", "engine")
_THIN_AIR_KPA = 88.0  # as at some 1200 m; such a pressure shows that the altitude may matter
_MODEL_YEARS_AHEAD = 2  # a model is sold before its year begins


class VehicleError(InputError):
    """A test is refused for what was said of its vehicle. `notice` is the same in a form that can be translated."""

    def __init__(self, notice: Notice) -> None:
        super().__init__(messages.say(notice))
        self.notice = notice


class MissingFactsError(VehicleError):
    def __init__(self, profile: str, keys: Sequence[str]) -> None:
        super().__init__(Notice("facts_missing", profile=profile, facts=list(keys), options=list(map(flag, keys))))
        self.keys = keys


class When(Section):
    """A row fits a vehicle that meets all the conditions that are given."""

    limit_class: str | None = Field(None, alias="class")
    registered_before: date | None = None
    model_year_before: int | None = None
    power_under_kw: PositiveFloat | None = None
    engine: list[Engine] | None = None
    category: list[VehicleCategory] | None = None
    heavy: bool | None = None  # of a category in `HEAVY`
    automatic: bool | None = None
    altitude_over_m: float | None = None

    def conditions(self, facts: Facts) -> Iterator[tuple[str, bool]]:
        """Yield each condition as the key of its fact, and whether `facts` meet it. An absent fact meets no bound."""
        if self.limit_class is not None:
            yield "class", facts.get("class", "").casefold() == self.limit_class.casefold()
        if self.registered_before is not None:
            yield "first_registered", facts.get("first_registered", "9") < self.registered_before.isoformat()
        if self.model_year_before is not None:
            yield "model_year", facts.get("model_year", self.model_year_before) < self.model_year_before
        if self.power_under_kw is not None:
            yield "power_kw", facts.get("power_kw", self.power_under_kw) < self.power_under_kw
        if self.engine is not None:
            yield "engine", facts.get("engine") in self.engine
        if self.category is not None:
            yield "category", facts.get("category") in self.category
        if self.heavy is not None:
            yield "category", (facts.get("category") in HEAVY) == self.heavy
        if self.automatic is not None:
            yield "automatic", facts.get("automatic", False) == self.automatic
        if self.altitude_over_m is not None:
            yield "altitude_m", facts.get("altitude_m", self.altitude_over_m) > self.altitude_over_m

    def covers(self, other: "When") -> bool:
        """Whether every vehicle that meets the other conditions meets these too."""
        return all(_is_within(key, getattr(other, key), bound) for key, bound in self if bound is not None)


def _is_within(key: str, narrower: Any, wider: Any) -> bool:
    if narrower is None:
        return False
    if isinstance(wider, list):
        return set(narrower) <= set(wider)
    if isinstance(wider, bool | str):
        return str(narrower).casefold() == str(wider).casefold()
    return bool(narrower >= wider if key == "altitude_over_m" else narrower <= wider)


class VehicleRow(Section):
    """The base of a row in a profile's table. A row with no `when` fits every vehicle."""

    when: When = When()


Row = TypeVar("Row", bound=VehicleRow)


class Choice(NamedTuple, Generic[Row]):
    row: Row | None  # None: no row fits
    chosen_by: Facts  # those that ruled out the rows above it, and those that it asks for


def facts_of(options: Section) -> Facts:
    return given_options(options)


def first_that_fits(rows: Sequence[Row], facts: Facts, profile: str) -> Choice[Row]:
    """Raises `MissingFactsError` if a fact that was not given would decide between the rows."""
    in_thin_air = facts.get("pressure_kpa", _THIN_AIR_KPA) < _THIN_AIR_KPA
    must_be_known = (*_MUST_BE_KNOWN, "altitude_m") if in_thin_air else _MUST_BE_KNOWN
    deciding: list[str] = []
    for row in rows:
        conditions = list(row.when.conditions(facts))
        missing = [key for key, _ in conditions if key in must_be_known and key not in facts]
        if unmet := [key for key, is_met in conditions if not is_met and key not in missing]:
            deciding.append(unmet[0])
        elif missing:
            raise MissingFactsError(profile, missing)
        else:
            deciding += [key for key, _ in conditions]
            return Choice(row, {key: facts[key] for key in deciding if key in facts})
    return Choice(None, {key: facts[key] for key in deciding if key in facts})


def conditions_in(part: object) -> Iterator[When]:
    """Find every `when` in a profile, or in a part of one."""
    if isinstance(part, When):
        yield part
    elif isinstance(part, BaseModel | list):
        for inner in part if isinstance(part, list) else vars(part).values():
            yield from conditions_in(inner)


def refuse_future(facts: Facts, today: date) -> None:
    """A slip such as 2081 for 2018, or 01.05.95 read as 2095, would earn the limit of a new vehicle."""
    registered = facts.get("first_registered")
    if registered and (date.fromisoformat(registered) - today).days > 1:  # the station's day may be ahead of UTC
        raise VehicleError(Notice("registered_in_future", date=registered))
    if facts.get("model_year", 0) > today.year + _MODEL_YEARS_AHEAD:
        raise VehicleError(Notice("model_year_in_future", year=facts["model_year"]))
