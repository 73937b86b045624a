"""Conversions between smoke scales, and between optical paths.

K and N convert exactly, and Hartridge units are N at 0.43 m. The Bosch number and the soot concentration are
empirical. Each method links some of the scales, and the table supplies the Bosch number where a method does not.
The formulas are those collected by Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022).
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from .errors import Caveat, MetrologyError
from .formulas import parse
from .opacity import STANDARD_PATH_M
from .smoke_table import BOSCH_NUMBER, OPACITY_PERCENT, SOOT_MG_M3


class Scale(StrEnum):
    K = "k"
    N = "n"
    HARTRIDGE = "hartridge"
    BOSCH = "bosch"
    SOOT = "soot"


class Method(StrEnum):
    TABLE = "table"
    POLYNOMIAL = "polynomial"
    MIRA = "mira"
    MUNTEAN = "muntean"
    ALKIDAS = "alkidas"


SYMBOLS = {Scale.K: "K", Scale.N: "N", Scale.HARTRIDGE: "Hartridge", Scale.BOSCH: "Bosch", Scale.SOOT: "soot"}
UNITS = {Scale.K: "1/m", Scale.N: "%", Scale.HARTRIDGE: "HSU", Scale.BOSCH: "BSU", Scale.SOOT: "mg/m³"}

_ENDS = {Scale.N: 100.0, Scale.HARTRIDGE: 100.0, Scale.BOSCH: 10.0}
_TABLE_TOPS = {Scale.HARTRIDGE: OPACITY_PERCENT[-1], Scale.BOSCH: BOSCH_NUMBER[-1], Scale.SOOT: SOOT_MG_M3[-1]}


class _Link(NamedTuple):
    source: Scale
    target: Scale
    method: Method | None  # None if it is exact
    formula: str  # of x, and of the path L
    inverted: bool = False  # the formula leads from the target to the source, and is solved for x


def _both_ways(a: Scale, b: Scale, method: Method | None, there: str, back: str | None) -> tuple[_Link, _Link]:
    return _Link(a, b, method, there), _Link(b, a, method, back or there, inverted=back is None)


_BEER_LAMBERT = "100 * (1 - exp(-x * L))", "-log(1 - x / 100) / L"
_LINKS = (
    *_both_ways(Scale.HARTRIDGE, Scale.BOSCH, Method.POLYNOMIAL,
                "7.562e-6 * x**3 - 1.301e-3 * x**2 + 0.1242 * x",
                "-0.1169 * x**4 + 1.219 * x**3 - 2.471 * x**2 + 10.82 * x"),
    *_both_ways(Scale.HARTRIDGE, Scale.SOOT, Method.POLYNOMIAL,
                "1.954e-5 * x**4 - 2.351e-3 * x**3 + 0.1333 * x**2 + 2.074 * x",
                "-1.932e-10 * x**4 + 4.381e-7 * x**3 - 4.350e-4 * x**2 + 0.2773 * x"),
    *_both_ways(Scale.K, Scale.SOOT, Method.MIRA, "1000 * x / 6.82", "6.82 * x / 1000"),
    *_both_ways(Scale.BOSCH, Scale.SOOT, Method.MUNTEAN, "(-184 * x - 727.5) * log10(1 - x / 10)", None),
    *_both_ways(Scale.BOSCH, Scale.SOOT, Method.ALKIDAS,
                "565 * log(10 / (10 - x))**1.206", "10 * (1 - exp(-(x / 565)**(1 / 1.206)))"),
    *_both_ways(Scale.HARTRIDGE, Scale.BOSCH, Method.TABLE, "bosch_from_n(x)", "n_from_bosch(x)"),
    *_both_ways(Scale.HARTRIDGE, Scale.SOOT, Method.TABLE, "soot_from_n(x)", "n_from_soot(x)"),
    *_both_ways(Scale.K, Scale.HARTRIDGE, None, *_BEER_LAMBERT),
    *_both_ways(Scale.K, Scale.N, None, *_BEER_LAMBERT),
)  # fmt: skip


@dataclass(frozen=True)
class Conversion:
    value: float
    scale: Scale
    path_length_m: float | None  # of an opacity
    sensitivity: float  # to the value given; NaN where there is none
    methods: tuple[Method, ...]  # none if the conversion is exact
    caveats: tuple[Caveat, ...]

    def uncertainty(self, given: float) -> float:
        """The uncertainty of the value given, standard or expanded, carried through to first order."""
        if not 0 <= given < math.inf:
            raise MetrologyError("an uncertainty must be finite and not negative.")
        if not math.isfinite(carried := given and abs(self.sensitivity) * given):
            raise MetrologyError("the conversion has no finite slope at this value, so it carries no uncertainty.")
        return carried


def convert(
    value: float,
    source: Scale | str,
    target: Scale | str,
    method: Method | str = Method.TABLE,
    path_length_m: float = STANDARD_PATH_M,
    to_path_length_m: float | None = None,
) -> Conversion:
    """N is at `path_length_m`; the result's N is at `to_path_length_m`, if that is given."""
    try:
        source, target, method = Scale(source), Scale(target), Method(method)
    except ValueError as error:
        raise MetrologyError(f"{error}. Scales: {', '.join(Scale)}. Methods: {', '.join(Method)}.") from None
    paths = {"from": path_length_m, "to": path_length_m if to_path_length_m is None else to_path_length_m}
    if not all(0 < each <= 10 for each in paths.values()):
        raise MetrologyError("a path length is in metres, above 0 and up to 10, as 0.43 is.")
    if to_path_length_m is not None and target is not Scale.N:
        raise MetrologyError(f"only opacity depends on the path, so a result in {target} has no path length.")
    end = _ENDS.get(source, math.inf)
    if not 0 <= value < end:
        reach = f"from 0 up to, but not including, {end:g}" if source in _ENDS else "finite and not negative"
        raise MetrologyError(f"{SYMBOLS[source]} = {value:g} is off its scale, whose values are {reach}.")

    start, goal = (
        Scale.HARTRIDGE if scale is Scale.N and path == STANDARD_PATH_M else scale
        for scale, path in ((source, paths["from"]), (target, paths["to"]))
    )
    if start is goal is Scale.N and paths["from"] != paths["to"]:
        links = _route(start, Scale.K, method) + _route(Scale.K, goal, method)
    else:
        links = _route(start, goal, method)
    sensitivity = 1.0
    for link in links:
        path = paths["from"] if link.source is Scale.N else paths["to"] if link.target is Scale.N else STANDARD_PATH_M
        value, slope = _follow(link, value, path)
        sensitivity *= slope
    methods = tuple(dict.fromkeys(link.method for link in links if link.method))
    caveats = [Caveat("conversion_empirical", {})] if methods else []
    if methods and method not in methods:
        caveats.append(Caveat("conversion_method_unused", {"method": method.value}))
    if Method.ALKIDAS in methods:
        caveats.append(Caveat("conversion_unverified", {"method": method.value}))
    return Conversion(
        value + 0.0, target, paths["to"] if target is Scale.N else None, sensitivity, methods, tuple(caveats)
    )


def _route(source: Scale, target: Scale, method: Method) -> list[_Link]:
    """The table fills in only where the method has no way of its own: it gives no soot beside another method."""
    usable = [
        link
        for link in _LINKS
        if link.method in (None, method)
        or (link.method is Method.TABLE and method is not Method.POLYNOMIAL and Scale.SOOT not in link[:2])
    ]
    routes: dict[Scale, list[_Link]] = {source: []}
    while target not in routes:
        link = next(each for each in usable if each.source in routes and each.target not in routes)
        routes[link.target] = [*routes[link.source], link]
    return routes[target]


def _follow(link: _Link, value: float, path_length_m: float) -> tuple[float, float]:
    """The value on the link's target scale, and its slope."""
    top = _TABLE_TOPS[link.source] if link.method in (Method.TABLE, Method.POLYNOMIAL) else math.inf
    if value > top * (1 + 1e-12):
        unit = f"% opacity over {STANDARD_PATH_M} m" if link.source is Scale.HARTRIDGE else UNITS[link.source]
        raise MetrologyError(
            f"{value:.6g} {unit} is above the table of smoke scales, which ends at {top:g} {unit}."
            " An empirical scale is not extrapolated."
        )
    formula = parse(link.formula)
    if not link.inverted:
        result, slopes = formula.evaluate({"x": value, "L": path_length_m})
        return result, slopes["x"]
    low, high = 0.0, _ENDS[link.target] * (1 - 1e-12)
    if value > formula.evaluate({"x": high})[0]:
        raise MetrologyError(
            f"{SYMBOLS[link.source]} = {value:g} is beyond the end of the {SYMBOLS[link.target]} scale."
        )
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if formula.evaluate({"x": middle})[0] < value else (low, middle)
    return low, 1 / formula.evaluate({"x": low})[1]["x"]
