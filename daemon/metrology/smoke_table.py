"""The Bosch number and the soot concentration against opacity at 0.43 m, interpolated monotonically.

The table is that of Kondratenko et al., Technogenic and Ecological Safety 12 (2/2022), with the origin added. The way
back inverts the same curve, so a round trip returns its input. Nothing is extrapolated above the table. Below 0,
where only noise leads, the curve is mirrored.
"""

from functools import cached_property
from typing import Any

# fmt: off
OPACITY_PERCENT = (
    0, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48, 50, 52, 54, 56, 58, 60, 62,
    64, 66, 68, 70, 72, 74, 76, 78, 80, 82, 84, 86, 88, 90,
)
BOSCH_NUMBER = (
    0, 1.10, 1.30, 1.48, 1.67, 1.84, 2.02, 2.18, 2.34, 2.50, 2.64, 2.77, 2.89, 3.02, 3.14, 3.26, 3.37, 3.47, 3.59,
    3.70, 3.80, 3.91, 4.01, 4.12, 4.22, 4.32, 4.42, 4.52, 4.62, 4.72, 4.81, 4.91, 5.01, 5.12, 5.23, 5.34, 5.45,
    5.57, 5.72, 5.87, 6.04, 6.22,
)
SOOT_MG_M3 = (
    0, 33, 42, 52, 62, 71, 81, 91, 101, 111, 122, 133, 144, 156, 168, 181, 193, 206, 220, 234, 248, 264, 281, 299,
    317, 335, 355, 375, 395, 416, 439, 462, 489, 514, 544, 575, 609, 648, 691, 737, 786, 844,
)
# fmt: on

_ROUNDING = 1 + 1e-12
_NEWTON_STEPS = 5


class Curve:
    """Each method takes a number or an array, and gives NaN above the table."""

    def __init__(self, column: tuple[float, ...]) -> None:
        self.column = column

    def value(self, n: Any) -> Any:
        import numpy as np

        return np.sign(n) * self._spline(_within(n, OPACITY_PERCENT[-1]))

    def slope(self, n: Any) -> Any:
        return self._spline(_within(n, OPACITY_PERCENT[-1]), 1)

    def opacity(self, value: Any) -> Any:
        import numpy as np

        size = _within(value, self.column[-1])
        n = np.interp(size, self.column, OPACITY_PERCENT)
        for _ in range(_NEWTON_STEPS):
            n = n - (self._spline(n) - size) / self._spline(n, 1)
        return np.sign(value) * n

    @cached_property
    def _spline(self) -> Any:
        from scipy.interpolate import PchipInterpolator  # slow to import

        return PchipInterpolator(OPACITY_PERCENT, self.column)


def _within(value: Any, top: float) -> Any:
    import numpy as np

    return np.where(np.abs(value) <= top * _ROUNDING, np.minimum(np.abs(value), top), np.nan)


BOSCH = Curve(BOSCH_NUMBER)
SOOT = Curve(SOOT_MG_M3)
