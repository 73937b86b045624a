"""YAML files, read so that every value remembers its file and line, and checked against a pydantic model.

Plain scalars are resolved here rather than by YAML 1.1, whose rules change values silently: there `010` is 8,
`1e-3` is text and `no` is false.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from .notices import InputError

SHIPPED = Path(__file__).parent
Loader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

Keys = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]*|0[xX][0-9a-fA-F]+)")
_FLOAT = re.compile(r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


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
        depth = len(keys)
        inner = {path[depth:]: place for path, place in self.places.items() if path[:depth] == keys}
        return Document(data, {(): self.place(keys)} | inner)

    def without(self, *keys: str) -> "Document":
        return Document({key: value for key, value in self.data.items() if key not in keys}, self.places)

    def over(self, base: "Document") -> "Document":
        """This document laid over `base`: mappings merge key by key, anything else replaces."""
        return Document(_merge(base.data, self.data), {**base.places, **self.places})

    def validate(self, model: type[Model], also_valid: Iterable[str] = ()) -> Model:
        """Build `model`, or raise one error that lists the problems. `also_valid` names keys read elsewhere."""
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            problems = error.errors(include_url=False)
            # A misspelt key also shows as a missing one; the misspelling is the cause.
            problems = [each for each in problems if each["type"] == "extra_forbidden"] or problems
            lines = [str(self.error(each["loc"], _explain(each, model, also_valid))) for each in problems[:10]]
            raise InputError("\n".join(dict.fromkeys(lines))) from None


def load(path: Path) -> Document:
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path and its permissions.") from None
    try:
        return parse(raw.decode("utf-8-sig"), str(path))
    except UnicodeDecodeError:
        raise InputError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from None


def parse(text: str, name: str) -> Document:
    try:
        root = yaml.compose(text, Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{name}, line {mark.line + 1}" if mark else name
        problem = getattr(error, "problem", None) or error
        raise InputError(f"{place}: not valid YAML ({problem}). Check the indentation and the brackets.") from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError(f"{name}: expected `key: value` lines.")
    places: dict[Keys, str] = {(): name}
    return Document(_build(root, (), name, places), places)


def shipped_names(folder: str) -> list[str]:
    return sorted(path.stem for path in (SHIPPED / folder).glob("*.yaml"))


def find(folder: str, name: str, noun: str, beside: Path = Path()) -> Path:
    """The shipped file called `name`, or else the user's file of that path."""
    names = shipped_names(folder)
    if name.lower() in names:
        return SHIPPED / folder / f"{name.lower()}.yaml"
    if (beside / name).is_file():
        return beside / name
    raise InputError(f"`{name}` is neither a shipped {noun} nor a file. {suggest(name, names)}")


def suggest(word: str, valid: Iterable[str]) -> str:
    names = sorted(valid)
    nearest = get_close_matches(word.lower(), names, n=1, cutoff=0.5)
    return f"Did you mean `{nearest[0]}`?" if nearest else f"Choose from: {', '.join(names)}."


def _build(node: yaml.Node, keys: Keys, name: str, places: dict[Keys, str]) -> Any:
    if isinstance(node, yaml.ScalarNode):
        return node.value if node.style else _scalar(node.value)
    if isinstance(node, yaml.SequenceNode):
        places.update({(*keys, i): f"{name}, line {item.start_mark.line + 1}" for i, item in enumerate(node.value)})
        return [_build(item, (*keys, i), name, places) for i, item in enumerate(node.value)]
    mapping: dict[str, Any] = {}
    for key_node, value_node in node.value:
        key, place = str(key_node.value), f"{name}, line {key_node.start_mark.line + 1}"
        if key in mapping:
            raise InputError(f"{place}: `{key}` is given twice. Keep one.")
        places[(*keys, key)] = place
        mapping[key] = _build(value_node, (*keys, key), name, places)
    return mapping


def _scalar(text: str) -> Any:
    if _INTEGER.fullmatch(text):
        return int(text, 0)
    if _FLOAT.fullmatch(text):
        return float(text)
    return _WORDS.get(text.lower(), text)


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
        return f"unknown key `{keys[-1]}`. {suggest(str(keys[-1]), valid)}"
    if problem["type"] == "missing":
        return f"`{dotted}` is missing. Add it."
    if problem["type"] == "value_error":
        return f"`{dotted}`: {problem['ctx']['error']}".removeprefix("``: ")
    wanted = problem["msg"].replace("Input should", "should").split(", unable")[0]
    return f"`{dotted}` {wanted[0].lower()}{wanted[1:]}, not {problem['input']!r:.60}."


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
