"""Options that depend on what is installed. typer reads a command's signature, so they are written into it."""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Any


def add_options(command: Callable[..., None], options: Iterable[tuple[str, Any, Any]], replacing: str) -> None:
    """Show `options`, each a name, an annotation and a default, in the place of one of the command's parameters."""
    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = [each for each in inspect.signature(command).parameters.values() if each.name != replacing]
    parameters += [inspect.Parameter(name, keyword, default=value, annotation=kind) for name, kind, value in options]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in parameters}


def in_order(command: Callable[..., None], names: str) -> Callable[..., None]:
    """Let a program pass these parameters by position, whatever options other packages have added among them."""
    rest = dict(inspect.signature(command).parameters)
    first = [rest.pop(name).replace(kind=inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in names.split()]
    signature = inspect.Signature([*first, *(each.replace(kind=each.KEYWORD_ONLY) for each in rest.values())])

    @functools.wraps(command)
    def wrapper(*values: Any, **named: Any) -> None:
        bound = signature.bind(*values, **named)
        bound.apply_defaults()
        command(**bound.arguments)

    wrapper.__signature__ = signature  # type: ignore[attr-defined]
    return wrapper
