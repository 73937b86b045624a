"""Procedure profiles: shipped by name, or a user's file, which may extend another."""

import json
from collections.abc import Iterator, Mapping
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

from ...config import documents
from ...config.documents import Document
from ...config.notices import InputError
from ..procedures import catalog
from ..procedures.base import Profile
from ..procedures.definition import Definition

_DESCRIPTIONS = ("name", "title", "source", "evidence", "ours", "unverified")


def load_profile(name: str | None, procedure: str | None) -> Profile:
    """Load the named profile, or the procedure's default. With neither, load the default procedure's."""
    default = catalog.definition(procedure or catalog.default_name()).default_profile
    path = documents.find("procedures", name or default, "profile")
    document = _with_ancestors(path, ())
    if "procedure" not in document.data:
        raise document.error((), f"a profile needs `extends`, as in `extends: {default}`, or else `procedure`.")
    profile = restore_profile(Document({"name": path.stem} | document.data, document.places))
    if procedure and profile.procedure != procedure:
        raise InputError(f"profile {profile.name} is for the {profile.procedure} test, not for {procedure}.")
    return profile


def restore_profile(document: Document) -> Profile:
    name = str(document.data.get("procedure"))
    if name not in catalog.definitions():
        choices = f"`procedure` must be one of: {', '.join(catalog.names())}. If another package adds it, install that."
        raise document.error(("procedure",), catalog.problems().get(name, choices))
    definition = catalog.definition(name)
    return _with_every_guard(document, definition).validate(definition.profile, also_valid=["extends"])


def _with_every_guard(document: Document, definition: Definition) -> Document:
    """A guard that the profile lacks, or sets to null, is as the procedure's default profile has it."""
    data = deepcopy(document.data)
    for dotted in definition.profile.RETIRED:
        section, key = _section_and_key(data, dotted)
        section.pop(key, None)
    if isinstance(departures := data.get("departures"), list):  # a switch that has no effect is no departure
        switches = (*definition.profile.RETIRED, *(f"{dotted}: null" for dotted in definition.profile.GUARDS))
        data["departures"] = [each for each in departures if not str(each).startswith(switches)]
    for dotted in definition.profile.GUARDS:
        section, key = _section_and_key(data, dotted)
        shipped = _section_and_key(_shipped(definition.default_profile), dotted)[0][key]
        if section.get(key) is None:
            section[key] = shipped
            ours = data.setdefault("ours", [])
            if isinstance(ours, list) and dotted not in ours and dotted.partition(".")[0] not in ours:
                ours.append(dotted)
        elif isinstance(shipped, dict) and isinstance(section[key], dict):
            section[key] = Document(section[key]).over(Document(shipped)).data
    return Document(data, document.places)


def _section_and_key(data: dict[str, Any], dotted: str) -> tuple[dict[str, Any], str]:
    """Find the mapping that holds a dotted key, or else return an empty one: validation will name the mistake."""
    *sections, key = dotted.split(".")
    for name in sections:
        data = inner if isinstance(inner := data.get(name), dict) else {}
    return data, key


@cache
def _shipped(name: str) -> dict[str, Any]:
    return _with_ancestors(documents.find("procedures", name, "profile"), ()).data


def _with_ancestors(path: Path, children: tuple[Path, ...]) -> Document:
    document = _with_models(documents.load(path), path.parent)
    if "extends" not in document.data:
        return document
    try:
        parent = documents.find("procedures", str(document.data["extends"]), "profile", path.parent)
    except InputError as error:
        raise document.error(("extends",), str(error)) from None
    if parent.resolve() in (lineage := (*children, path.resolve())):
        raise document.error(("extends",), "these profiles extend each other in a circle. Extend a shipped one.")
    base, own = _with_ancestors(parent, lineage).without("name"), document.without("extends")
    if not path.is_relative_to(documents.SHIPPED):
        changed = _changes(own.without(*_DESCRIPTIONS).data, base.data)
        own = Document(own.data | {"departures": [*base.data.get("departures", ()), *changed]}, own.places)
    return own.over(base)


def _changes(own: Mapping[str, Any], base: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in own.items():
        if isinstance(value, dict) and isinstance(base.get(key), dict):
            yield from _changes(value, base[key], f"{prefix}{key}.")
        elif value != base.get(key):
            text = json.dumps(value, ensure_ascii=False)
            yield f"{prefix}{key}: {text}" if len(text) <= 40 else f"{prefix}{key}"


def _with_models(document: Document, beside: Path) -> Document:
    """Replace each name under `models` by that model's outputs, so that a recording holds the formulas."""
    if not isinstance(document.data.get("models"), list):
        return document
    models, places = list(document.data["models"]), dict(document.places)
    for index, name in enumerate(models):
        if isinstance(name, str):
            try:
                model = documents.load(documents.find("models", name, "model", beside))
            except InputError as error:
                raise document.error(("models", index), str(error)) from None
            models[index] = {"outputs": model.data.get("outputs")}
            places |= {("models", index, *keys): place for keys, place in model.places.items()}
    return Document(document.data | {"models": models}, places)
