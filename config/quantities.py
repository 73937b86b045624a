"""The one table of quantities, which screening, the table reader, the reports and the console all read.

It is `quantities.yaml`. A shipped procedure may add to it in `quantities/<name>.yaml`, and another package in a
`quantities.yaml` of its own. That one cannot change a quantity that is there already.
"""

from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, Self

import yaml
from pydantic import Field, PositiveFloat, model_validator

from .documents import SHIPPED, Document
from .extensions import added_files
from .notices import InputError
from .schema import Section

_Loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every command reads the table, and this one is quick


class ColumnNames(Section):
    """The usual headings of a quantity's column in another logger's table."""

    sure: tuple[str, ...] = ()  # these name it whatever unit follows
    short: tuple[str, ...] = ()  # these do unless another unit follows, or the values deny it: `N, kW`; `Oil (bar)`
    vague: tuple[str, ...] = ()  # these do only with the unit: `Smoke (1/m)`, `Smoke (%)`


class Quantity(Section):
    unit: str = ""
    symbol: str = ""
    possible: tuple[float, float] | None = None  # a reading outside it is in another unit, or from a broken sensor
    least_mean: float | None = None  # noise may take one reading as low as `possible` allows, but not a mean
    decimals: int = Field(2, ge=0, le=9)  # of a live value
    grouped: bool = False  # numbers in its unit are written in threes, as 250 000
    least_span: PositiveFloat = 1.0  # of a chart's axis, so that noise does not fill it
    from_zero: bool = True  # a chart's axis starts there
    size: Literal["small", "large", "any"] = "any"  # `1,234` is 1.234 if it is small, and 1234 if it is large
    columns: ColumnNames | None = None  # None: no table is searched for it
    other_units: dict[str, PositiveFloat] = {}  # further spellings in a heading, each with its factor to `unit`

    @property
    def spec(self) -> str:
        """How `format` writes a live value."""
        return f".{self.decimals}f"

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.possible and self.possible[0] >= self.possible[1]:
            raise ValueError("`possible` must give the lowest value, and then the highest.")
        return self


def quantity(name: str) -> Quantity:
    """Look a quantity up. One that a station made up has its name for a symbol, and no unit."""
    return QUANTITIES.get(name) or Quantity(symbol=name)


def check_added(folder: Path) -> None:
    """Raise `InputError` if a package's table is unreadable, or describes a known quantity in another way."""
    for path in folder.glob("quantities.yaml"):
        for name, described in _read(path).items():
            if QUANTITIES.get(name) != described:
                raise InputError(f"{path}: the quantity `{name}` exists already. Use it as it is, or rename yours.")


def _read(path: Path) -> dict[str, Quantity]:
    try:
        data = dict(yaml.load(path.read_text(encoding="utf-8"), _Loader) or {})
    except (OSError, ValueError, TypeError, yaml.YAMLError) as error:
        raise InputError(f"{path}: is not a table of quantities ({' '.join(str(error).split())}).") from None
    document = Document(data, {(name,): f"{path}, `{name}`" for name in data})
    return {name: document.part(name).validate(Quantity) for name in data}


def _table() -> dict[str, Quantity]:
    table: dict[str, Quantity] = {}
    for path in [SHIPPED / "quantities.yaml", *sorted(SHIPPED.glob("quantities/*.yaml"))]:
        table |= _read(path)
    for path in added_files("quantities.yaml"):
        with suppress(InputError):  # `check_added` tells of it, and its procedure is refused
            table |= {name: described for name, described in _read(path).items() if name not in table}
    return table


QUANTITIES = _table()
