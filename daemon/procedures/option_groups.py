"""How options are declared: the base of a procedure's group, the options that several share, and those of any test.

A procedure declares its options as the fields of one class, in the order in which a form should show them:

    class HornOptions(OptionGroup):
        limit: GivenLimit = None
        distance_m: float = Field(7.0, ge=1, le=10, description="From the horn to the microphone.")
"""

import math
import re
from dataclasses import dataclass
from datetime import date
from enum import Enum, StrEnum, auto
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Self, Union, get_args, get_origin

from pydantic import BeforeValidator, Field, PlainValidator, TypeAdapter, WithJsonSchema
from pydantic.fields import FieldInfo

from ...config.dates import possible_dates
from ...config.documents import Document
from ...config.numerals import NUMBER, may_be_thousands, typed_number
from ...config.schema import Section
from ..metrology.decisions import Rule
from ..metrology.trials import MAX_TRIALS, MIN_TRIALS

_OPACITY = re.compile(rf"\s*{NUMBER}\s*%\s*")
_FIRST_YEAR = 1900


class OptionKind(StrEnum):
    """What an option takes. `choices` takes any number of its choices, and `choice` takes one."""

    FLAG = auto()
    INTEGER = auto()
    NUMBER = auto()
    CHOICE = auto()
    CHOICES = auto()
    TEXT = auto()


class Option(NamedTuple):
    """One option, as a command line or a form needs to know it."""

    key: str  # in JSON, and with dashes on the command line
    attribute: str  # in Python
    kind: OptionKind
    choices: tuple[str, ...]
    field: FieldInfo


class OptionGroup(Section):
    """The options of one procedure. Each field is an option on the command line, in the API and in the console."""

    @classmethod
    def described(cls) -> list[Option]:
        return [
            Option(field.alias or name, name, *_kind_and_choices(field.annotation), field)
            for name, field in cls.model_fields.items()
        ]

    @classmethod
    def of(cls, options: Section) -> Self:
        """Take this group's options out of a test's, with its defaults. Raises `InputError` if one is missing."""
        keys = [each.key for each in cls.described()]
        given = {key: value for key, value in given_options(options).items() if key in keys}
        return Document(given, {(key,): flag(key) for key in keys}).validate(cls)


@dataclass(frozen=True)
class InForm:
    """Put in a field's `Annotated`, this changes how the console's form offers the option."""

    recalled: bool = True  # the vehicle's last test fills it in; False for what changes between visits
    choices: tuple[str, ...] = ()  # only these of its choices are offered


@dataclass(frozen=True)
class Overriding:
    """Put in a field's `Annotated`, this marks an option that lifts a check, so that a policy can forbid it."""


class Engine(StrEnum):
    ASPIRATED = "aspirated"
    TURBOCHARGED = "turbocharged"
    SPARK = "spark"


class VehicleCategory(StrEnum):
    """The categories of UN and EU type approval: M carries people, N carries goods, and L is a motorcycle."""

    M1 = "M1"
    M2 = "M2"
    M3 = "M3"
    N1 = "N1"
    N2 = "N2"
    N3 = "N3"
    L = "L"

    @classmethod
    def _missing_(cls, value: object) -> "VehicleCategory | None":
        return cls.__members__.get(str(value).strip().upper())


class Override(StrEnum):
    OIL = "oil"
    CALIBRATION = "calibration"


def _kind_and_choices(annotation: Any) -> tuple[OptionKind, tuple[str, ...]]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, Union, UnionType):
        return _kind_and_choices(next(each for each in arguments if each is not NoneType))
    if origin is list:
        return OptionKind.CHOICES, _kind_and_choices(arguments[0])[1]
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        origin, arguments = Literal, tuple(each.value for each in annotation)
    if origin is Literal:
        annotation = type(arguments[0])
        if annotation is str:
            return OptionKind.CHOICE, arguments
    plain = {bool: OptionKind.FLAG, int: OptionKind.INTEGER, float: OptionKind.NUMBER}
    return plain.get(annotation, OptionKind.TEXT), ()


def flag(key: str) -> str:
    """Spell an option as the command line does."""
    return f"--{key.replace('_', '-')}"


def given_options(options: Section) -> dict[str, Any]:
    """Return the options that depart from their defaults, as a result and a recording hold them."""
    return options.model_dump(mode="json", by_alias=True, exclude_defaults=True)


def refuse_thousands(option: str, text: str) -> None:
    """Refuse a number that may be in thousands: 120,000 km taken for 120 would earn a new engine's wider limit."""
    if option.endswith(("_rpm", "_km", "_nm", "altitude_m", "power_kw")) and may_be_thousands(text, most=math.inf):
        raise ValueError(f"`{text}` may be in thousands. Write it with no mark between them, as in 4000.")


def opacity_percent(text: str) -> float:
    """Read the number in a limit such as `66%` or `66,5 %`."""
    if not (match := _OPACITY.fullmatch(text)):
        raise ValueError(f"`{text:.40}` is not an opacity. Write it as in 66%.")
    if (percent := typed_number(match[1])) >= 100:
        raise ValueError(f"an opacity limit must be under 100 %, and `{text:.40}` is not. Check the maker's plate.")
    return percent


@cache
def _bare_limit() -> TypeAdapter[float]:
    return TypeAdapter(Annotated[float, Field(ge=0, allow_inf_nan=False)])


def _number_or_opacity(value: Any) -> float | str:
    """An opacity stays text, in one spelling: what it is in 1/m depends on the station's meter."""
    if isinstance(value, str) and "%" in value:
        return f"{opacity_percent(value):.6f}".rstrip("0").rstrip(".") + "%"
    if isinstance(value, str) and "," in value and may_be_thousands(value, most=math.inf):
        # Which reading is likely depends on the procedure, so neither is put forward.
        raise ValueError(
            f"`{value}` can be read in two ways. Write a decimal with a point, and thousands with no mark."
        )
    return _bare_limit().validate_python(value)


def _day_of_registration(value: Any) -> Any:
    """Read a date as a registration prints it. A limit changes on a certain day, so a doubtful one is refused."""
    if value is None or isinstance(value, date):
        return value
    text = str(value).strip()
    days = {day for order, day in possible_dates(text).items() if order == "ymd" or not text[:4].isdigit()}
    if len(days) != 1 or not re.search(r"\d{4}", text) or min(days).year < _FIRST_YEAR:
        cause = "may be either of two days" if len(days) > 1 else "is not a whole date, with its year in four digits"
        raise ValueError(f"`{text:.40}` {cause}. Write it as year-month-day: 2008-06-30.")
    return days.pop()


_LIMIT_SCHEMA = {"anyOf": [{"type": "number", "minimum": 0}, {"type": "string", "pattern": f"^{_OPACITY.pattern}$"}]}
_NumberOrOpacity = Annotated[float | str, PlainValidator(_number_or_opacity), WithJsonSchema(_LIMIT_SCHEMA)]

# The options that several procedures take. Each is declared as in `rated_rpm: RatedRpm = None`.
GivenLimit = Annotated[
    _NumberOrOpacity | None,
    Field(description="The vehicle's own limit, in the result's unit, or an opacity as 66%. It comes before all else."),
]
EngineKind = Annotated[Engine | None, Field(description="The kind of engine; it chooses the profile's limit.")]
LimitClass = Annotated[str | None, Field(alias="class", description="The vehicle's class in the profile's limits.")]
RatedRpm = Annotated[float | None, Field(gt=0, description="The engine's rated speed.")]
GovernedRpm = Annotated[float | None, Field(gt=0, description="The highest speed that the engine reaches unloaded.")]
IdleRpm = Annotated[float | None, Field(gt=0, description="The maker's idle speed.")]
OdometerKm = Annotated[float | None, Field(ge=0, description="The odometer's reading."), InForm(recalled=False)]
TargetRpm = Annotated[
    float | None, Field(gt=0, description="The speed that the registration or the maker sets for it.")
]

# The facts by which a profile chooses a limit or a rule; see `vehicle.py`.
FirstRegistered = Annotated[
    date | None,
    BeforeValidator(_day_of_registration),
    Field(description="The day of the vehicle's first registration, as 2008-06-30."),
]
ModelYear = Annotated[int | None, Field(ge=_FIRST_YEAR, description="The engine's model year.")]
PowerKw = Annotated[float | None, Field(ge=2, le=5000, description="The engine's rated power, in kW.")]
Category = Annotated[VehicleCategory | None, Field(description="The vehicle's category. M2, M3, N2 and N3 are heavy.")]
Automatic = Annotated[bool, Field(description="The vehicle has an automatic gearbox.")]
AltitudeM = Annotated[float | None, Field(ge=-500, le=6000, description="The lane's height above the sea.")]
RegisteredValue = Annotated[
    float | None,
    Field(gt=0, description="The figure on the plate or the registration, to which the profile adds its allowance."),
]


def _text(description: str) -> str | None:
    return Field(None, max_length=200, description=description)


class CommonOptions(OptionGroup):
    """The options that every test takes."""

    rule: Rule | None = Field(None, description="The decision rule. Default: the profile's.")
    unattended: bool = Field(False, description="Ask no question, and warn of each check that is skipped.")
    override: list[Override] = Field([], description="Start although this check fails; the result says so.")
    override_by: str | None = _text("The supervisor who allows an override.")
    override_reason: str | None = _text("Why a check is overridden.")
    monte_carlo: bool = Field(False, description="Check each budget by Monte Carlo too.")
    trials: int | None = Field(
        None, ge=MIN_TRIALS, le=MAX_TRIALS, description="Monte Carlo trials. Default: until the result is stable."
    )
    odometer_km: OdometerKm = None
    vehicle: str | None = _text("The vehicle's plate, or any name for it.")
    vin: str | None = _text("The vehicle's identification number.")
    customer: str | None = _text("Who ordered the test.")
    operator: str | None = _text("Who ran the test.")
    ambient_c: float | None = Field(None, ge=-60, le=70, description="The air's temperature.")
    pressure_kpa: float | None = Field(None, ge=50, le=120, description="The air's pressure.")
    humidity_percent: float | None = Field(None, ge=0, le=100, description="The air's relative humidity.")
