"""The OpenAPI document.

FastAPI describes the requests. It is not given the replies' types, because it would then filter and reorder each reply
by its type, and drop the keys of a procedure that it does not know. A route instead declares that it returns
`Json[SomeType]`. mypy holds the route to that type, and this module turns the same type into the reply's schema.
"""

import ast
import copy
import inspect
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise
from types import GenericAlias
from typing import Any, get_origin, get_type_hints

import structlog
from fastapi import APIRouter, FastAPI
from fastapi.routing import APIRoute
from pydantic import TypeAdapter
from pydantic.json_schema import DefsRef, GenerateJsonSchema
from pydantic_core import core_schema
from typing_extensions import is_typeddict

from ...drivers.settings import Evidence
from ..documents import HeaderJson
from ..metrology.decisions import Rule, Verdict
from ..people.roles import Role
from ..procedures import catalog
from ..procedures.base import Origin
from ..station.verification import State
from ..station.vitals import Health
from .permissions import declared_permissions
from .refusals import Cause
from .replies import FinishedJson, RefusedJson

Schema = dict[str, Any]

_CHOICES = {
    "Verdict": (Verdict, "How a test ended. `measured` had no limit; `invalid` and `aborted` give no result."),
    "Rule": (Rule, "The decision rule, which says how the uncertainty counts against the limit."),
    "Origin": (Origin, "Where the values came from: instruments, another logger's table, or a person's typing."),
    "Evidence": (Evidence, "How well a driver's protocol is known. No level means that it has met a real unit."),
    "Integrity": (State, "What the verification of a recording found."),
    "Health": (Health, "How an instrument is doing. One that is `missing` has a port that will not open."),
    "Cause": (Cause, "Why a request was refused."),
}
_BEARER = {
    "type": "http",
    "scheme": "bearer",
    "description": "Send a token from `sootline tokens add`, or the one that `sootline serve` was given, as"
    " `Authorization: Bearer TOKEN`. A service with no token and no users asks for none, and listens only on its own"
    " computer.",
}


def schema_name(name: str) -> str:
    """Drop what only Python needs from a type's name: `CycleJson[NoticeJson]` becomes `Cycle`."""
    return re.sub(r"(Json|Name)(\[.*\])?$", "", name)


def reference(document: type) -> Schema:
    return {"$ref": f"#/components/schemas/{schema_name(document.__name__)}"}


def describe(app: FastAPI, routers: Sequence[tuple[str, APIRouter]], *, token_needed: bool) -> Schema:
    """Make the document of `app`, which has included each of `routers` under the prefix beside it."""
    document = copy.deepcopy(app.openapi())
    replies = list(_json_replies(document, routers))
    of_replies, schemas = _schemas([*(kind for _, kind in replies), RefusedJson, FinishedJson, HeaderJson])
    _add_procedures(schemas)
    for (response, _), schema in zip(replies, of_replies, strict=False):
        response["content"] = {"application/json": {"schema": schema}}
    for name, (choices, description) in _CHOICES.items():
        schemas[name] |= {"enum": [each.value for each in choices], "description": description}
    schemas["Trace"]["description"] = "The readings of each quantity, as pairs of the time in seconds and the value."
    document["components"] = {"schemas": dict(sorted(schemas.items())), "securitySchemes": {"token": _BEARER}}
    _add_roles(document, routers)
    document["security"] = [{"token": []}] if token_needed else [{"token": []}, {}]
    return document


def _add_roles(document: Schema, routers: Sequence[tuple[str, APIRouter]]) -> None:
    """Say which roles may use each route, and declare the refusal of the others."""
    for prefix, route, permission in declared_permissions(routers):
        for method in (route.methods or ()) if route.include_in_schema and permission.roles else ():
            operation = document["paths"][prefix + route.path_format][method.lower()]
            operation["x-roles"] = [each.value for each in permission.roles]
            if len(permission.roles) < len(Role):
                content = {"application/json": {"schema": reference(RefusedJson)}}
                reply = operation["responses"].setdefault("403", {"description": "", "content": content})
                needs = f"It needs one of the roles {', '.join(permission.roles)} (`forbidden`)."
                reply["description"] = f"{reply['description']} {needs}".strip()


def _json_replies(document: Schema, routers: Sequence[tuple[str, APIRouter]]) -> Iterator[tuple[Schema, object]]:
    """Yield the document's entry for each route that returns `Json[SomeType]`, with that type."""
    for prefix, router in routers:
        for route in router.routes:
            if not isinstance(route, APIRoute) or not route.include_in_schema:
                continue
            if kind := getattr(get_type_hints(route.endpoint).get("return"), "holds", None):
                for method in route.methods or ():
                    operation = document["paths"][prefix + route.path_format][method.lower()]
                    yield operation["responses"][str(route.status_code or 200)], kind


def _add_procedures(schemas: dict[str, Schema]) -> None:
    """Say which keys each procedure adds to a result and to a view. A faulty type of another package is left out."""
    of_results: list[Schema] = []
    of_views: list[Schema] = []
    for name, definition in catalog.definitions().items():
        try:
            if definition.result is None:
                continue
            (result,), own = _schemas([definition.result])
            if taken := [key for key, schema in own.items() if schemas.get(key, schema) != schema]:
                raise ValueError(f"another type is called {taken[0]} already")
            cycles = own[schema_name(definition.result.__name__)]["properties"]["cycles"]
        except Exception as error:
            structlog.get_logger().error("result's keys left out of OpenAPI", procedure=name, cause=str(error))
            continue
        schemas |= own
        condition = {"properties": {"procedure": {"const": name}}}
        of_results.append({"if": condition, "then": result})
        of_views.append({"if": condition, "then": {"properties": {"cycles": cycles}}})
    schemas["Result"]["allOf"] = of_results
    schemas["View"]["allOf"] = of_views


def _schemas(kinds: Sequence[object]) -> tuple[list[Schema], dict[str, Schema]]:
    """Return the schema of each type, and the named schemas to which those refer."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".*`ReadOnly` qualifier")  # nothing is validated, so nothing is lost
        every_kind: Any = GenericAlias(tuple, tuple(kinds))
        adapter = TypeAdapter(every_kind)
    whole = adapter.json_schema(ref_template="#/components/schemas/{model}", schema_generator=_Generator)
    return whole["prefixItems"], whole["$defs"]


class _Generator(GenerateJsonSchema):
    def normalize_name(self, name: str) -> DefsRef:
        return DefsRef(super().normalize_name(schema_name(name)))

    def field_title_should_be_set(self, schema: object) -> bool:
        return False

    def typed_dict_schema(self, schema: core_schema.TypedDictSchema) -> Schema:
        described = super().typed_dict_schema(schema)
        described["title"] = schema_name(described["title"])
        for key, text in _key_docstrings(schema["cls"]).items():
            described["properties"][key]["description"] = text
        return described


def _key_docstrings(kind: type) -> dict[str, str]:
    """Read the docstring under each key of a `TypedDict`. pydantic's own reader misses those of inherited keys."""
    found: dict[str, str] = {}
    kind = get_origin(kind) or kind
    for base in getattr(kind, "__orig_bases__", ()):
        if is_typeddict(get_origin(base) or base):
            found |= _key_docstrings(base)
    return found | _docstrings_in(kind.__module__).get(kind.__name__, {})


@cache
def _docstrings_in(module: str) -> dict[str, dict[str, str]]:
    """Return the docstrings of keys, by the name of their class."""
    found: dict[str, dict[str, str]] = {}
    with suppress(OSError, TypeError):  # another package may come without its source
        for node in ast.parse(inspect.getsource(sys.modules[module])).body:
            if isinstance(node, ast.ClassDef):
                for pair in pairwise(node.body):
                    match pair:
                        case ast.AnnAssign(target=ast.Name(key)), ast.Expr(ast.Constant(str(text))):
                            found.setdefault(node.name, {})[key] = inspect.cleandoc(text)
    return found
