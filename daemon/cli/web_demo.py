"""`demo --web`: the console on simulated lanes, opened in the browser."""

import os
import sys
import webbrowser
from typing import NoReturn

import typer

from ...simulators.scene import Casting
from ..records.archive import Archive

_SCREENS = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")


def demo_in_browser(archive: Archive, procedure: str, cast: Casting, speed: float | None) -> NoReturn:
    """The first lane is fitted for `procedure`, as `cast` says. Runs until Ctrl-C."""
    from ..service import server
    from ..service.simulated import demo_lanes
    from ..service.site import Site

    if archive.folder == Archive().folder:
        archive = Archive.for_demo()
    server.serve(Site(archive, demo_lanes(archive, speed, procedure, cast)), server.Listening(port=0), _open)
    raise typer.Exit


def _open(url: str) -> None:
    print(f"The console is at {url}\nCtrl-C stops it.", flush=True)
    # With no screen, `webbrowser` would start a text browser over the log.
    if sys.platform != "linux" or any(os.environ.get(name) for name in _SCREENS):
        webbrowser.open(url)
