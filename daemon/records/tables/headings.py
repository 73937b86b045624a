"""What a heading may stand for, by its words alone.

A usual name means its quantity. So, loosely, does one with other endings, in another order, or among further words
that the quantity's names use: `Частота вращения коленвала`, `Intake air mass flow`.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from ....config import quantities
from .units import SAME, Scale, conversion, is_unit, splits, squash, stated_unit, stems
from .vocabulary import NEUTRAL_WORDS, OTHER_WORDS, QUANTITIES, TIME, TIME_UNITS, Naming

_NO_CONVERSION = {"co_ppm", "co_percent"}  # the unit tells these two apart
_MOST_SPACES = 10  # with more it is a sentence
_OWN_NAMES = {squash(name): name for name in QUANTITIES if "_" in name}


class Meaning(NamedTuple):
    quantity: str
    naming: Naming
    unit: str  # as written; empty if none was
    scale: Scale | None  # None with no unit, or with one that is not this quantity's


def scale_of(unit: str, quantity: str) -> Scale | None:
    for spelling, factor in quantities.QUANTITIES[quantity].other_units.items():
        if squash(spelling) == squash(unit):
            return Scale(factor)
    scale = conversion(unit, QUANTITIES[quantity].unit) if unit else None
    return None if scale and quantity in _NO_CONVERSION and scale.factor != 1 else scale


@lru_cache(maxsize=1024)
def meanings(heading: str, unit_below: str = "") -> tuple[Meaning, ...]:
    """The quantities that have this heading among their usual names."""
    heading = heading.lstrip("#/ ")
    name, stated = stated_unit(heading)
    if own := _OWN_NAMES.get(squash(name)):
        # The name states its unit. Another of the same kind beside it is a contradiction, and not a conversion.
        unit = stated or unit_below
        return (Meaning(own, Naming.SURE, unit, SAME if scale_of(unit, own) in (None, SAME) else None),)
    if heading in QUANTITIES and unit_below.isalpha() and not is_unit(unit_below):
        unit_below = ""  # a description
    if heading.lower() in TIME_UNITS.split(", "):
        return (Meaning(TIME, Naming.SHORT, heading, scale_of(heading, TIME)),)
    return _with_units(heading, unit_below, lambda words: _usual_names().get(squash(words), {}))


@lru_cache(maxsize=1024)
def loose_meanings(heading: str, unit_below: str = "") -> tuple[Meaning, ...]:
    """Those that it names loosely, unless it is a usual name."""
    if heading.count(" ") > _MOST_SPACES or meanings(heading, unit_below):
        return ()
    name, stated = stated_unit(heading)
    return _with_units(heading, unit_below, lambda words: {} if stated and words != name else _named_loosely(words))


def has_unit_of(quantity: str, heading: str, unit_below: str) -> bool:
    """Whether the heading holds the quantity's unit, and no word that makes it another thing."""
    name, stated = stated_unit(heading)
    words = name.replace("_", " ").split()
    units = {unit for unit in (unit_below, stated, *words) if scale_of(unit, quantity) == SAME}
    return bool(units) and not stems(" ".join(set(words) - units)) & stems(OTHER_WORDS)


def _with_units(heading: str, unit_below: str, named: Callable[[str], Mapping[str, Naming]]) -> tuple[Meaning, ...]:
    name, stated = stated_unit(heading)
    found: dict[str, Meaning] = {}
    for words, suffix in splits(heading):
        for quantity, naming in named(words).items():
            unit = suffix or unit_below
            if scale := scale_of(unit, quantity):
                found[quantity] = Meaning(quantity, naming, unit, scale)
            elif not suffix or squash(words) == squash(name):  # `K max` is another name; `K (max)` may be a unit
                found.setdefault(quantity, Meaning(quantity, naming, stated if suffix else unit_below, None))
    return tuple(found.values())


def _named_loosely(text: str) -> dict[str, Naming]:
    words, found = stems(text), {}
    for quantity, (names, allowed) in _stems_of_names().items():
        if words <= allowed and (naming := next((naming for name, naming in names if name <= words), None)):
            found[quantity] = naming
    return found


def _spellings(quantity: str) -> Iterator[tuple[str, Naming]]:
    """The surest first."""
    _, _, *lists = QUANTITIES[quantity]
    for naming, spellings in zip(Naming, lists, strict=True):
        yield from ((spelling, naming) for spelling in spellings.split(", ") if spelling)


@cache
def _usual_names() -> dict[str, dict[str, Naming]]:
    index: dict[str, dict[str, Naming]] = {}
    for quantity in QUANTITIES:
        for spelling, naming in _spellings(quantity):
            index.setdefault(squash(spelling), {})[quantity] = naming
    return index


@cache
def _stems_of_names() -> dict[str, tuple[list[tuple[frozenset[str], Naming]], frozenset[str]]]:
    """By quantity: each of its names, and every word that may stand in one."""
    index = {}
    for quantity in QUANTITIES:
        spellings = [each for each in _spellings(quantity) if each[0] not in TIME_UNITS.split(", ")]
        names = [(stems(spelling), naming) for spelling, naming in spellings]
        index[quantity] = names, stems(NEUTRAL_WORDS).union(*(name for name, _ in names))
    return index
