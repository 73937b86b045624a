"""The shape of a bench profile. The numbers and their sources are in `config/procedures/`."""

import math
import re
from enum import StrEnum, auto
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, NonNegativeFloat, PositiveFloat, model_validator

from ....config.schema import Section
from ...metrology.formulas import parse
from ...metrology.grammar import NAME
from ...metrology.input_specs import InputSpec
from ...metrology.model_specs import OutputSpec
from ..base import Profile
from ..channels import Band
from ..options import Engine, Stage
from ..startup import StartChecks

MOST_POINTS = 500
_MOST_WEIGHTED = 30  # all the modes of a cycle go into one measurement model
_FRACTION = re.compile(r"([0-9]+\.?[0-9]*) */ *([1-9][0-9]*)")


class Speed(StrEnum):
    IDLE = auto()
    INTERMEDIATE = auto()
    RATED = auto()


def _fraction(value: Any) -> Any:
    match = _FRACTION.fullmatch(value) if isinstance(value, str) else None
    return float(match[1]) / int(match[2]) if match else value


def _named_or_rpm(value: Any) -> Any:
    if value not in tuple(Speed) and not (type(value) in (int, float) and value > 0):
        raise ValueError(f"should be a speed in rpm, or one of {', '.join(Speed)}, not {value!r:.60}.")
    return value


def _parses(output: OutputSpec) -> OutputSpec:
    parse(output.model)
    return output


def _a_name(name: str) -> str:
    if not NAME.fullmatch(name):
        raise ValueError("a name is letters, digits and `_`, and starts with a letter. Rename it.")
    return name


def _has_value(constant: InputSpec) -> InputSpec:
    if not constant.has_value:
        raise ValueError("a constant needs a `value`.")
    return constant


Name = Annotated[str, AfterValidator(_a_name)]


class PointSpec(Section):
    speed: Annotated[Speed | float, BeforeValidator(_named_or_rpm)]
    load_percent: float | None = Field(None, ge=0, le=100)  # of the full-load torque at this speed
    torque_nm: float | None = None
    weight: Annotated[NonNegativeFloat | None, BeforeValidator(_fraction)] = None

    @model_validator(mode="after")
    def _has_one_load(self) -> Self:
        given = (self.load_percent is not None) + (self.torque_nm is not None)
        if given > 1 or (not given and self.speed is not Speed.IDLE):
            raise ValueError("give either `load_percent` or `torque_nm`.")
        if self.speed is Speed.IDLE and self.load_percent:
            raise ValueError("idle has no load. Remove `load_percent`.")
        if not isinstance(self.speed, Speed) and self.load_percent not in (None, 0, 100):
            raise ValueError("full-load torque is known only at intermediate and rated speed. Give `torque_nm`.")
        return self


class Tolerance(Section):
    rpm: PositiveFloat
    torque_percent: PositiveFloat


class Timing(Section):
    lasts_s: NonNegativeFloat
    hold_s: PositiveFloat
    average_s: PositiveFloat
    blocks: int = Field(ge=2, le=100)
    smoothing_s: NonNegativeFloat
    gap_over_s: PositiveFloat
    give_up_after_s: PositiveFloat

    @model_validator(mode="after")
    def _times_fit(self) -> Self:
        if self.average_s > self.hold_s:
            raise ValueError("`average_s` cannot exceed `hold_s`.")
        if self.give_up_after_s <= max(self.lasts_s, self.hold_s):
            raise ValueError("`give_up_after_s` must exceed `lasts_s` and `hold_s`.")
        return self


class Formulas(Section):
    outputs: dict[Name, Annotated[OutputSpec, AfterValidator(_parses)]]


class Atmosphere(Section):
    within: tuple[PositiveFloat, PositiveFloat] | None
    exponents: dict[Engine, tuple[float, float]]


class SteadySmoke(Section):
    source: str
    verified: bool = True
    limits: list[tuple[PositiveFloat | None, PositiveFloat]]  # flow up to (None: any), and K

    @model_validator(mode="after")
    def _flows_rise(self) -> Self:
        if any(low >= high for low, high in pairwise(flow or math.inf for flow, _ in self.limits)):
            raise ValueError("write the limits in order of rising flow.")
        return self


class StageLimits(Section):
    co: NonNegativeFloat
    hc: NonNegativeFloat
    nox: NonNegativeFloat
    particulates: NonNegativeFloat | None = None
    source: str
    verified: bool = True


class Doubts(Section):
    nothing_ppm: NonNegativeFloat
    flat_top_from_ppm: NonNegativeFloat
    carbon_found_percent: float = Field(ge=0, le=100)
    u_may_lack: dict[Literal["co", "hc", "nox", "particulates"], Band]


class BenchProfile(Profile):
    GUARDS = ("doubts",)

    checks: StartChecks
    doubts: Doubts
    points: list[PointSpec] = Field(min_length=1, max_length=MOST_POINTS)  # mode 1 comes first
    needs: list[Name]
    tolerance: Tolerance
    timing: Timing
    steady: dict[str, Band]
    models: list[Formulas]
    constants: dict[Name, Annotated[InputSpec, AfterValidator(_has_value)]]
    harm_factors: dict[Literal["co", "hc", "nox", "co2", "particulates"], NonNegativeFloat]
    atmosphere: Atmosphere
    steady_smoke: SteadySmoke
    limits: dict[Stage, StageLimits] = {}

    @property
    def weighted(self) -> bool:
        """The points are the modes of a cycle, which needs all of them."""
        return self.points[0].weight is not None

    @model_validator(mode="after")
    def _weights_fit(self) -> Self:
        if any((point.weight is not None) != self.weighted for point in self.points):
            raise ValueError("`points`: give every point a `weight`, or none.")
        if self.weighted and len(self.points) > _MOST_WEIGHTED:
            raise ValueError(f"`points`: a weighted cycle may have {_MOST_WEIGHTED} modes.")
        if self.weighted and abs((total := math.fsum(point.weight or 0 for point in self.points)) - 1) > 0.005:
            raise ValueError(f"`points`: the weights add up to {total:g}. They should add up to 1.")
        return self
