"""The procedures, by the names that users call them."""

from importlib import import_module

from ...config.documents import suggest
from ...config.notices import InputError
from .base import Definition

NAMES = ("smoke", "noise", "bench", "idle-gas")
CHECKS = ("check-filter",)  # of an instrument, not of a vehicle


def definition(name: str) -> Definition:
    if name not in NAMES + CHECKS:
        raise InputError(f"`{name}` is not a procedure. {suggest(name, NAMES)}")
    found: Definition = import_module(f".{name.replace('-', '_')}", __package__).DEFINITION
    return found
