"""From a driver's name to its profile, and from a profile's `family` to the protocol that reads it.

Another package adds a driver with an entry point in the group `sootline.drivers`. It names a module that has
`PROFILE`, the path of a YAML profile, and perhaps `PROTOCOL` and `LINK`, which make the same name a family.
"""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ..config import documents
from ..config.notices import InputError
from . import families
from .links import Link
from .protocol import AnyProtocol

ENTRY_POINTS = "sootline.drivers"


def driver_names() -> list[str]:
    """List the shipped drivers, and those of other packages."""
    return sorted({*documents.shipped_names("instruments"), *_added()})


def profile_path(driver: str, beside: Path = Path()) -> Path:
    """Find a shipped profile, or else the user's file of that path, or else another package's profile."""
    try:
        return documents.find("instruments", driver, "driver", beside)
    except InputError:
        if driver not in _added():
            hint = documents.suggest(driver, driver_names())
            raise InputError(f"`{driver}` is neither a shipped driver nor a file. {hint}") from None
    return Path(_load_added(driver, "PROFILE").PROFILE)


def protocol_class(family: str) -> type[AnyProtocol]:
    protocol: type[AnyProtocol] = _family(family).PROTOCOL
    return protocol


def link_class(family: str) -> type[Link]:
    """Return a family's own `LINK`, if its bytes do not travel over a plain port, or else the usual one."""
    link: type[Link] = getattr(_family(family), "LINK", Link)
    return link


@cache
def _family(name: str) -> ModuleType:
    known = [module.name for module in pkgutil.iter_modules(families.__path__)]
    if name in known:
        return import_module(f"{families.__name__}.{name}")
    if name not in _added():
        raise InputError(f"unknown family `{name}`. {documents.suggest(name, known)}")
    return _load_added(name, "PROTOCOL")


def _added() -> dict[str, str]:
    from importlib.metadata import entry_points  # slow to import

    return {each.name: each.module for each in entry_points(group=ENTRY_POINTS)}


def _load_added(name: str, needed: str) -> ModuleType:
    source = _added()[name]
    try:
        module = import_module(source)
        getattr(module, needed)
    except Exception as error:  # another package's fault must not look like ours
        raise InputError(
            f"driver `{name}` cannot be loaded from `{source}` ({error}). Mend or remove its package."
        ) from None
    return module
