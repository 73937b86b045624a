"""The usual names of a trace's columns, in English, Ukrainian and Russian."""

from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from .numerals import Size
from .units import SAME, Scale, conversion, is_unit, splits, squash, stated_unit

TIME = "time_s"


class Naming(Enum):
    SURE = auto()  # it names this quantity, whatever unit follows
    SHORT = auto()  # it does so unless another unit follows, or the values deny it: `N, kW`; `Oil (bar)`
    VAGUE = auto()  # it does so only with the unit: `Smoke (1/m)`, `Smoke (%)`


class Quantity(NamedTuple):
    unit: str
    size: Size
    sure: str
    short: str = ""
    vague: str = ""


_SMOKE = "smoke, smoke level, smoke value, димність, дим, дымность, дым"
QUANTITIES = {
    TIME: Quantity(
        "s",
        Size.ANY,
        "time, timestamp, elapsed, elapsed time, time elapsed, relative time, test time, log time, clock, clock time, "
        "time of day, local time, datetime, date/time, date and time, date & time, date-time, unix time, epoch, "
        "час, дата і час, дата й час, дата та час, дата/час, дата час, мітка часу, час від початку, "
        "время, дата и время, дата/время, дата время, метка времени, время от начала",
        "t, τ, date, дата, seconds, secs, sec, ms, millis, milliseconds, секунди, секунды",
    ),
    "k": Quantity(
        "1/m",
        Size.SMALL,
        "k value, k-value, absorption coefficient, light absorption coefficient, absorption coefficient k, smoke k, "
        "коефіцієнт поглинання, коефіцієнт поглинання світла, показник поглинання, натуральний показник поглинання, "
        "натуральний показник ослаблення, димність k, коэффициент поглощения, коэффициент поглощения света, "
        "натуральный показатель ослабления, показатель поглощения, дымность k",
        "k",
        f"{_SMOKE}, smoke density, absorption, light absorption, opacity, opacity k, поглинання, поглощение",
    ),
    "n": Quantity(
        "%",
        Size.SMALL,
        "smoke opacity, opacity n, smoke n, непрозорість, коефіцієнт ослаблення, коефіцієнт ослаблення світла, "
        "димність n, непрозрачность, коэффициент ослабления, коэффициент ослабления света, дымность n",
        "n, opacity",
        f"{_SMOKE}, hartridge, ослаблення, ослабление",
    ),
    "rpm": Quantity(
        "rpm",
        Size.LARGE,
        "rpm, engine speed, engine rpm, revs, rotational speed, crankshaft speed, оберти, оберти двигуна, "
        "частота обертання, частота обертів, частота обертання двигуна, частота обертання колінчастого вала, "
        "обороты, обороты двигателя, частота вращения, частота вращения двигателя, частота вращения коленчатого вала",
        "speed, tacho, tachometer, об/хв, об/мин",
        "n, ne, engine, revolutions, частота, швидкість, скорость",
    ),
    "oil_c": Quantity(
        "°C",
        Size.SMALL,
        "oil temperature, oil temp, engine oil temperature, engine oil temp, t oil, температура оливи, "
        "температура масла, температура мастила, темп оливи, темп масла, t оливи, t масла",
        "oil, олива, масло, мастило",
    ),
    "coolant_c": Quantity(
        "°C",
        Size.SMALL,
        "coolant temperature, coolant temp, engine coolant temperature, температура охолоджувальної рідини, "
        "температура ор, температура охлаждающей жидкости, температура ож",
        "coolant",
    ),
    "level_db": Quantity(
        "dB",
        Size.SMALL,
        "laf, lpaf, laf dt, sound level, sound pressure level, noise level, рівень звуку, рівень шуму, "
        "уровень звука, уровень шума",
        "spl, la, lpa, dba, db, дба, дб",
        "level, l, lp, noise, sound, рівень, шум, звук, уровень",
    ),
    "mode": Quantity("", Size.SMALL, "mode, mode no, mode number, режим, номер режиму, номер режима", "point, точка"),
    "torque_nm": Quantity(
        "N·m",
        Size.ANY,
        "torque, engine torque, крутний момент, обертовий момент, крутящий момент",
        vague="m, me, mk, мк, м, момент",
    ),
    "fuel_kg_h": Quantity(
        "kg/h",
        Size.ANY,
        "fuel flow, fuel rate, витрата палива, расход топлива",
        vague="fuel, fuel consumption, g fuel, паливо, топливо",
    ),
    "air_kg_h": Quantity(
        "kg/h", Size.ANY, "air flow, витрата повітря, расход воздуха", vague="air, g air, intake air, повітря, воздух"
    ),
    "co_ppm": Quantity("ppm", Size.ANY, "", vague="co"),
    "co_percent": Quantity("%", Size.SMALL, "", vague="co"),
    "hc_ppm": Quantity("ppm", Size.ANY, "", "hc, thc, ch, сн, cnhm"),
    "nox_ppm": Quantity("ppm", Size.ANY, "", "nox"),
    "co2_percent": Quantity("%", Size.SMALL, "", "co2"),
    "o2_percent": Quantity("%", Size.SMALL, "", "o2"),
    "intake_c": Quantity(
        "°C",
        Size.SMALL,
        "intake temperature, intake temp, intake air temperature, температура на впуску, температура на впуске",
        vague="intake, intake air, air temperature, впуск, температура повітря, температура воздуха",
    ),
    "pressure_kpa": Quantity(
        "kPa",
        Size.ANY,
        "barometric pressure, atmospheric pressure, ambient pressure, атмосферний тиск, атмосферное давление",
        vague="pressure, тиск, давление",
    ),
    "humidity_g_kg": Quantity(
        "g/kg", Size.SMALL, "", vague="humidity, absolute humidity, вологість, вологовміст, влажность, влагосодержание"
    ),
}
_NO_CONVERSION = {"co_ppm", "co_percent"}  # the unit tells these two apart


class Meaning(NamedTuple):
    quantity: str
    naming: Naming
    unit: str  # as written; empty if none was
    scale: Scale | None  # None with no unit, or with one that is not this quantity's


def _index() -> dict[str, dict[str, Naming]]:
    index: dict[str, dict[str, Naming]] = {}
    for name, quantity in QUANTITIES.items():
        for naming, spellings in zip(Naming, (quantity.sure, quantity.short, quantity.vague), strict=True):
            for spelling in filter(None, spellings.split(", ")):
                index.setdefault(squash(spelling), {})[name] = naming
    return index


_NAMES = _index()
_OWN_NAMES = {squash(name): name for name in QUANTITIES if "_" in name}
_NAMES_A_UNIT = {"seconds", "secs", "sec", "ms", "millis", "milliseconds", "секунди", "секунды"}


def scale_of(unit: str, quantity: str) -> Scale | None:
    scale = conversion(unit, QUANTITIES[quantity].unit) if unit else None
    return None if scale and quantity in _NO_CONVERSION and scale.factor != 1 else scale


@lru_cache(maxsize=1024)
def meanings(heading: str, unit_below: str = "") -> tuple[Meaning, ...]:
    """The quantities that a heading may stand for, by its words alone."""
    heading = heading.lstrip("#/ ")
    name, stated = stated_unit(heading)
    if own := _OWN_NAMES.get(squash(name)):
        # The name states its unit. Another of the same kind beside it is a contradiction, and not a conversion.
        unit = stated or unit_below
        return (Meaning(own, Naming.SURE, unit, SAME if scale_of(unit, own) in (None, SAME) else None),)
    if heading in QUANTITIES and unit_below.isalpha() and not is_unit(unit_below):
        unit_below = ""  # a description
    if heading.lower() in _NAMES_A_UNIT:
        return (Meaning(TIME, Naming.SHORT, heading, scale_of(heading, TIME)),)
    found: dict[str, Meaning] = {}
    for words, suffix in splits(heading):
        for quantity, naming in _NAMES.get(words, {}).items():
            unit = suffix or unit_below
            if scale := scale_of(unit, quantity):
                found[quantity] = Meaning(quantity, naming, unit, scale)
            elif not suffix or words == squash(name):  # `K max` is another name; `K (max)` may be another unit
                found.setdefault(quantity, Meaning(quantity, naming, stated if suffix else unit_below, None))
    return tuple(found.values())
