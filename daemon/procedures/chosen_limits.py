"""The vehicle chooses its limit: from the figure on its registration, or from a table of its facts.

`--limit` is the final figure, and comes before both. A profile that extends `ChoosingProfile` has the keys, and its
procedure calls `chosen_limit` as its machine is made, so that a missing fact is asked for before the test starts.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from pydantic import Field, NonNegativeFloat

from ...config.notices import Notice
from ...config.schema import Section
from ..metrology.decisions import at_most
from .base import Profile, Setup
from .conformity import Limit
from .limits import vehicle_limit
from .vehicle import Choice, MissingFactsError, VehicleRow, conditions_in, facts_of, first_that_fits


class LimitRow(VehicleRow):
    value: NonNegativeFloat | None  # in the result's unit; None: such a vehicle is exempt
    source: str
    verified: bool = True


class LimitTable(Section):
    rows: list[LimitRow] = Field(min_length=1, max_length=200)  # the first that fits gives the limit
    default_class: str | None = None  # stands for a `--class` that was not given
    only_with: Literal["first_registered", "model_year"] | None = None  # without this fact, the table is passed over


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


def chosen_limit(setup: Setup[Any], of_class: Limit | None = None) -> Limit | None:
    """Return the limit that applies. `of_class` is the procedure's own, for a vehicle to which no table applies."""
    profile: ChoosingProfile = setup.profile
    limit = vehicle_limit(setup) or _of_vehicle(setup, of_class)
    return limit and replace(limit, strict=profile.strict_limit)


def limit_warnings(setup: Setup[Any]) -> Iterator[Notice]:
    """Warn of a registered value that was not used, of an exemption, and of a figure above the table's."""
    profile: ChoosingProfile = setup.profile
    if setup.options.registered_value is not None and profile.registered_value is None:
        yield Notice("registered_value_not_used", value=setup.options.registered_value, profile=profile.name)
    with suppress(MissingFactsError):  # another figure made the facts needless
        row = _row_of_table(setup).row
        limit = chosen_limit(setup)
        if row and row.value is None and limit is None:
            yield Notice("vehicle_exempt")
        elif row and row.value is not None and limit and not at_most(limit.value, row.value):
            yield Notice("limit_above_vehicle", limit=round(limit.value, 3), usual=row.value)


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


def _row_of_table(setup: Setup[Any]) -> Choice[LimitRow]:
    """The table is passed over where `--class` names one of the profile's `limits`, which is more exact."""
    profile: ChoosingProfile = setup.profile
    table = profile.limit_by_vehicle
    facts = facts_of(setup.options)
    if table is None or (table.only_with and table.only_with not in facts):
        return Choice(None, {})
    in_rows = [when.limit_class.casefold() for when in conditions_in(table) if when.limit_class]
    if "class" in facts and facts["class"].casefold() not in in_rows and classes_of(profile):
        return Choice(None, {})
    if table.default_class:
        facts.setdefault("class", table.default_class)
    choice = first_that_fits(table.rows, facts, profile.name)
    if choice.row is None and (lacking := [key for key in ("class", "category") if _lacks(table, key, facts)]):
        raise MissingFactsError(profile.name, lacking)
    return choice


def _lacks(table: LimitTable, key: str, facts: dict[str, Any]) -> bool:
    return key not in facts and any(key == each for row in table.rows for each, _ in row.when.conditions({}))
