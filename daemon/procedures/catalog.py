"""The procedures, by the names that users call them: each package in this folder, and those of other packages.

Another package names its module in the entry point group `sootline.procedures`. It is vetted when it is loaded. One
that fails is left out, and whoever asks for it by name is told why.
"""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path

from ...config.documents import suggest
from ...config.extensions import extensions, release_of
from ...config.notices import InputError
from .definition import TACHOMETER, Check, Definition, Role


def definition(name: str) -> Definition:
    """Find a procedure. Raises `InputError` if there is none of this name, or if its package is at fault."""
    if name in _shipped_names():
        return _shipped(name)
    if name not in definitions():
        raise InputError(problems().get(name) or f"`{name:.100}` is not a procedure. {suggest(name, names())}")
    return definitions()[name]


def definitions() -> Mapping[str, Definition]:
    """Return every procedure that can be used, in the order of their ranks."""
    return _loaded()[0]


def problems() -> Mapping[str, str]:
    """Return what is wrong with each procedure of another package that cannot be used."""
    return _loaded()[1]


def names() -> tuple[str, ...]:
    """Return the names of the tests of a vehicle. The first is the default."""
    return tuple(name for name, each in definitions().items() if not each.checks_instrument)


def checks() -> dict[str, Check]:
    """Return the routine checks of instruments, by the names of their procedures."""
    return {name: each.check for name, each in definitions().items() if each.check}


def default_name() -> str:
    return names()[0]


def package_of(name: str) -> str | None:
    """Return the name and the version of the package that judges a test, or None if Sootline itself does."""
    return None if name in _shipped_names() else release_of(name)


def roles() -> dict[str, Role]:
    """Return the kinds of instrument, by their keys in a station file."""
    first, *others = [role for each in definitions().values() for role in each.roles]
    return {role.name: role for role in (first, TACHOMETER, *others)}


def __getattr__(name: str) -> tuple[str, ...]:
    """`NAMES` and `CHECKS` are worked out when they are asked for, since that imports other packages."""
    if name not in ("NAMES", "CHECKS"):
        raise AttributeError(name)
    return names() if name == "NAMES" else tuple(each for each in definitions() if each not in names())


@cache
def _shipped_names() -> tuple[str, ...]:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return tuple(each.name.replace("_", "-") for each in modules if each.ispkg)


@cache
def _shipped(name: str) -> Definition:
    found: Definition = import_module(f".{name.replace('-', '_')}", __package__).DEFINITION
    return found


@cache
def _loaded() -> tuple[dict[str, Definition], dict[str, str]]:
    """The shipped procedures come first, so that installing a package never changes the default."""
    usable = {name: _shipped(name) for name in sorted(_shipped_names(), key=lambda name: _shipped(name).rank)}
    refused = {}
    for extension in extensions():
        from .vetting import vetted  # most stations have no other package

        try:
            usable[extension.procedure] = vetted(extension, usable)
        except (Exception, SystemExit) as error:  # another package's fault must not look like ours
            cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            refused[extension.procedure] = (
                f"procedure `{extension.procedure}` cannot be loaded from `{extension.target}`: {cause.rstrip('.')}."
                " Every other procedure still works."
            )
    return usable, refused
