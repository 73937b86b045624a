"""The page at `/docs`: the OpenAPI document, laid out for a reader.

It is plain HTML with one style sheet, so it needs no script and nothing from another host.
"""

import json
import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from markupsafe import Markup, escape

if TYPE_CHECKING:
    from jinja2 import Template

Schema = dict[str, Any]

_BOUNDS = {
    "minimum": "at least {:g}",
    "exclusiveMinimum": "above {:g}",
    "maximum": "at most {:,.0f}",
    "maxLength": "up to {} characters",
    "maxItems": "up to {} items",
}


class Key(NamedTuple):
    name: str
    schema: Schema
    required: bool


class Operation(NamedTuple):
    method: str
    path: str
    details: Schema


def reference_page(document: Schema) -> str:
    operations = [
        Operation(method.upper(), path, details)
        for path, methods in document["paths"].items()
        for method, details in methods.items()
    ]
    groups: dict[str, list[Operation]] = {}
    for operation in operations:
        groups.setdefault(operation.details["tags"][0], []).append(operation)
    first, *others = (each.details["responses"] for each in operations if each.path.startswith("/api/"))
    common = {status: reply for status, reply in first.items() if all(status in each for each in others)}
    return _template().render(document=document, groups=groups, common=common, schemas=_own_keys_only(document))


def _own_keys_only(document: Schema) -> dict[str, Schema]:
    """Return the schemas. One that extends another for a procedure shows only what it adds, and follows that one."""
    schemas: dict[str, Schema] = document["components"]["schemas"]
    shown: dict[str, Schema] = {}
    extending: dict[str, str] = {}
    for name, schema in schemas.items():
        cases = [case for case in schema.get("allOf", ()) if "$ref" in case["then"]]
        procedures = {case["if"]["properties"]["procedure"]["const"]: case["then"] for case in cases}
        shown[name] = schema | {"procedures": procedures}
        extending |= {_name(each): name for each in procedures.values()}
    for name, base in extending.items():
        own = {
            key: each for key, each in shown[name]["properties"].items() if each != schemas[base]["properties"].get(key)
        }
        shown[name] |= {"properties": own, "extends": base}
    return shown


def _keys(schema: Schema) -> list[Key]:
    """List an object's keys, with the required ones first."""
    keys = [Key(name, each, name in schema.get("required", ())) for name, each in schema.get("properties", {}).items()]
    return sorted(keys, key=lambda key: not key.required)


def _name(schema: Schema) -> str:
    return str(schema["$ref"]).rpartition("/")[2]


def _type(schema: Schema) -> Markup:
    """Say what a value may be, with a link to each named schema."""
    if "$ref" in schema:
        return Markup('<a href="#schema-{0}">{0}</a>').format(_name(schema))
    if "anyOf" in schema:
        return Markup(" or ").join(map(_type, schema["anyOf"]))
    if choices := schema.get("enum", [schema["const"]] if "const" in schema else ()):
        return Markup(" ").join(Markup("<code>{}</code>").format(each) for each in choices)
    for key, words in (("items", "list of"), ("additionalProperties", "map of")):
        if isinstance(inner := schema.get(key), dict):
            return Markup("{} ({})" if "anyOf" in inner else "{} {}").format(words, _type(inner))
    return escape("bytes" if "contentMediaType" in schema else schema.get("type", "anything"))


def _bounds(schema: Schema) -> str:
    """Say which values are allowed, and which is the default."""
    parts = [schema, *schema.get("anyOf", ())]
    found = [words.format(part[key]) for part in parts for key, words in _BOUNDS.items() if key in part]
    if schema.get("default") not in (None, []):
        found.append(f"{json.dumps(schema['default'])} by default")
    return ", ".join(found)


def _prose(text: str) -> Markup:
    """Set what stands between backticks as code. The rest stays text."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


@cache
def _template() -> "Template":
    import jinja2  # slow to import

    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"keys": _keys, "type": _type, "bounds": _bounds, "prose": _prose}
    return environment.from_string(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"))
