"""What a procedure knows of an instrument: its certificate and its abilities, but not its port."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from pydantic import ConfigDict, Field, NonNegativeFloat, PositiveFloat, ValidationError, model_validator
from pydantic_core import InitErrorDetails

from ...config.schema import Section
from ...drivers.protocol import Job
from ...drivers.readings import Status
from ..metrology.inputs import Component
from ..metrology.opacity import STANDARD_PATH_M
from ..metrology.specs import ComponentSpec

# The statuses that void a smoke cycle or a noise run, each with the code of its fault.
TROUBLE = {Status.WARMING: "meter_warming", Status.FAULT: "instrument_fault", Status.OUT_OF_RANGE: "impossible_value"}


class Certified(ComponentSpec):
    """A certificate's line for one quantity. `correction` is added to the readings."""

    correction: float = 0.0
    components: list[ComponentSpec] = []  # further terms: reading a scale, a calibration gas

    def components_at(self, reading: float, source: str) -> tuple[Component, ...]:
        """The line itself, and then its further terms."""
        return tuple(spec.component(reading, source) for spec in (self, *self.components))


class Calibration(Section):
    """Every key but these two names a quantity."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Certified]

    certificate: str | None = None
    valid_until: date | None = None

    @model_validator(mode="before")
    @classmethod
    def _others_are_quantities(cls, data: Any) -> Any:
        for key, value in data.items() if isinstance(data, dict) else ():
            if key not in cls.model_fields and not isinstance(value, dict):
                if isinstance(value, float):
                    example = f"{{expanded: {value:g}, coverage_factor: 2}}"
                    raise ValueError(
                        f"`{key}` is a bare number. Say what it is under its quantity, as in `k: {example}`."
                    )
                unknown = InitErrorDetails(type="extra_forbidden", loc=(key,), input=value)
                raise ValidationError.from_exception_data(cls.__name__, [unknown])
        return data

    @property
    def quantities(self) -> dict[str, Certified]:
        return self.__pydantic_extra__


class Facts(Section):
    """The keys of an instrument, in a station file or a driver's profile, that are about measuring."""

    serial_number: str | None = None
    calibration: Calibration = Calibration()
    resolution: dict[str, NonNegativeFloat] = {}  # by quantity
    range: dict[str, PositiveFloat] = {}  # the top of the range, by quantity
    path_length_m: float | None = Field(None, gt=0, le=5)
    path_length_uncertainty: ComponentSpec | None = None  # in metres
    filter: Literal["first-order", "bessel"] | None = None  # for a smoke meter that sends raw values
    physical_response_s: NonNegativeFloat = (
        0.15  # the meter's own, which the Bessel filter makes up to the prescribed one
    )
    electrical_response_s: NonNegativeFloat = 0.05
    response_s: PositiveFloat | None = None  # in all, of a smoke meter that does its own filtering
    response_tolerance_s: float | None = Field(None, gt=0, lt=1)  # of the prescribed response
    held_peak: bool = True  # use the maximum that the meter holds, if it can
    meter_class: Literal[1, 2] | None = None  # a sound level meter's, by IEC 61672
    other_oil_scale: PositiveFloat | None = None  # where sources disagree: the one that the driver does not take

    @property
    def path_m(self) -> float:
        """The path that N is taken over: the meter's own, or the standard one if it states none."""
        return self.path_length_m or STANDARD_PATH_M


@dataclass(frozen=True)
class Meter:
    name: str = ""
    facts: Facts = field(default_factory=Facts)
    quantities: frozenset[str] = frozenset()  # empty, like `jobs`, unless it is being polled
    jobs: frozenset[Job] = frozenset()
    driver: str | None = None  # None for one that the station file only describes

    @property
    def polled(self) -> bool:
        return bool(self.quantities)
