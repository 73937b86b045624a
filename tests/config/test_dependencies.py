"""Every package that the source imports is declared, and every declared one is pinned."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from support.system import ROOT

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def names(requirements):
    return {re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", each)[0]).lower() for each in requirements}


def imported_modules():
    for folder in PYPROJECT["tool"]["setuptools"]["package-dir"].values():
        for path in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import):
                    yield from (each.name for each in node.names)
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    yield node.module


def test_every_imported_package_is_declared():
    modules = {name.partition(".")[0] for name in imported_modules()} - sys.stdlib_module_names - {"sootline"}
    providers = packages_distributions()
    imported = names(providers.get(module, [module])[0] for module in modules)
    assert "starlette" in imported
    assert imported - names(PYPROJECT["project"]["dependencies"]) == set()


def test_every_declared_package_is_pinned():
    project = PYPROJECT["project"]
    declared = names(
        each for group in (project["dependencies"], *project["optional-dependencies"].values()) for each in group
    )
    assert declared - names((ROOT / "constraints.txt").read_text(encoding="utf-8").split()) == set()
