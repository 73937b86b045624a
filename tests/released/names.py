"""Lists the Python names of the Sootline on the path, and tells which of an earlier list no longer work."""

import ast
import inspect
import pkgutil
from enum import Enum
from pathlib import Path

import sootline

# Besides each `__all__`, the manual offers these to the authors of drivers.
_IN_THE_MANUAL = {
    "sootline.drivers.protocol": ["Job", "Protocol", "Request"],
    "sootline.drivers.readings": ["Reading", "Status"],
    "sootline.drivers.families.binary": ["Binary"],
    "sootline.daemon.metrology.errors": ["MetrologyError"],
}


def offered():
    """Each name that an `__all__` or the manual offers, with its signature if it has one."""
    found = {}
    for module, _ in _modules():
        names = [*getattr(pkgutil.resolve_name(module), "__all__", ()), *_IN_THE_MANUAL.get(module, ())]
        if module.startswith("sootline.drivers.families.") and hasattr(pkgutil.resolve_name(module), "PROTOCOL"):
            names.append(pkgutil.resolve_name(f"{module}:PROTOCOL").__name__)
        found |= _described(module, names)
    return found


def public():
    """Each name with no underscore in front that any module defines, with its signature if it has one."""
    found = {}
    for module, path in _modules():
        found |= _described(module, [name for name in _defined(path) if not name.startswith("_")])
    return found


def broken(names):
    """A sentence for each of `names` that is gone, or that can no longer be called as it was."""
    for name, then in names.items():
        module, _, path = name.partition(":")
        owner, _, member = path.rpartition(".")
        try:
            if owner and then is None and member in _members(pkgutil.resolve_name(f"{module}:{owner}")):
                continue
            now = _signature(pkgutil.resolve_name(name))
        except (ImportError, AttributeError):
            yield f"{name} is gone"
            continue
        if then is not None and (now is None or not _still_fits(then, now)):
            yield f"{name} took ({', '.join(then)}), and takes ({', '.join(now or ())})"


def _modules():
    for folder in ("config", "daemon", "drivers", "simulators"):
        root = Path(pkgutil.resolve_name(f"{sootline.__name__}.{folder}").__file__).parent
        for path in sorted(root.rglob("*.py")):
            parts = ("sootline", folder, *path.relative_to(root).with_suffix("").parts)
            yield ".".join(parts).removesuffix(".__init__"), path


def _defined(path):
    for statement in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield statement.name
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
            yield from (node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name))


def _described(module, names):
    found = {}
    for name in names:
        thing = pkgutil.resolve_name(f"{module}:{name}")
        found[f"{module}:{name}"] = _signature(thing)
        for member in sorted(_members(thing)):
            found[f"{module}:{name}.{member}"] = _signature(getattr(thing, member, None))
    return found


def _members(thing):
    """The methods, properties and declared fields of a class, less those that pydantic adds."""
    ours = [each for each in getattr(thing, "__mro__", ()) if each.__module__.startswith("sootline.")]
    names = {name for each in ours for name in (*vars(each), *inspect.get_annotations(each))}
    return {name for name in names if not name.startswith(("_", "model_"))}


def _signature(thing):
    """The parameters as Python writes them, less their types. A default that is not a plain value is `...`."""
    is_class = inspect.isclass(thing) and not issubclass(thing, Enum)
    if not (is_class or inspect.isroutine(inspect.unwrap(thing) if callable(thing) else None)):
        return None
    if hasattr(thing, "model_rebuild"):
        thing.model_rebuild()  # until a model is first used, it shows no fields
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # an exception with the built-in constructor
        return None
    written = []
    for each in parameters:
        if each.kind is each.KEYWORD_ONLY and not any(word.startswith("*") for word in written):
            written.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        default = repr(each.default) if type(each.default) in (bool, int, float, str, type(None)) else "..."
        written.append(stars + each.name + ("" if each.default is each.empty else f"={default}"))
    return written


def _still_fits(then, now):
    """Whether every call that fitted `then` fits `now`, and means the same."""

    def by_position(parameters):
        stop = next((at for at, word in enumerate(parameters) if word.startswith("*")), None)
        return [word.partition("=")[0] for word in parameters[:stop]]

    def needed(parameters):
        return {word for word in parameters if "=" not in word and not word.startswith("*")}

    accepted = {"*", *now, *(word.partition("=")[0] for word in now)}
    in_order = by_position(now)[: len(by_position(then))] == by_position(then)
    return in_order and set(then) <= accepted and needed(now) <= needed(then)
