"""The terminal during a test: a screen that redraws, or plain lines when output is piped."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.text import Text

from ...config.messages import ENGLISH, catalogue
from ...config.quantities import quantity
from ..documents import CycleJson, ViewJson
from ..procedures import catalog
from ..procedures.definition import Cue, Prompt
from .banner import banner
from .console import as_shown
from .gauge import gauge_lines
from .model import Table
from .procedures import pages_for
from .tables import table_lines
from .wording import ABSENT, Words

_COLOURS = {Cue.GO: "green", Cue.HOLD: "yellow", Cue.STOP: "red"}


@contextmanager
def live_display(console: Console, language: str = ENGLISH) -> Iterator[Callable[[ViewJson], None]]:
    """Yields the function that shows a view."""
    words = Words(language)
    if not console.is_terminal or console.is_dumb_terminal:
        yield _PlainLines(console, words).show
        return
    with Live(console=console, auto_refresh=False, transient=True) as live:
        yield lambda view: live.update(Text("\n", no_wrap=True).join(screen(view, console, words)), refresh=True)


def screen(view: ViewJson, console: Console, words: Words) -> list[Text]:
    """Its lines, never more than the terminal has: the oldest cycles make room."""

    def lines(text: str, style: str = "") -> list[Text]:
        return list(Text(as_shown(text, console), style).wrap(console, console.width))

    countdown = "" if view["countdown_s"] is None else f" {max(1, math.ceil(view['countdown_s']))}"
    shown_as = catalog.definition(view["procedure"]).every_prompt.get(view["state"], Prompt(0))
    colour = _COLOURS.get(shown_as.cue, "cyan" if shown_as.off_pedal else "bold")
    large = banner(words(f"state.{view['state']}") + countdown, console.width)
    top = [Text(), *lines(large, colour), Text(), *lines(_prompt(view, words), "bold")]
    top += [*lines(_values(view, words)), Text()]
    if waiting := view.get("waiting"):
        top += [*lines(words.notice(waiting)), Text()]
    if view["gauge"]:
        advise = not shown_as.off_pedal
        top += [*gauge_lines(view["gauge"], view["live"], console, words, advise=advise), Text()]
    foot = lines(words("terminal.abort"), "dim")
    if view["cycles"]:
        table = pages_for(view["procedure"]).cycles(view["cycles"], words)
        room = console.height - 1 - len(top) - len(foot)
        for first in range(max(0, len(table.rows) - room), len(table.rows)):
            if len(shown := table_lines(Table(table.columns, table.rows[first:]), console)) <= room:
                return top + shown + foot
    return top + foot


def _prompt(view: ViewJson, words: Words) -> str:
    invites_enter = view["confirm"] and view.get("override") != "forbidden"
    return words.notice(view["prompt"]) + (" [Enter]" if invites_enter else "")


def _values(view: ViewJson, words: Words) -> str:
    """A quantity stands after its symbol, unless the message `live.<name>` gives it other words."""
    values = []
    for name in catalog.definition(view["procedure"]).shown:
        if name in view["live"]:
            described, code = quantity(name), f"live.{name}"
            value = words.amount(view["live"][name], described.unit, described.spec)
            values.append(words(code, value=value) if code in catalogue(ENGLISH) else f"{described.symbol} {value}")
    return "    ".join(values) or words("terminal.no_readings")


class _PlainLines:
    """A line for each new prompt, and for each new cycle."""

    def __init__(self, console: Console, words: Words) -> None:
        self._console = console
        self._words = words
        self._prompt: object = None
        self._cycles = 0

    def show(self, view: ViewJson) -> None:
        words = self._words
        lines = [self._cycle(view["procedure"], cycle) for cycle in view["cycles"][self._cycles :]]
        if lines and (waiting := view.get("waiting")):
            lines.append(words.notice(waiting))
        if (prompt := (view["state"], view["prompt"])) != self._prompt:
            lines.append(f"{words('state.' + view['state'])}: {_prompt(view, words)}")
        self._prompt, self._cycles = prompt, len(view["cycles"])
        for line in lines:
            stamped = f"{words.amount(view['time_s'], 's', '6.1f')}  {line}"
            self._console.print(Text(as_shown(stamped, self._console)), soft_wrap=True)

    def _cycle(self, procedure: str, cycle: CycleJson) -> str:
        """As in `Cycle 3, valid: K 1.520 m⁻¹; Top speed 3493 rpm.`"""
        table = pages_for(procedure).cycles([cycle], self._words)
        counted, *columns = table.columns[:-1]
        number, *cells, status = table.rows[0].cells
        values = []
        for column, cell in zip(columns, cells, strict=True):
            name, _, unit = column.heading.partition(", ")
            if cell != ABSENT and not column.optional:
                values.append(f"{name} {cell} {unit}".rstrip())
        measured = f": {'; '.join(values)}" if values else ""
        return f"{counted.heading} {number}, {status}{measured}. {table.rows[0].remark}".rstrip()
