"""How a result is written: U to two significant digits, and the value to the same place (GUM 7.2.6)."""

from decimal import ROUND_HALF_UP, Context, Decimal

_UNIT_SYMBOLS = {"1/m": "m⁻¹"}
_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)  # any float, written out


def rounded(value: float, expanded_uncertainty: float) -> tuple[str, str]:
    if expanded_uncertainty == 0:
        whole_digits = _decimal(value).adjusted() + 1  # no U says where to stop, so six digits or the units
        return f"{value + 0.0:.{min(15, max(6, whole_digits))}g}", "0"
    place = _last_place(expanded_uncertainty)
    estimate = _WIDE.quantize(_decimal(value), place)
    return f"{estimate or abs(estimate):f}", f"{_WIDE.quantize(_decimal(expanded_uncertainty), place):f}"


def statement(symbol: str, value: float, expanded_uncertainty: float, unit: str, relation: str = "=") -> str:
    """For example `K = (0.415 ± 0.081) m⁻¹`."""
    estimate, uncertainty = rounded(value, expanded_uncertainty)
    return f"{symbol} {relation} ({estimate} ± {uncertainty}) {unit_symbol(unit)}".rstrip()


def numerical_tolerance(uncertainty: float) -> float:
    """Half a unit in its second significant digit (JCGM 101, 7.9.2)."""
    return uncertainty and float(_last_place(uncertainty)) / 2


def unit_symbol(unit: str) -> str:
    return _UNIT_SYMBOLS.get(unit, unit)


def _last_place(uncertainty: float) -> Decimal:
    two_digits = Context(prec=2, rounding=ROUND_HALF_UP).plus(_decimal(uncertainty))
    return Decimal(1).scaleb(two_digits.adjusted() - 1)


def _decimal(number: float) -> Decimal:
    """Without the binary noise in the last digits, which would tip a half the wrong way."""
    return Decimal(f"{number:.15g}")
