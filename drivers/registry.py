"""From a driver's name to its profile, and from a profile's `family` to the protocol that reads it."""

import pkgutil
from importlib import import_module

from ..config import documents
from ..config.notices import InputError
from . import families
from .links import Link
from .protocol import AnyProtocol


def driver_names() -> list[str]:
    return documents.shipped_names("instruments")


def protocol_class(family: str) -> type[AnyProtocol]:
    known = [module.name for module in pkgutil.iter_modules(families.__path__)]
    if family not in known:
        raise InputError(f"unknown family `{family}`. {documents.suggest(family, known)}")
    protocol: type[AnyProtocol] = import_module(f"{families.__name__}.{family}").PROTOCOL
    return protocol


def link_class(family: str) -> type[Link]:
    """A family whose bytes do not travel over a plain port offers its own `LINK`."""
    link: type[Link] = getattr(import_module(protocol_class(family).__module__), "LINK", Link)
    return link
