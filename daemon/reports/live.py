"""The terminal during a test: a screen that redraws, or plain lines when output is piped."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.text import Text

from ...config.messages import say
from ...config.notices import Notice
from .banner import banner
from .tables import cycle_cells, cycle_status, cycles_table

View = Mapping[str, Any]

_COLOURS = {"press": "green", "hold": "yellow", "release": "red", "rest": "cyan", "idle": "cyan"}
_LIVE = {
    "k": "K {:.2f} m⁻¹",
    "n": "N {:.1f} %",
    "level_db": "{:.1f} dB(A)",
    "rpm": "{:.0f} rpm",
    "oil_c": "oil {:.0f} °C",
}
_ROWS_ABOVE_CYCLES = 14


@contextmanager
def live_display(console: Console) -> Iterator[Callable[[View], None]]:
    """Yields the function that shows a view."""
    if not console.is_terminal or console.is_dumb_terminal:
        yield _PlainLines(console).show
        return
    with Live(console=console, auto_refresh=False, transient=True) as live:
        yield lambda view: live.update(_screen(view, console), refresh=True)


def _word(view: View) -> str:
    return say(Notice(f"state.{view['state']}"))


def _screen(view: View, console: Console) -> RenderableType:
    countdown = "" if view["countdown_s"] is None else f" {max(1, math.ceil(view['countdown_s']))}"
    values = [form.format(view["live"][name]) for name, form in _LIVE.items() if name in view["live"]]
    cycles = view["cycles"][-max(3, console.height - _ROWS_ABOVE_CYCLES) :]
    return Group(
        Text(),
        Text(banner(_word(view) + countdown, console.width), _COLOURS.get(view["state"], "bold"), no_wrap=True),
        Text(),
        Text(view["prompt"]["message"] + (" [Enter]" if view["confirm"] else ""), "bold"),
        Text("    ".join(values) or "no readings"),
        Text(),
        *([cycles_table(view["procedure"], cycles)] if cycles else []),
        Text("Ctrl-C aborts the test.", "dim"),
    )


class _PlainLines:
    """A line for each new prompt, and for each new cycle."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._state = ""
        self._cycles = 0

    def show(self, view: View) -> None:
        lines = []
        for cycle in view["cycles"][self._cycles :]:
            cells = "; ".join(f"{name}: {cell}" for name, cell in cycle_cells(view["procedure"], cycle).items())
            lines.append(f"Cycle {cycle['number']}: {cells}; {cycle_status(cycle)}")
        if view["state"] != self._state:
            lines.append(f"{_word(view)}: {view['prompt']['message']}" + (" [Enter]" if view["confirm"] else ""))
        self._state, self._cycles = view["state"], len(view["cycles"])
        for line in lines:
            self._console.print(f"{view['time_s']:6.1f} s  {line}", soft_wrap=True)
