"""The usual names of a trace's columns, from the table of quantities, and the words that may stand beside them."""

from enum import Enum, auto
from typing import NamedTuple

from ....config import quantities
from .numerals import Size

TIME = "time_s"


class Naming(Enum):
    """How surely a heading names its quantity. `quantities.ColumnNames` explains the three."""

    SURE = auto()
    SHORT = auto()
    VAGUE = auto()


class Quantity(NamedTuple):
    unit: str
    size: Size
    sure: str
    short: str = ""
    vague: str = ""


TIME_UNITS = "seconds, secs, sec, ms, millis, milliseconds, секунди, секунды"


def _vocabulary(name: str, described: quantities.Quantity, names: quantities.ColumnNames) -> Quantity:
    """A quantity's own name is always among its headings. `headings` sees to one that holds its unit, as `oil_c`."""
    unlisted = () if "_" in name or name in (*names.sure, *names.short, *names.vague) else (name,)
    lists = ((*names.sure, *unlisted), names.short, names.vague)
    return Quantity(described.unit, Size[described.size.upper()], *(", ".join(each) for each in lists))


QUANTITIES = {
    name: _vocabulary(name, each, each.columns) for name, each in quantities.QUANTITIES.items() if each.columns
}

# Words that may stand in any name, and leave its meaning as it was.
NEUTRAL_WORDS = (
    "the of value reading measured measurement actual current signal sensor meter engine eng mass concentration coeff "
    "coef fast weighted a значення вимірювання измерения поточне текущее фактичне датчик двигуна моторної "
    "концентрація вміст содержание масова массовый"
)
# Words that make a column another thing than the measured quantity, although it has that one's unit.
OTHER_WORDS = (
    "max maximum min minimum peak mean average avg limit target set setpoint demand rated idle fan turbo wheel pump "
    "roller макс мін мінімум мин минимум пік пик середнє среднее межа предел норма задані номінальні номинальные "
    "вентилятора турбіни колеса насоса"
)
