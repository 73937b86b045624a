"""The limit that applies to a vehicle in a smoke test."""

from ....config.documents import suggest
from ....config.notices import InputError
from ..base import Setup
from ..conformity import Limit
from ..limits import class_named, vehicle_limit
from .profile import SmokeProfile


def limit_for(setup: Setup[SmokeProfile]) -> Limit | None:
    """The maker's plate comes first, then the class, then the kind of engine."""
    of_class = class_limit(setup)
    return vehicle_limit(setup) or of_class


def class_limit(setup: Setup[SmokeProfile]) -> Limit | None:
    options, limits = setup.options, setup.profile.limits or {}
    name = class_named(options.limit_class or options.engine or "", limits)
    if options.limit_class is not None and name is None:
        remedy = suggest(options.limit_class, limits) if limits else "Give the limit with --limit."
        raise InputError(f"profile {setup.profile.name} has no class `{options.limit_class}`. {remedy}")
    limit = limits.get(name or "")
    return None if limit is None or limit.value is None else Limit(limit.value, limit.source, limit.verified)
