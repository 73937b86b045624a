"""A Monte Carlo check in the terminal: the histogram, with the intervals drawn under it on the same axis."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from rich.console import Console
from rich.text import Text

from .console import printable

_HEIGHT = 6
_BLOCKS = " ▁▂▃▄▅▆▇█"
_PLAIN_BLOCKS = "  ..::###"
_INTERVALS = {"interval": "symmetric", "shortest_interval": "shortest", "first_order_interval": "first order"}


def print_monte_carlo(console: Console, check: Mapping[str, Any]) -> None:
    def line(text: str, style: str = "") -> None:
        console.print(Text(printable(text), style), soft_wrap=True)

    low, high = check["interval"]
    digits = _digits(low, high)
    figures = [f"{name} {check[name]:.{digits}g}" for name in ("mean", "median") if check[name] is not None]
    if check["standard_uncertainty"] is not None:
        figures.append(f"u = {check['standard_uncertainty']:.3g}")
    line(f"\nMonte Carlo, {check['trials']:,} trials, seed {check['seed']}: {', '.join(figures)}")
    edges, counts = check["histogram"]["edges"], check["histogram"]["counts"]
    if len(counts) > 1 and console.width > len(counts) + 14:
        plain = console.options.ascii_only
        for bars in _bars(counts, _PLAIN_BLOCKS if plain else _BLOCKS):
            line(bars.rstrip(), "cyan")
        left, right = f"{edges[0]:.{digits}g}", f"{edges[-1]:.{digits}g}"
        line(left + right.rjust(len(counts) - len(left)), "dim")
        for key, name in _INTERVALS.items():
            line(f"{_span(check[key], edges, '|-|' if plain else '├─┤')}  {name}", "dim")
    for key, name in _INTERVALS.items():
        label = f"{100 * check['coverage_probability']:g} % interval, {name}:"
        line(f"{label:<31}[{check[key][0]:.{digits}g}, {check[key][1]:.{digits}g}]")
    line(check["statement"]["message"], "green" if check["first_order_holds"] else "yellow")
    for warning in check["warnings"]:
        line(warning["message"], "dim")


def _bars(counts: Sequence[int], blocks: str) -> list[str]:
    steps, tallest = len(blocks) - 1, max(counts) or 1
    heights = [math.ceil(count * _HEIGHT * steps / tallest) for count in counts]
    return [
        "".join(blocks[min(max(height - level * steps, 0), steps)] for height in heights)
        for level in reversed(range(_HEIGHT))
    ]


def _span(interval: Sequence[float], edges: Sequence[float], marks: str) -> str:
    """An end that lies off the axis is an arrow."""
    width = len(edges) - 1
    low, high = (width * (each - edges[0]) / (edges[-1] - edges[0]) for each in interval)
    first, last = (int(min(max(each, 0), width - 1)) for each in (low, high))
    opening, closing = "<" if low < 0 else marks[0], ">" if high > width else marks[2]
    span = "|" if first == last else opening + marks[1] * (last - first - 1) + closing
    return (" " * first + span).ljust(width)


def _digits(low: float, high: float) -> int:
    """Enough significant digits to show the interval's width to three."""
    return min(15, 4 + max(0, int(math.log10(max(abs(low), abs(high)) / (high - low))))) if high > low else 12
