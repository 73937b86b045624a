"""The options of a test: those of every procedure together, since any of them may be given to any test.

Each procedure declares its own in its definition. `Options` joins the groups that are known without reading the
catalog, so that mypy can check their use. `read_options` also accepts those of every other installed procedure.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import Field, create_model

from ...config.documents import Document
from ...config.notices import Notice
from . import catalog
from .bench import BenchOptions, Stage
from .idle_gas import IdleGasOptions
from .noise import NoiseOptions
from .option_groups import (
    CommonOptions,
    Engine,
    GivenLimit,
    OptionKind,
    Override,
    flag,
    given_options,
    opacity_percent,
    refuse_thousands,
)
from .smoke import SmokeOptions

__all__ = ["Engine", "GivenLimit", "Options", "Override", "Stage", "opacity_percent", "refuse_thousands"]


class Options(CommonOptions, IdleGasOptions, BenchOptions, NoiseOptions, SmokeOptions):
    """A test's options. Another procedure takes its own out of them with `OptionGroup.of`."""


M = TypeVar("M", bound=Options)


def read_options(document: Document, unused: Iterable[str] = ()) -> Options:
    """Validate a test's options. Those named as `unused` are kept, even if no installed procedure declares them."""
    model = with_every_option(Options)
    known = {each.key for each in model.described()}
    gone: dict[str, Any] = {
        f"gone_{index}": (Any, Field(None, alias=key)) for index, key in enumerate(unused) if key not in known
    }
    return document.validate(create_model("Options", __base__=model, **gone) if gone else model)


def with_every_option(model: type[M]) -> type[M]:
    """Extend `Options`, or a model made from it, by the options of every installed procedure."""
    extended: type[M] = _with_every_option(model)
    return extended


def unused_options(procedure: str, options: Options) -> Iterator[Notice]:
    """Warn of the options that were given to this test, but belong to another procedure."""
    taken = {each.key for group in (CommonOptions, catalog.definition(procedure).options) for each in group.described()}
    if unused := sorted(given_options(options).keys() - taken):
        yield Notice("options_not_used", options=[flag(key) for key in unused], procedure=procedure)


@cache
def _with_every_option(model: type[Options]) -> Any:
    """Each added option may be left out here. Its own group knows its default, and whether it is required."""
    added: dict[str, Any] = {}
    for definition in catalog.definitions().values():
        for key, attribute, kind, _, field in definition.options.described():
            if attribute not in model.model_fields:
                checked: Any = Annotated[(field.annotation, None, *field.metadata)]
                described = Field(False if kind is OptionKind.FLAG else None, alias=key, description=field.description)
                added.setdefault(attribute, (bool if kind is OptionKind.FLAG else checked | None, described))
    return create_model(model.__name__, __base__=model, **added) if added else model
