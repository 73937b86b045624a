"""A component of uncertainty as a certificate or a data sheet states it, and as a user's file gives it."""

import math
import re
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PlainValidator,
    PositiveFloat,
    model_validator,
)

from .anova import Anova, Sample, anova
from .characteristics import systematic_divisor
from .coverage import checked_probability, coverage_factor
from .inputs import Component, asymmetric, rectangular, scatter
from .outliers import SIGNIFICANCE, checked_significance

_DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
_OTHER_NAMES = {"uniform": "rectangular", "u-shaped": "arcsine", "trapezoidal": "trapezoid", "gaussian": "normal"}
_LIMIT_FACTOR = 2.8  # 1.96 √2, as ISO 5725 rounds it

_NUMBER = r"([0-9]{1,30}(?:\.[0-9]{0,30})?|\.[0-9]{1,30})"
_PERCENT = re.compile(rf"{_NUMBER} ?%(?: of (?:the )?reading)?")
_CLASS = re.compile(rf"{_NUMBER} ?/ ?{_NUMBER}")

# Each kind: the keys that state it, and the further keys that it takes.
_SHAPE = {"distribution", "beta"}
_KINDS = {
    "standard": ({"standard"}, {"mean_of", *_SHAPE}),
    "expanded": ({"expanded"}, {"coverage_factor", "coverage_probability", *_SHAPE}),
    "error limit": (
        {"half_width", "percent_of_reading", "percent_of_range", "digits", "accuracy_class"},
        {"range", "digit", "divisor", *_SHAPE},
    ),
    "asymmetric bounds": ({"below", "above"}, set()),
    "pareto": ({"pareto"}, set()),
    "resolution": ({"resolution"}, set()),
    "scale division": ({"scale_division"}, set()),
    "precision": ({"repeatability_limit", "reproducibility_limit"}, {"mean_of"}),
    "random error": ({"random_error"}, set()),
    "systematic error": ({"systematic_bounds"}, {"coverage_probability"}),
    "repeatability": ({"readings"}, {"mean_of"}),
    "groups": ({"groups"}, {"significance"}),
}
_KIND_OF = {key: kind for kind, (keys, _) in _KINDS.items() for key in keys}
_FURTHER = {key for _, keys in _KINDS.values() for key in keys}
_NEEDS = {"below": "above", "above": "below", "percent_of_range": "range", "accuracy_class": "range"}
_NEEDS |= {"digits": "digit", "digit": "digits", "systematic_bounds": "coverage_probability"}


def _number_or(pattern: re.Pattern[str], example: str) -> PlainValidator:
    def check(value: Any) -> float | str:
        if isinstance(value, str) and pattern.fullmatch(value):
            return value
        try:
            number = math.nan if isinstance(value, bool) else float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number):
            raise ValueError(f"should be a number with a decimal point, or {example}, not {value!r:.60}.")
        if number < 0:
            raise ValueError(f"cannot be negative, as {number:g} is. Give its size without a sign.")
        return number

    return PlainValidator(check, json_schema_input_type=float | str)


def _usual_name(name: Any) -> Any:
    return _OTHER_NAMES.get(name.lower(), name.lower()) if isinstance(name, str) else name


def _unless_infinite(dof: Any) -> Any:
    return None if str(dof).lower() in ("inf", ".inf", "infinite", "∞") else dof


def _show_scatter(readings: list[float]) -> list[float]:
    if len(readings) < 2:
        raise ValueError("a single reading shows no scatter. Give two or more readings, or a `value`.")
    return readings


Amount = Annotated[float | str, _number_or(_PERCENT, "a percentage of the reading such as 2%")]
Probability = Annotated[float, AfterValidator(checked_probability)]
Significance = Annotated[float, AfterValidator(checked_significance)]
Readings = Annotated[list[float], AfterValidator(_show_scatter)]
Distribution = Annotated[
    Literal["normal", "rectangular", "triangular", "arcsine", "trapezoid"], BeforeValidator(_usual_name)
]


class Spec(BaseModel):
    """Frozen; an unknown key or a number that is not finite is an error."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )


class ParetoSpec(Spec):
    minimum: PositiveFloat
    shape: float = Field(gt=2)  # at 2 or less it has no variance


class GroupSpec(Spec):
    """A group of readings, given as their list or by these three numbers."""

    mean: float
    deviation: NonNegativeFloat
    size: int = Field(ge=2, le=10**9)

    @model_validator(mode="before")
    @classmethod
    def _from_readings(cls, data: Any) -> Any:
        if not isinstance(data, list):
            return data
        if not all(type(each) in (int, float) and abs(each) < 1e300 for each in data):
            raise ValueError("a group is a list of numbers, each with a decimal point.")
        return Sample.of(data)._asdict()


def analyse(groups: list[GroupSpec], significance: float | None) -> Anova:
    return anova([Sample(each.mean, each.deviation, each.size) for each in groups], significance or SIGNIFICANCE)


class ComponentSpec(Spec):
    name: str | None = None
    type: Literal["A", "B"] | None = None
    dof: Annotated[Annotated[float, Field(ge=1)] | None, BeforeValidator(_unless_infinite)] = None
    times: NonNegativeFloat | None = None

    standard: Amount | None = None
    expanded: Amount | None = None
    coverage_factor: PositiveFloat | None = None
    coverage_probability: Probability | None = None

    half_width: Amount | None = None
    percent_of_reading: NonNegativeFloat | None = None
    percent_of_range: NonNegativeFloat | None = None
    accuracy_class: Annotated[float | str, _number_or(_CLASS, "c/d such as 0.1/0.01")] | None = None
    range: PositiveFloat | None = None
    digits: NonNegativeFloat | None = None
    digit: PositiveFloat | None = None
    distribution: Distribution | None = None
    beta: float | None = Field(None, ge=0, le=1)
    divisor: PositiveFloat | None = None

    below: NonNegativeFloat | None = None
    above: NonNegativeFloat | None = None
    pareto: ParetoSpec | None = None
    resolution: NonNegativeFloat | None = None
    scale_division: NonNegativeFloat | None = None
    repeatability_limit: NonNegativeFloat | None = None
    reproducibility_limit: NonNegativeFloat | None = None
    mean_of: int | None = Field(None, ge=1, le=10**9)
    random_error: NonNegativeFloat | None = None
    systematic_bounds: NonNegativeFloat | None = None
    readings: Readings | None = None
    groups: list[GroupSpec] | None = None
    significance: Significance | None = None

    @model_validator(mode="before")
    @classmethod
    def _probability_for_short(cls, data: Any) -> Any:
        if isinstance(data, dict) and "coverage_probability" not in data:
            return {"coverage_probability" if key == "probability" else key: value for key, value in data.items()}
        return data

    @model_validator(mode="after")
    def _states_one_thing(self) -> Self:
        given = [key for key, value in vars(self).items() if value is not None]
        stating = {_KIND_OF[key]: key for key in given if key in _KIND_OF}
        if not stating:
            raise ValueError("no uncertainty is stated. Give `standard`, `expanded`, `half_width` or another kind.")
        if len(stating) > 1:
            keys = " and ".join(f"`{key}`" for key in stating.values())
            raise ValueError(f"{keys} are different components. Give each its own entry under `components`.")
        ((kind, leader),) = stating.items()
        for key in given:
            if key in _FURTHER - _KINDS[kind][1]:
                raise ValueError(f"`{key}` does not go with `{leader}`. Remove it.")
            if key in _NEEDS and _NEEDS[key] not in given:
                raise ValueError(f"`{key}` needs `{_NEEDS[key]}` beside it.")
        if kind == "expanded" and (self.coverage_factor is None) == (self.coverage_probability is None):
            raise ValueError(
                "`expanded` needs either `coverage_factor` or `coverage_probability`; most certificates state k = 2."
            )
        if (self.distribution == "trapezoid") != (self.beta is not None):
            raise ValueError("`distribution: trapezoid` and `beta`, the ratio of its top to its base, go together.")
        if kind == "error limit" and self.distribution == "normal" and self.divisor is None:
            raise ValueError("a normal distribution has no bounds. Add `divisor`, or give `expanded`.")
        if self.coverage_probability and kind == "expanded" and self.distribution not in (None, "normal"):
            raise ValueError(
                f"a probability gives no factor for a {self.distribution} distribution. Give `half_width`."
            )
        self.component(0.0, self.name or kind)
        return self

    @property
    def kind(self) -> str:
        """A few words for a row that has no name."""
        return next(_KIND_OF[key] for key, value in vars(self).items() if value is not None and key in _KIND_OF)

    def component(self, reading: float, source: str) -> Component:
        """The component at `reading`, called `source` unless it has a name of its own."""
        stated = self._stated(abs(reading), self.name or source)
        if self._bare_percentage():
            stated = replace(stated, spec=self)
        if self.times is None and self.dof is None and self.type is None:
            return stated
        times = 1.0 if self.times is None else self.times
        return replace(
            stated,
            standard_uncertainty=times * stated.standard_uncertainty,
            bound=stated.bound and times * stated.bound,
            dof=self.dof or stated.dof,
            type=self.type or stated.type,
        )

    def percent_spellings(self) -> dict[str, str] | None:
        """If its size is a bare percentage: that, and the two spellings that leave no doubt for a quantity in %."""
        if (written := self._bare_percentage()) is None:
            return None
        key = next(key for key in ("standard", "expanded", "half_width") if getattr(self, key) is not None)
        number = written.rstrip("% ")
        relative = f"{key}: {number}% of reading"
        if key == "half_width" and self.percent_of_reading is None:
            relative = f"percent_of_reading: {number}"
        return {"written": f"{key}: {written}", "absolute": f"{key}: {number}", "relative": relative}

    def _bare_percentage(self) -> str | None:
        amount = self.standard or self.expanded or self.half_width
        return amount if isinstance(amount, str) and amount.endswith("%") else None

    def _stated(self, reading: float, name: str) -> Component:
        if self.standard is not None:
            return self._shaped(name, _at(self.standard, reading) / math.sqrt(self.mean_of or 1), None)
        if self.expanded is not None:
            k = self.coverage_factor or coverage_factor(self.dof or math.inf, self.coverage_probability or 0.0)
            return self._shaped(name, _at(self.expanded, reading) / k, _at(self.expanded, reading))
        if self.below is not None and self.above is not None:
            return asymmetric(name, self.below, self.above)
        if self.pareto is not None:
            k = self.pareto.shape
            return Component(name, self.pareto.minimum / (k - 1) * math.sqrt(k / (k - 2)), "pareto", shape=(k,))
        if self.resolution is not None:
            return rectangular(name, self.resolution / 2)
        if self.scale_division is not None:
            return rectangular(name, self.scale_division / 4)
        if self.repeatability_limit is not None or self.reproducibility_limit is not None:
            return Component(name, self._precision())
        if self.random_error is not None:
            return Component(name, self.random_error, type="A")
        if self.systematic_bounds is not None:
            u = self.systematic_bounds / systematic_divisor(self.coverage_probability or 0.0)
            return Component(name, u, bound=self.systematic_bounds)
        if self.readings is not None:
            found, n = scatter(name, self.readings), len(self.readings)
            return replace(found, standard_uncertainty=found.standard_uncertainty * math.sqrt(n / (self.mean_of or n)))
        if self.groups is not None:
            return analyse(self.groups, self.significance).component(name)
        limit = self._error_limit(reading)
        if self.divisor is not None:
            return self._shaped(name, limit / self.divisor, limit)
        return self._shaped(name, limit / self._divisor(), limit, "rectangular")

    def _shaped(self, name: str, u: float, bound: float | None, default: str = "normal") -> Component:
        distribution = self.distribution or default
        if bound is None and distribution != "normal":
            bound = u * self._divisor()
        return Component(name, u, distribution, bound=bound, shape=() if self.beta is None else (self.beta,))

    def _divisor(self) -> float:
        if self.beta is not None:
            return math.sqrt(6 / (1 + self.beta**2))
        return _DIVISORS[self.distribution or "rectangular"]

    def _error_limit(self, reading: float) -> float:
        """A data sheet's terms add up to one limit."""
        span = self.range or 0.0
        percent = (self.percent_of_reading or 0) * reading + (self.percent_of_range or 0) * span
        if isinstance(self.accuracy_class, str):
            c, d = map(float, self.accuracy_class.split("/"))
            percent += c * reading + d * max(0.0, span - reading)  # c + d (range/x - 1), in % of x
        else:
            percent += (self.accuracy_class or 0) * span
        return percent / 100 + _at(self.half_width or 0.0, reading) + (self.digits or 0) * (self.digit or 0)

    def _precision(self) -> float:
        within, n = (self.repeatability_limit or 0.0) / _LIMIT_FACTOR, self.mean_of or 1
        if self.reproducibility_limit is None:
            return within / math.sqrt(n)
        overall = self.reproducibility_limit / _LIMIT_FACTOR
        if within > overall:
            raise ValueError("`repeatability_limit` cannot exceed `reproducibility_limit`. Are they swapped?")
        if n > 1 and self.repeatability_limit is None:
            raise ValueError("`mean_of` needs `repeatability_limit` too: only that part averages out.")
        return overall and overall * math.sqrt(1 - (within / overall) ** 2 * (1 - 1 / n))


def _at(amount: float | str, reading: float) -> float:
    return float(amount.partition("%")[0]) * reading / 100 if isinstance(amount, str) else amount
