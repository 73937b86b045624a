"""Headings and their units: `K, 1/м`, `Time (ms)`, `oil_c`, `t/s`."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

# People type these Cyrillic letters for their Latin twins, and the reverse, as in `°С` and `К`.
_TWINS = str.maketrans("аеёіїкорсхуº˚−–’ʼ", "aeeiikopcxy°°--''")
_FILLER = re.compile(r"[\s_.,:;()\[\]{}^*·⋅\"\ufeff\u200b]+")
_STATED = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\]|,\s*(.+)| / (.+))")
_BOUNDARY = re.compile(r"[\s_]+(?:in\s+)?|/|(?=[%°])")
_MOST_WORDS_IN_A_UNIT = 4
_BETWEEN_WORDS = re.compile(r"[\W_]+|(?<=[a-z]{2})(?=[A-Z])")


def squash(text: str) -> str:
    """What is left of a name or a unit without its case, spaces and punctuation."""
    return _FILLER.sub("", unicodedata.normalize("NFKC", text.translate(_TWINS)).casefold().translate(_TWINS))


def stems(text: str) -> frozenset[str]:
    """Its words, in any order. Of a Cyrillic one the first four letters count, so endings and abbreviations do not."""
    words = filter(None, map(squash, _BETWEEN_WORDS.split(text)))
    return frozenset(word if word.isascii() else word[:4] for word in words)


def stated_unit(heading: str) -> tuple[str, str]:
    """The name, and the unit that brackets, a comma or a slash set apart from it, if any."""
    match = _STATED.fullmatch(heading)
    return (match[1], match[match.lastindex or 0].strip()) if match else (heading, "")


def splits(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to read the heading as a name and then a unit. The unit is squashed."""
    yield heading, ""
    name, unit = stated_unit(heading)
    yield name, squash(unit)
    for boundary in list(_BOUNDARY.finditer(heading))[-_MOST_WORDS_IN_A_UNIT:]:
        yield heading[: boundary.start()], squash(heading[boundary.end() :])


class Scale(NamedTuple):
    factor: float = 1.0
    offset: float = 0.0

    def apply(self, value: float) -> float:
        """Rounded to 14 digits, so that 140 °F is 60 °C and not a hair below."""
        return float(f"{value * self.factor + self.offset:.14g}")


SAME = Scale()


def _kind(*units: tuple[str, float] | tuple[str, float, float]) -> dict[str, Scale]:
    """Each unit is its spellings, then the factor and the offset that lead to the first unit."""
    return {squash(spelling): Scale(*unit[1:]) for unit in units for spelling in unit[0].split()}


_KINDS = (
    _kind(
        ("s sec secs second seconds с сек секунд секунди секунды", 1),
        ("ms msec millis millisecond milliseconds мс мсек мілісекунди миллисекунды", 1e-3),
        ("us µs мкс", 1e-6),
        ("min minutes хв мин", 60),
        ("h hours год ч", 3600),
    ),
    _kind(("1/m m-1 /m per_m 1_m 1/м м-1 /м", 1)),
    _kind(("% percent pct %vol vol% %v/v %об об% hsu", 1), ("ppm ppmv ppm_vol vol_ppm млн-1 ррм", 1e-4)),
    _kind(
        ("rpm 1/min min-1 /min r/min rev/min u/min tr/min об/хв хв-1 1/хв об/мин мин-1 1/мин", 1),
        ("1/s s-1 rps rev/s об/с с-1 1/с", 60),
        ("rad/s рад/с", 9.549296585513721),
    ),
    _kind(
        ("°C C degC degrees_C celsius oC град град_C", 1), ("K kelvin °K", 1, -273.15), ("°F F degF", 5 / 9, -160 / 9)
    ),
    _kind(("dB dBA dB_SPL dB_re_20_µPa дБ дБА", 1)),
    _kind(("Nm N-m Нм", 1), ("kNm кНм", 1e3), ("kgfm кгсм", 9.80665)),
    _kind(
        ("kg/h kg_h kg/hr кг/год кг/ч кг/час", 1),
        ("g/s g_s г/с", 3.6),
        ("kg/s kg_s кг/с", 3600),
        ("g/h г/год г/ч", 1e-3),
    ),
    _kind(
        ("kPa кПа", 1),
        ("Pa Па", 1e-3),
        ("hPa mbar гПа мбар", 0.1),
        ("bar бар", 100),
        ("MPa МПа", 1e3),
        ("mmHg мм_рт_ст", 0.133322387415),
    ),
    _kind(("g/kg g_kg г/кг", 1)),
    _kind(("kW кВт", 1), ("W Вт", 1e-3)),
    _kind(("m м", 1), ("cm см", 1e-2), ("mm мм", 1e-3)),
    _kind(("kg кг", 1), ("g г", 1e-3), ("mg мг", 1e-6)),
)


def is_unit(text: str) -> bool:
    return any(squash(text) in kind for kind in _KINDS)


def conversion(unit: str, to: str) -> Scale | None:
    """None unless the two are the same unit, or known units of one kind."""
    unit, to = squash(unit), squash(to)
    if unit == to:
        return SAME
    for kind in _KINDS:
        if unit in kind and to in kind:
            given, wanted = kind[unit], kind[to]
            return Scale(given.factor / wanted.factor, (given.offset - wanted.offset) / wanted.factor)
    return None
