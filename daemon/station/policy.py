"""The `policy` section of a station file: what every new test at the station must have, and what it must not do."""

from enum import StrEnum, auto

from pydantic import Field

from ...config.schema import Section


class Required(StrEnum):
    """What a test may be required to have. All but `limit` are the options of the same name."""

    VEHICLE = auto()
    OPERATOR = auto()
    LIMIT = auto()
    VIN = auto()
    CUSTOMER = auto()
    ODOMETER_KM = auto()
    AMBIENT_C = auto()
    PRESSURE_KPA = auto()
    HUMIDITY_PERCENT = auto()


class Forbidden(StrEnum):
    TYPED_VALUES = auto()
    TYPED_LIMIT = auto()
    OTHER_PROFILES = auto()
    OVERRIDES = auto()


class CheckInterval(Section):
    every_days: int = Field(ge=1, le=3660)


class Checks(Section):
    """The checks of its instruments that the station must keep up."""

    filter: CheckInterval | None = None


class Policy(Section):
    """The default asks for nothing."""

    profiles: dict[str, str] = {}  # the name of the default profile, by procedure
    require: list[Required] = []
    forbid: list[Forbidden] = []
    checks: Checks = Checks()


def stated_text(given: str | None) -> str | None:
    """Return a text without its outer spaces, or None if it has no letter or digit, as `-` has none."""
    return given.strip() if given and any(each.isalnum() for each in given) else None
