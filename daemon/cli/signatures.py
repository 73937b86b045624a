"""Options that depend on what is installed. typer reads a command's signature, so they are written into it."""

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
