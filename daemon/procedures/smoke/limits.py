"""The limit that applies to a vehicle in a smoke test."""

from ....config.documents import suggest
from ....config.notices import InputError
from ..base import Setup
from ..chosen_limits import chosen_limit, classes_of
from ..conformity import Limit
from ..limits import class_named
from .profile import SmokeProfile


def limit_for(setup: Setup[SmokeProfile]) -> Limit | None:
    """The given limit comes first, then the registered value, the class, the vehicle's facts and its engine."""
    return chosen_limit(setup, class_limit(setup))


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
