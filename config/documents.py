"""YAML files, read so that every value remembers its file and line, and checked against a pydantic model."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from .decoding import decode
from .extensions import added_files
from .notices import InputError, unreadable
from .syntax import MAX_BYTES, Keys, read_yaml, without_comma

SHIPPED = Path(__file__).parent

Model = TypeVar("Model", bound=BaseModel)


@dataclass(frozen=True)
class Document:
    """A mapping, and where each of its values was written."""

    data: dict[str, Any]
    places: Mapping[Keys, str] = field(default_factory=dict)

    def place(self, keys: Keys = ()) -> str:
        while keys and keys not in self.places:
            keys = keys[:-1]
        return self.places.get(keys, "")

    def error(self, keys: Keys, problem: str) -> InputError:
        return InputError(f"{self.place(keys)}: {problem}".removeprefix(": "))

    def part(self, *keys: str) -> "Document":
        """The mapping under `keys`."""
        data: Any = self.data
        for key in keys:
            data = data[key]
        if not isinstance(data, dict):
            raise self.error(keys, f"`{keys[-1]}` must hold `key: value` lines, indented below it.")
        return Document(data, {path: self.place(keys + path) for path in _paths(data, ())})

    def without(self, *keys: str) -> "Document":
        return Document({key: value for key, value in self.data.items() if key not in keys}, self.places)

    def over(self, base: "Document") -> "Document":
        """This document laid over `base`: mappings merge key by key, anything else replaces."""
        kept = {keys: place for keys, place in base.places.items() if not _replaces(self.data, keys)}
        return Document(_merge(base.data, self.data), kept | dict(self.places))

    def validate(self, model: type[Model], also_valid: Iterable[str] = ()) -> Model:
        """Build `model`, or raise one error that lists the problems. `also_valid` names keys read elsewhere."""
        try:
            built = model.model_validate(self.data)
        except ValidationError as error:
            problems = error.errors(include_url=False)
            # A misspelt key also shows as a missing one; the misspelling is the cause.
            problems = [each for each in problems if each["type"] == "extra_forbidden"] or problems
            lines = [str(self.error(each["loc"], _explain(each, model, also_valid))) for each in problems[:10]]
            raise InputError("\n".join(dict.fromkeys(lines))) from None
        for keys, problem in _coercions(self.data, built, ()):
            raise self.error(keys, f"`{'.'.join(map(str, keys))}` {problem}")
        return built


def load(path: Path) -> Document:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(raw) > MAX_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_BYTES >> 20} MB. Is this a YAML file?")
    return parse(decode(raw, str(path)), str(path))


def parse(text: str, name: str) -> Document:
    return Document(*read_yaml(text, name))


def shipped_names(folder: str) -> list[str]:
    return sorted(path.stem for path in (SHIPPED / folder).glob("*.yaml"))


def installed(folder: str) -> dict[str, Path]:
    """The files of one kind by name: the shipped ones, and then those of packages that add a procedure."""
    files = {name: SHIPPED / folder / f"{name}.yaml" for name in shipped_names(folder)}
    for path in added_files(f"{folder}/*.yaml"):
        files.setdefault(path.stem.lower(), path)
    return files


def find(folder: str, name: str, noun: str, beside: Path = Path()) -> Path:
    """The installed file called `name`, or else the user's file of that path."""
    names = installed(folder)
    if name.lower() in names:
        return names[name.lower()]
    if os.path.isfile(beside / name):  # noqa: PTH113 - Path.is_file raises if the name is too long
        return beside / name
    raise InputError(f"`{name:.200}` is neither a shipped {noun} nor a file. {suggest(name, names)}")


def suggest(word: str, valid: Iterable[str]) -> str:
    names = sorted(valid)
    nearest = get_close_matches(word[:100].lower(), names, n=1, cutoff=0.5)
    return f"Did you mean `{nearest[0]}`?" if nearest else f"Choose from: {', '.join(names)}."


def _children(value: Any) -> Iterable[tuple[Any, Any]]:
    if isinstance(value, Mapping):
        return value.items()
    return enumerate(value) if isinstance(value, list | tuple) else ()


def _paths(value: Any, keys: Keys) -> Iterator[Keys]:
    yield keys
    for key, child in _children(value):
        yield from _paths(child, (*keys, key))


def _coercions(given: Any, built: Any, keys: Keys) -> Iterator[tuple[Keys, str]]:
    """What pydantic lets through: it takes `true` for 1, and a number for a date in seconds since 1970."""
    if isinstance(given, bool) and type(built) in (int, float):
        yield keys, f"should be a number, not {str(given).lower()}."
    elif isinstance(given, int | float) and isinstance(built, date):
        yield keys, f"should be a date, not {given}. Write it as 2027-05-31."
    elif isinstance(given, dict | list):
        parts = dict(built if isinstance(built, BaseModel) else _children(built))
        for key, child in _children(given):
            yield from _coercions(child, parts.get(key), (*keys, key))


def _replaces(top: Any, keys: Keys) -> bool:
    """Whether the value at `keys` lies inside one that `top` replaces whole."""
    for key in keys[:-1]:
        if key not in top:
            return False
        if not isinstance(top := top[key], dict):
            return True
    return False


def _merge(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in top.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merge(base[key], value) if both else value
    return merged


def _explain(problem: ErrorDetails, model: type[BaseModel], also_valid: Iterable[str]) -> str:
    keys = problem["loc"]
    dotted = ".".join(map(str, keys))
    if problem["type"] == "extra_forbidden":
        valid = [*_keys_at(model, keys[:-1]), *(also_valid if len(keys) == 1 else ())]
        return f"unknown key `{keys[-1]!s:.60}`. {suggest(str(keys[-1]), valid)}"
    if problem["type"] == "missing":
        return f"`{dotted}` is missing. Add it."
    if problem["type"] == "value_error":
        return f"`{dotted}`: {problem['ctx']['error']}".removeprefix("``: ")
    given = problem["input"]
    if problem["type"].startswith("date_"):
        return (
            f"`{dotted}`: {given!r:.60} is not a date, or may be either of two. Write it as year-month-day: 2027-05-31."
        )
    if isinstance(given, str) and (meant := without_comma(given)):
        return f"`{dotted}`: {given:.40} has a comma. Write it as in {meant}."
    wanted = problem["msg"].replace("Input should", "should").split(", unable")[0]
    return f"`{dotted}` {wanted[0].lower()}{wanted[1:]}, not {given!r:.60}."


def _keys_at(model: type[BaseModel], keys: Keys) -> list[str]:
    """The keys that `model` allows in the mapping at `keys`."""
    schema = model.model_json_schema()

    def expand(node: Any) -> list[dict[str, Any]]:
        if not isinstance(node, dict):
            return []
        if "$ref" in node:
            return expand(schema["$defs"][node["$ref"].rsplit("/", 1)[1]])
        return [node, *(each for option in node.get("anyOf", ()) for each in expand(option))]

    nodes = expand(schema)
    for key in keys:
        children = [n.get("properties", {}).get(key) or n.get("additionalProperties") or n.get("items") for n in nodes]
        nodes = [each for child in children for each in expand(child)]
    return [name for node in nodes for name in node.get("properties", ())]
