"""Procedure profiles: shipped by name, or a user's file, which may extend another."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...config import documents
from ...config.documents import Document
from ...config.notices import InputError
from ..procedures import catalog
from ..procedures.base import Profile

_DESCRIPTIONS = ("name", "title", "source", "ours", "unverified")


def load_profile(name: str | None, procedure: str | None) -> Profile:
    """The named profile, or the procedure's default. With neither, the smoke test's."""
    default = catalog.definition(procedure or "smoke").default_profile
    path = documents.find("procedures", name or default, "profile")
    document = _with_ancestors(path, ())
    if "procedure" not in document.data:
        raise document.error((), f"a profile needs `extends`, as in `extends: {default}`, or else `procedure`.")
    profile = restore_profile(Document({"name": path.stem} | document.data, document.places))
    if procedure and profile.procedure != procedure:
        raise InputError(f"profile {profile.name} is for the {profile.procedure} test, not for {procedure}.")
    return profile


def restore_profile(document: Document) -> Profile:
    if document.data.get("procedure") not in catalog.NAMES + catalog.CHECKS:
        raise document.error(("procedure",), f"`procedure` must be one of: {', '.join(catalog.NAMES)}.")
    return document.validate(catalog.definition(document.data["procedure"]).profile, also_valid=["extends"])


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
    """Each name under `models` gives way to that model's outputs, so that a recording holds the formulas."""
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
