"""A needle over a target band, for an operator who holds a speed by foot."""

from collections.abc import Mapping

from rich.console import Console
from rich.text import Text

from ..documents import GaugeJson, number_at
from .console import as_shown
from .wording import Words

_GAUGES = (("rpm", "rpm", "rpm"), ("nm", "torque_nm", "N·m"))  # the gauge's suffix, the live quantity, its unit
_BAND_SHARE = 0.2  # of the scale, which is centred on the band
_WIDEST = 100


def gauge_lines(
    gauge: GaugeJson, live: Mapping[str, float], console: Console, words: Words, *, advise: bool = True
) -> list[Text]:
    """Draw the gauges. Without `advise`, the needle only shows where the speed is."""
    lines = []
    for suffix, quantity, unit in _GAUGES:
        low, high = number_at(gauge, f"low_{suffix}"), number_at(gauge, f"high_{suffix}")
        if low is not None and high is not None:
            value = live.get(quantity)
            state = "no_value" if value is None else "low" if value < low else "high" if value > high else "within"
            colour = "dim" if not advise else "bold green" if state == "within" else "bold yellow"
            caption = words("gauge.band", low=words.number(low, ".0f"), high=words.amount(high, unit, ".0f"))
            if advise:
                caption += f"   {words.amount(value, unit, '.0f')}: {words(f'gauge.{state}')}"
            lines += [_scale(low, high, value, colour, console), Text(as_shown(caption, console), colour)]
    return lines


def _scale(low: float, high: float, value: float | None, colour: str, console: Console) -> Text:
    width = min(console.width, _WIDEST)
    inner = max(1, round(width * _BAND_SHARE))
    outer = max(1, (width - inner) // 2)
    cells = [("─", "dim")] * outer + [("═", "bold green")] * inner + [("─", "dim")] * outer
    if value is not None:
        place = outer + int((value - low) / (high - low or 1) * inner // 1)
        place = min(place, outer + inner - 1) if value <= high else max(place, outer + inner)
        cells[min(len(cells) - 1, max(0, place))] = ("█", colour)
    return Text.assemble(*((as_shown(letter, console), style) for letter, style in cells))
