"""The limit that applies to a vehicle in a smoke test."""

import math
from dataclasses import replace

from ....config.documents import suggest
from ....config.notices import InputError, Notice
from ..base import Setup
from ..chosen_limits import chosen_limit, classes_of
from ..conformity import Limit
from ..limits import class_named, smoke_slip
from ..options import opacity_percent
from ..vehicle import MissingFactsError
from .profile import SmokeProfile
from .scale import scale_for


def limit_for(setup: Setup[SmokeProfile]) -> Limit | None:
    """The given limit comes first, then the registered value, the class, the vehicle's facts and its engine."""
    if setup.profile.opacity is None:
        return chosen_limit(setup, class_limit(setup))
    setup = with_bare_limit(setup)
    missing: list[str] = []
    try:
        limit = chosen_limit(setup, class_limit(setup))
    except MissingFactsError as error:
        missing += error.keys
    try:
        scale_for(setup)  # a limit in % means nothing without its path
    except MissingFactsError as error:
        missing += error.keys
    if missing:
        raise MissingFactsError(setup.profile.name, list(dict.fromkeys(missing)))
    return limit and replace(limit, unit="%")


def with_bare_limit(setup: Setup[SmokeProfile]) -> Setup[SmokeProfile]:
    """Where the result is an opacity, `--limit 20%` is in its unit already, whatever the meter's path."""
    given = setup.options.limit
    if setup.profile.opacity is None or not isinstance(given, str):
        return setup
    return replace(setup, options=setup.options.model_copy(update={"limit": opacity_percent(given)}))


def limit_per_m(setup: Setup[SmokeProfile]) -> float:
    """The K at which the meter shows a vehicle that is just at its limit. It is infinite where none applies."""
    limit = limit_for(setup)
    return scale_for(setup).measured_per_m(limit.value) if limit else math.inf


def limit_slip(profile: SmokeProfile, limit: float) -> Notice | None:
    likely = profile.given_limit
    if profile.opacity is None:
        return smoke_slip(profile, limit)
    return None if limit in likely else Notice("limit_slip.percent", limit=limit, least=likely.least, most=likely.most)


def class_limit(setup: Setup[SmokeProfile]) -> Limit | None:
    options = setup.options
    classes = classes_of(setup.profile)
    name = class_named(options.limit_class or options.engine or "", classes)
    if options.limit_class is not None and name is None:
        remedy = suggest(options.limit_class, classes) if classes else "Give the limit with --limit."
        raise InputError(f"profile {setup.profile.name} has no class `{options.limit_class}`. {remedy}")
    limit = (setup.profile.limits or {}).get(name or "")
    if limit is None or limit.value is None:
        return None
    return Limit(
        limit.value, limit.source, limit.verified, chosen_by={"class" if options.limit_class else "engine": name}
    )
