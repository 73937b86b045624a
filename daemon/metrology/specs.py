"""A component of uncertainty as a certificate or a data sheet states it, and as a user's file gives it."""

import math
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, NonNegativeFloat, PositiveFloat, model_validator

from .inputs import Component

_DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}


class ComponentSpec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    name: str | None = None
    standard: NonNegativeFloat | None = None
    expanded: NonNegativeFloat | None = None
    coverage_factor: PositiveFloat | None = None
    half_width: NonNegativeFloat | None = None
    distribution: Literal["rectangular", "triangular", "arcsine"] | None = None
    resolution: NonNegativeFloat | None = None
    dof: PositiveFloat | None = None

    @model_validator(mode="after")
    def _states_one_thing(self) -> Self:
        if sum(value is not None for value in (self.standard, self.expanded, self.half_width, self.resolution)) != 1:
            raise ValueError("give exactly one of `standard`, `expanded`, `half_width` and `resolution`.")
        if (self.expanded is None) != (self.coverage_factor is None):
            raise ValueError("`expanded` and `coverage_factor` go together; a certificate usually states k = 2.")
        return self

    def component(self, reading: float, source: str) -> Component:
        """The component at `reading`, called `source` unless it has a name of its own."""
        name, dof = self.name or source, self.dof or math.inf
        if self.expanded is not None and self.coverage_factor is not None:
            return Component(name, self.expanded / self.coverage_factor, "normal", dof)
        if self.half_width is not None:
            shape = self.distribution or "rectangular"
            return Component(name, self.half_width / _DIVISORS[shape], shape, dof)
        if self.resolution is not None:
            return Component(name, self.resolution / (2 * math.sqrt(3)), "rectangular", dof)
        return Component(name, self.standard or 0.0, "normal", dof)
