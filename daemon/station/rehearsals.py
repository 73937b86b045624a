"""The ports of the simulators that `sootline simulate` is running now.

A station file that points at one of them is simulated, whether or not it says so. Each `simulate` lists its ports in a
file of the user's cache, and holds that file's lock while it runs, so a file that a crash left counts for nothing.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ..records import disk


@contextmanager
def announced(ports: Iterable[str]) -> Iterator[None]:
    """List these ports as simulated. Where the cache cannot be written, only `simulated: true` marks them."""
    path = _folder() / f"{os.getpid()}.ports"
    with ExitStack() as stack:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            stack.callback(_remove, path)
            file = stack.enter_context(path.open("wb"))
            disk.lock(file, patience_s=1.0)
            file.write("\n".join(map(_one_spelling, ports)).encode())
            file.flush()
        yield


def any_is_simulated(ports: Iterable[str]) -> bool:
    wanted = set(map(_one_spelling, ports))
    for path in _folder().glob("*.ports") if wanted else ():
        with suppress(OSError):
            if wanted.intersection(path.read_text(encoding="utf-8", errors="replace").split("\n")):
                if disk.is_locked(path):
                    return True
                _remove(path)
    return False


def _one_spelling(port: str) -> str:
    if "://" in port:
        return port.partition("://")[2].replace("localhost", "127.0.0.1").partition("/")[0].partition("?")[0]
    return os.path.realpath(port) if port.startswith("/") and "\0" not in port else port


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _folder() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("sootline-simulators", appauthor=False)
