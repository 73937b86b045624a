"""The options of a test. The command line and the HTTP API are both made from this one list."""

import math
import re
from enum import StrEnum
from functools import cache
from typing import Annotated, Any

from pydantic import Field, PlainValidator, TypeAdapter, WithJsonSchema

from ...config.numerals import NUMBER, may_be_thousands, typed_number
from ...config.schema import Section
from ..metrology.decisions import Rule
from ..metrology.trials import MAX_TRIALS, MIN_TRIALS

_OPACITY = re.compile(rf"\s*{NUMBER}\s*%\s*")


class Engine(StrEnum):
    ASPIRATED = "aspirated"
    TURBOCHARGED = "turbocharged"
    SPARK = "spark"


class Override(StrEnum):
    OIL = "oil"
    CALIBRATION = "calibration"


class Stage(StrEnum):
    A = "a"
    B = "b"


def refuse_thousands(option: str, text: str) -> None:
    """120,000 km taken for 120 would earn a new engine's wider limit."""
    if option.endswith(("_rpm", "_km", "_nm")) and may_be_thousands(text, most=math.inf):
        raise ValueError(f"`{text}` may be in thousands. Write it with no mark between them, as in 4000.")


def opacity_percent(text: str) -> float:
    """The number in a limit such as `66%` or `66,5 %`."""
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
    return _bare_limit().validate_python(value)


_LIMIT_SCHEMA = {"anyOf": [{"type": "number", "minimum": 0}, {"type": "string", "pattern": f"^{_OPACITY.pattern}$"}]}
GivenLimit = Annotated[float | str, PlainValidator(_number_or_opacity), WithJsonSchema(_LIMIT_SCHEMA)]


def _text(description: str) -> str | None:
    return Field(None, max_length=200, description=description)


class Options(Section):
    limit: GivenLimit | None = Field(
        None,
        description="The limit, as on the maker's plate: 1/m, dB, or an opacity as 66%. It comes before all else.",
    )
    engine: Engine | None = Field(None, description="The kind of engine; it chooses the profile's limit.")
    limit_class: str | None = Field(None, alias="class", description="The vehicle's class in the profile's limits.")
    rule: Rule | None = Field(None, description="The decision rule. Default: the profile's.")
    rated_rpm: float | None = Field(None, gt=0, description="The engine's rated speed.")
    governed_rpm: float | None = Field(None, gt=0, description="The highest speed that the engine reaches unloaded.")
    unattended: bool = Field(False, description="Ask no question, and warn of each check that is skipped.")
    override: list[Override] = Field([], description="Start although this check fails; the result says so.")
    monte_carlo: bool = Field(False, description="Check each budget by Monte Carlo too.")
    trials: int | None = Field(
        None, ge=MIN_TRIALS, le=MAX_TRIALS, description="Monte Carlo trials. Default: until the result is stable."
    )

    positions: int = Field(1, ge=1, le=8, description="Noise: the number of microphone positions.")
    stage: Stage | None = Field(None, description="Bench: the stage whose limits apply.")
    particulates: float | None = Field(None, ge=0, description="Bench: particulate mass from the filters, in g/kWh.")
    idle_rpm: float | None = Field(None, gt=0, description="Bench, idle gas: the maker's idle speed.")
    intermediate_rpm: float | None = Field(None, gt=0, description="Bench: the engine's intermediate speed.")
    max_torque_nm: float | None = Field(None, gt=0, description="Bench: full-load torque at intermediate speed.")
    rated_torque_nm: float | None = Field(None, gt=0, description="Bench: full-load torque at rated speed.")
    displacement_l: float | None = Field(None, gt=0, description="Bench: the engine's swept volume, in litres.")
    raised_rpm: float | None = Field(None, gt=0, description="Idle gas: the maker's raised idle speed.")
    cylinders: int | None = Field(None, ge=1, le=32, description="Idle gas: the number of cylinders.")
    carburettor: bool = Field(False, description="Idle gas: the engine has a carburettor.")
    odometer_km: float | None = Field(None, ge=0, description="The odometer's reading.")

    vehicle: str | None = _text("The vehicle's plate, or any name for it.")
    vin: str | None = _text("The vehicle's identification number.")
    customer: str | None = _text("Who ordered the test.")
    operator: str | None = _text("Who ran the test.")
    ambient_c: float | None = Field(None, ge=-60, le=70, description="The air's temperature.")
    pressure_kpa: float | None = Field(None, ge=50, le=120, description="The air's pressure.")
    humidity_percent: float | None = Field(None, ge=0, le=100, description="The air's relative humidity.")
