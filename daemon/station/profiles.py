"""Procedure profiles: shipped by name, or a user's file, which may extend another."""

from pathlib import Path

from ...config import documents
from ...config.documents import Document
from ...config.notices import InputError
from ..procedures import catalog
from ..procedures.base import Profile


def load_profile(name: str | None, procedure: str | None) -> Profile:
    """The named profile, or the procedure's default. With neither, the smoke test's."""
    name = name or catalog.definition(procedure or "smoke").default_profile
    path = documents.find("procedures", name, "profile")
    document = _with_ancestors(path, ())
    profile = restore_profile(Document({"name": path.stem, "procedure": procedure} | document.data, document.places))
    if procedure and profile.procedure != procedure:
        catalog.definition(procedure)
        raise InputError(f"profile {profile.name} is for the {profile.procedure} test, not for {procedure}.")
    return profile


def restore_profile(document: Document) -> Profile:
    if document.data.get("procedure") not in catalog.NAMES:
        raise document.error(
            ("procedure",), "a profile needs `extends`, with a shipped profile's name, or `procedure`."
        )
    return document.validate(catalog.definition(document.data["procedure"]).profile, also_valid=["extends"])


def _with_ancestors(path: Path, children: tuple[Path, ...]) -> Document:
    document = documents.load(path)
    if "extends" not in document.data:
        return document
    try:
        parent = documents.find("procedures", str(document.data["extends"]), "profile", path.parent)
    except InputError as error:
        raise document.error(("extends",), str(error)) from None
    if parent.resolve() in (lineage := (*children, path.resolve())):
        raise document.error(("extends",), "these profiles extend each other in a circle. Extend a shipped one.")
    return document.without("extends").over(_with_ancestors(parent, lineage).without("name"))
