"""The installed packages that add a procedure, and where their data files lie.

Such a package has an entry point in the group `sootline.procedures`. Its folder is laid out like `config/`, with
`procedures/`, `models/`, `messages/` and `quantities.yaml`. Nothing here imports it, so no fault in its code can
reach those who only look for a file.
"""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

ENTRY_POINTS = "sootline.procedures"


class Extension(NamedTuple):
    procedure: str  # the entry point's name
    target: str  # `package`, or `package:NAME`
    folder: Path | None  # None if the package is not to be found


@cache
def extensions() -> tuple[Extension, ...]:
    from importlib.metadata import entry_points  # slow to import

    found = sorted({(each.name, each.value) for each in entry_points(group=ENTRY_POINTS)})
    return tuple(Extension(name, target, _folder_of(target.partition(":")[0].strip())) for name, target in found)


@cache
def release_of(procedure: str) -> str | None:
    """Return the name and the version of the package that adds a procedure, or None if no package does."""
    from importlib.metadata import entry_points

    distributions = (each.dist for each in entry_points(group=ENTRY_POINTS, name=procedure))
    return next((f"{each.name} {each.version}" for each in distributions if each), None)


def added_files(pattern: str) -> Iterator[Path]:
    """Yield the files of every such package that match a pattern, such as `procedures/*.yaml`."""
    for folder in dict.fromkeys(each.folder for each in extensions() if each.folder):
        yield from sorted(folder.glob(pattern))


def _folder_of(module: str) -> Path | None:
    """Find a package's own folder, or the folder of the package that holds a plain module."""
    top, *inner = module.split(".")
    try:
        spec = find_spec(top)  # a dotted name would import its parents
    except (ImportError, ValueError):
        return None
    for location in (spec and spec.submodule_search_locations) or ():
        path = Path(location, *inner)
        if path.is_dir():
            return path
        if path.with_suffix(".py").is_file():
            return path.parent
    return None
