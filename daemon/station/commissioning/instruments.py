"""The drivers as a list, and an instrument made from options in place of a station file."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ....config import documents
from ....config.documents import Document
from ....config.notices import InputError
from ....drivers import registry
from ...procedures import catalog
from ...procedures.definition import TACHOMETER
from ..config import Instrument, build_station

# Many meters read the speed by the way, so a driver is called a tachometer only if it fits no other role.
ROLES = {role.name: set(role.reads) for role in sorted(catalog.roles().values(), key=lambda role: role is TACHOMETER)}
MAPS = ("registers", "channels")  # the keys that tell an open driver which quantities to read


def profile_of(driver: str, beside: Path = Path()) -> dict[str, Any]:
    return documents.load(registry.profile_path(driver, beside)).data


def parse_settings(pairs: Iterable[str]) -> dict[str, Any]:
    """Read each `--set KEY=VALUE`, where dots lead to an inner key and the value is YAML."""
    merged = Document({})
    for pair in pairs:
        path, equals, text = pair.partition("=")
        *outer, key = keys = path.strip().split(".")
        if not equals or not all(each.isidentifier() for each in keys):
            raise InputError(f"--set {pair}: write a key, `=` and a value, as in --set baud=19200.")
        data = parse_value(key, text, f"--set {pair}")
        for each in reversed(outer):
            data = {each: data}
        merged = Document(data).over(merged)
    return merged.data


def parse_value(key: str, text: str, place: str) -> dict[str, Any]:
    try:
        return documents.parse(f"{key}: {text}", place).data
    except InputError as error:
        raise InputError(str(error).replace(f"{place}, line 1", place)) from None


def trial_instrument(driver: str, keys: Mapping[str, Any]) -> Instrument:
    """Build an instrument from `keys`. Where they are silent, take those that its profile offers for a trial."""
    assumed = profile_of(driver).get("probe")
    entry = {"driver": driver, **(assumed if isinstance(assumed, dict) else {}), **keys}
    document = Document({"instruments": {"instrument": entry}})
    return build_station(document).instruments["instrument"]


def describe_driver(driver: str) -> dict[str, Any]:
    """`quantities` is None where the station file decides them, and empty for a template."""
    instrument = trial_instrument(driver, {})
    settings, protocol = instrument.settings, instrument.protocol()
    assert settings is not None
    quantities = None if settings.probe.keys() & MAPS else sorted(protocol.quantities)
    roles = [role for role, needed in ROLES.items() if needed & protocol.quantities][:1]
    if quantities is None:
        roles = [role for role in ROLES if role in settings.title] or list(ROLES)
    return {
        "driver": driver,
        "title": settings.title,
        "family": settings.family,
        "roles": roles,
        "quantities": quantities,
        "baud": settings.baud,
        "evidence": settings.evidence.value,
        "source": settings.source,
    }


def check_role(instrument: Instrument) -> None:
    """A driver of another kind may well answer on its port, and yet give a test nothing to judge."""
    role, needed = instrument.name, ROLES.get(instrument.name)
    gives = instrument.protocol().quantities if instrument.settings else None
    if needed and gives and not needed & gives:
        raise InputError(
            f"{role}: `{instrument.driver}` gives {', '.join(sorted(gives))}, but no {' or '.join(sorted(needed))}. "
            "Name another driver, or add the quantity to its settings; `sootline drivers` lists what each gives."
        )


def describe_drivers() -> tuple[list[dict[str, Any]], list[str]]:
    """Describe every driver, and say what is wrong with each one of another package that would not load."""
    described, problems = [], []
    for driver in registry.driver_names():
        try:
            described.append(describe_driver(driver))
        except InputError as error:
            problems.append(str(error))
    return described, problems
