"""The vehicle chooses its limit: from the figure on its registration, or from a table of its facts.

`--limit` is the final figure, and comes before both. A profile that extends `ChoosingProfile` has the keys, and its
procedure calls `chosen_limit` as its machine is made, so that a missing fact is asked for before the test starts.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, Self

from pydantic import Field, NonNegativeFloat, model_validator

from ...config.notices import Notice
from ...config.schema import Section
from ..metrology.decisions import at_most
from .base import Profile, Setup
from .conformity import Limit
from .limits import LimitRange, vehicle_limit
from .option_groups import Engine
from .vehicle import Choice, MissingFactsError, VehicleRow, conditions_in, facts_of, first_that_fits


class LimitRow(VehicleRow):
    value: NonNegativeFloat | None  # in the result's unit; None: such a vehicle is exempt
    source: str
    verified: bool = True


class LimitTable(Section):
    rows: list[LimitRow] = Field(min_length=1, max_length=200)  # the first that fits gives the limit
    default_class: str | None = None  # stands for a `--class` that was not given
    only_with: Literal["first_registered", "model_year"] | None = None  # without this fact, the table is passed over

    @model_validator(mode="after")
    def _each_row_can_be_reached(self) -> Self:
        for number, row in enumerate(self.rows, 1):
            if any(above.when.covers(row.when) for above in self.rows[: number - 1]):
                raise ValueError(
                    f"row {number} is never reached, since one above it fits the same vehicles. Move it up."
                )
        classes = [when.limit_class.casefold() for when in conditions_in(self) if when.limit_class]
        if classes and self.default_class and self.default_class.casefold() not in classes:
            raise ValueError(f"no row is for the `default_class`, `{self.default_class}`. Check its spelling.")
        return self


class Registered(Section):
    """What a country makes of the figure on a plate or a registration."""

    allowance: NonNegativeFloat  # it is added, in the result's unit
    only_if_higher: bool = False  # than the table's limit
    source: str
    verified: bool = True


class ChoosingProfile(Profile):
    limit_by_vehicle: LimitTable | None = None
    registered_value: Registered | None = None  # None: the figure is no limit here
    strict_limit: bool = False  # the result must be below the limit, and not equal to it

    @model_validator(mode="after")
    def _limits_are_likely(self) -> Self:
        likely = getattr(self, "given_limit", None)
        for row in self.limit_by_vehicle.rows if self.limit_by_vehicle and isinstance(likely, LimitRange) else ():
            if likely and row.value is not None and row.value not in likely:
                raise ValueError(
                    f"the limit of {row.value:g} in `limit_by_vehicle` is outside `given_limit`,"
                    f" {likely.least:g} to {likely.most:g}. Check its unit and its decimal point."
                )
        return self


def chosen_limit(setup: Setup[Any], of_class: Limit | None = None) -> Limit | None:
    """Return the limit that applies. `of_class` is the procedure's own, for a vehicle to which no table applies."""
    profile: ChoosingProfile = setup.profile
    limit = vehicle_limit(setup) or _of_vehicle(setup, of_class)
    return limit and replace(limit, strict=profile.strict_limit)


def limit_warnings(setup: Setup[Any], of_class: Limit | None = None) -> Iterator[Notice]:
    """Warn of a fact that was not used, of an exemption, and of a limit above the one that the other facts give."""
    profile: ChoosingProfile = setup.profile
    options = setup.options
    if options.registered_value is not None and profile.registered_value is None:
        yield Notice("registered_value_not_used", value=options.registered_value, profile=profile.name)
    limit = chosen_limit(setup, of_class)
    has_only_year = options.model_year is not None and options.first_registered is None
    if has_only_year and limit and "engine" in limit.chosen_by and "first_registered" in facts_used_by(profile):
        yield Notice("model_year_not_used", profile=profile.name)
    row = None
    with suppress(MissingFactsError):  # another figure made the facts needless
        row = _row_of_table(setup, despite_class=True).row
    usual = row.value if row else None
    if of_class and limit and limit.allowance is not None and (options.limit_class or row is None):
        usual = of_class.value
    always_applies = profile.limit_by_vehicle is not None and profile.limit_by_vehicle.only_with is None
    if limit is None and usual is None and (row or always_applies):
        yield Notice("vehicle_exempt")
    elif limit is None and usual is not None:
        yield Notice("exempt_despite_facts", usual=usual)
    elif limit and usual is not None and not at_most(limit.value, usual):
        yield Notice("limit_above_vehicle", limit=round(limit.value, 3), usual=usual)


def classes_of(profile: Profile) -> list[str]:
    """List what `--class` may name."""
    in_rows = (when.limit_class for when in conditions_in(profile) if when.limit_class)
    return list(dict.fromkeys([*(getattr(profile, "limits", None) or ()), *in_rows]))


def facts_used_by(profile: Profile) -> list[str]:
    """List the options, by their keys, on which a row of the profile depends."""
    keys = [key for when in conditions_in(profile) for key, _ in when.conditions({})]
    return list(dict.fromkeys([*(["registered_value"] if getattr(profile, "registered_value", None) else []), *keys]))


def _of_vehicle(setup: Setup[Any], of_class: Limit | None) -> Limit | None:
    profile: ChoosingProfile = setup.profile
    registered = _registered(setup)
    if registered and profile.registered_value and not profile.registered_value.only_if_higher:
        return registered
    row, chosen_by = _row_of_table(setup)
    if row is None:
        usual = of_class
    elif row.value is None:
        return None
    else:
        usual = Limit(row.value, row.source, row.verified, chosen_by=chosen_by)
    if registered and (usual is None or not at_most(registered.value, usual.value)):
        return replace(registered, chosen_by={**registered.chosen_by, **chosen_by})
    return usual


def _registered(setup: Setup[Any]) -> Limit | None:
    rule: Registered | None = setup.profile.registered_value
    if rule is None or (value := setup.options.registered_value) is None:
        return None
    total = round(value + rule.allowance, 9)
    return Limit(total, rule.source, rule.verified, chosen_by={"registered_value": value}, allowance=rule.allowance)


def _row_of_table(setup: Setup[Any], *, despite_class: bool = False) -> Choice[LimitRow]:
    """The table is passed over where `--class` names one of the profile's `limits`, which is more exact."""
    profile: ChoosingProfile = setup.profile
    table = profile.limit_by_vehicle
    facts = facts_of(setup.options)
    if table is None or (table.only_with and table.only_with not in facts):
        return Choice(None, {})
    in_rows = [when.limit_class.casefold() for when in conditions_in(table) if when.limit_class]
    name = facts.get("class", "").casefold()
    if name in list(Engine) and name not in in_rows:  # such a class says no more than `--engine`
        facts = {key: value for key, value in facts.items() if key != "class"} | {"engine": name}
    elif name and name not in in_rows and classes_of(profile) and not despite_class:
        return Choice(None, {})
    if table.default_class:
        facts.setdefault("class", table.default_class)
    choice = first_that_fits(table.rows, facts, profile.name)
    if choice.row is None and (lacking := [key for key in ("class", "category") if _lacks(table, key, facts)]):
        raise MissingFactsError(profile.name, lacking)
    return choice


def _lacks(table: LimitTable, key: str, facts: dict[str, Any]) -> bool:
    return key not in facts and any(key == each for row in table.rows for each, _ in row.when.conditions({}))
