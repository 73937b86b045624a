"""The limit that is given for one vehicle: what it means, and whether it may be a slip of the hand.

A limit that is far too high passes every vehicle, so a new test is refused if its limit is outside the profile's
`given_limit`. The refusal is not made by `Options`, because a recording that holds such a limit must still open.
"""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, Protocol, Self

from pydantic import NonNegativeFloat, PositiveFloat, model_validator

from ...config.notices import Notice
from ...config.schema import Section
from ..documents import LimitJson
from ..metrology.decisions import at_most
from ..metrology.opacity import k_from_n
from .base import Profile, Setup
from .conformity import Limit, given_limit
from .definition import Definition
from .options import Options, opacity_percent
from .vehicle import VehicleError, facts_of, refuse_future


class LimitRange(Section):
    """The limits that a vehicle may have, inclusive, in the result's unit."""

    least: NonNegativeFloat
    most: PositiveFloat

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.least > self.most:
            raise ValueError("`least` cannot exceed `most`.")
        return self

    def __contains__(self, limit: float) -> bool:
        return self.least <= limit <= self.most


class _HasLimitRange(Protocol):
    @property
    def given_limit(self) -> LimitRange: ...


class LimitError(VehicleError):
    """The limit that was given is refused."""


def refuse_unlikely_limit(definition: Definition, profile: Profile, limit: float | str | None) -> None:
    if isinstance(limit, str) and profile.own_unit == "%":  # the sign changes nothing here
        limit = opacity_percent(limit)
    if isinstance(limit, str):
        if not definition.limit_may_be_opacity:
            raise LimitError(Notice("limit_not_opacity", percent=opacity_percent(limit), procedure=profile.procedure))
    elif limit is not None and (slip := (definition.limit_slip or _any_slip)(profile, limit)):
        raise LimitError(slip)


def refuse_unlikely_facts(definition: Definition, profile: Profile, options: Options, today: date) -> None:
    """Refuse a date in the future, and a registered value that would be a slip as a limit."""
    refuse_future(facts_of(options), today)
    value = options.registered_value
    likely = getattr(profile, "given_limit", None)
    is_used = "registered_value" in definition.options.model_fields and getattr(profile, "registered_value", None)
    if is_used and value is not None and isinstance(likely, LimitRange) and value not in likely:
        raise VehicleError(Notice("registered_value_slip", value=value, least=likely.least, most=likely.most))


def _any_slip(profile: Profile, limit: float) -> Notice | None:
    """Refuse a limit outside the profile's `given_limit`, if it has one, for a procedure with no check of its own."""
    likely = getattr(profile, "given_limit", None)
    if not isinstance(likely, LimitRange) or limit in likely:
        return None
    return Notice("limit_slip.general", limit=limit, least=likely.least, most=likely.most)


def smoke_slip(profile: _HasLimitRange, limit: float) -> Notice | None:
    """What is wrong with a smoke limit in 1/m, and what was probably meant."""
    likely = profile.given_limit
    if limit in likely:
        return None
    facts = {"limit": limit, "least": likely.least, "most": likely.most}
    if likely.most < limit < 100:
        return Notice("limit_slip.opacity", **facts)
    if meant := _with_point_moved(limit, (100, 1000), likely):
        return Notice("limit_slip.smoke_point", **facts, meant=meant)
    return Notice("limit_slip.smoke", **facts)


def noise_slip(profile: _HasLimitRange, limit: float) -> Notice | None:
    """What is wrong with a noise limit in dB, and what was probably meant."""
    likely = profile.given_limit
    if limit in likely:
        return None
    facts = {"limit": limit, "least": likely.least, "most": likely.most}
    if meant := _with_point_moved(limit, (10, 100, 0.1), likely):
        return Notice("limit_slip.noise_point", **facts, meant=meant)
    return Notice("limit_slip.noise", **facts)


def _with_point_moved(limit: float, divisors: Iterable[float], likely: LimitRange) -> float | None:
    return next((meant for divisor in divisors if (meant := round(limit / divisor, 6)) in likely), None)


def vehicle_limit(setup: Setup[Any]) -> Limit | None:
    """The limit that was given, in the result's unit. An opacity becomes K at the smoke meter's optical path."""
    limit = setup.options.limit
    if isinstance(limit, str):
        return given_limit(k_from_n(opacity_percent(limit), setup.meter("smoke").facts.path_m))
    return None if limit is None else given_limit(limit)


def as_given(judged: LimitJson, setup: Setup[Any]) -> LimitJson:
    """Add the limit as it was given, where that was in another unit than the result's."""
    limit = setup.options.limit
    if not isinstance(limit, str):
        return judged
    path_m = setup.meter("smoke").facts.path_m
    return judged | {"given": {"value": opacity_percent(limit), "unit": "%", "path_length_m": path_m}}


def class_named(name: str, classes: Iterable[str]) -> str | None:
    """The profile's own spelling of a class, which may be typed in either case."""
    spellings = [each for each in classes if each.casefold() == name.casefold()]
    return name if name in spellings else next(iter(spellings), None)


def above_class(setup: Setup[Any], of_class: Limit | None) -> Iterator[Notice]:
    """Warn if the given limit is more lenient than the one that the vehicle's class or engine would have had."""
    given = vehicle_limit(setup)
    if given and of_class and not at_most(given.value, of_class.value):
        name = setup.options.limit_class or str(setup.options.engine)
        yield Notice("limit_above_class", limit=round(given.value, 3), name=name, class_limit=of_class.value)
