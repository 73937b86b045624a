"""An input as a budget file gives it: a value, readings or groups of readings, and its further components."""

from functools import cached_property
from typing import Any, Self

from pydantic import model_validator

from .errors import Caveat, MetrologyError
from .inputs import Input
from .outliers import SIGNIFICANCE, Screening, grubbs
from .specs import ComponentSpec, GroupSpec, Readings, Significance, Spec, analyse

_UNCERTAINTY_NAMES = {"u", "U", "uncertainty", "standard_uncertainty", "expanded_uncertainty", "error", "tolerance"}


class InputSpec(Spec):
    """With none of `value`, `readings` and `groups`, the value is left to a table or a caller."""

    value: float | None = None
    readings: Readings | None = None
    groups: list[GroupSpec] | None = None
    unit: str = ""
    description: str = ""
    components: list[ComponentSpec] = []
    reject_outliers: bool = False
    significance: Significance | None = None

    @model_validator(mode="before")
    @classmethod
    def _in_full(cls, data: Any) -> Any:
        if isinstance(data, dict):
            astray = [key for key in data if key in ComponentSpec.model_fields and key not in cls.model_fields]
            if astray or data.keys() & _UNCERTAINTY_NAMES or isinstance(data.get("components"), dict):
                raise ValueError("its uncertainty goes in a list of components, as in `components: [{standard: 0.1}]`.")
        return {"value": data} if isinstance(data, int | float | str) else data

    @model_validator(mode="after")
    def _has_one_estimate(self) -> Self:
        if sum(each is not None for each in (self.value, self.readings, self.groups)) > 1:
            raise ValueError("give only one of `value`, `readings` and `groups`: the mean of readings is the value.")
        if self.reject_outliers and self.readings is None:
            raise ValueError("`reject_outliers` needs `readings`.")
        if self.significance is not None and not self.reject_outliers and self.groups is None:
            raise ValueError("`significance` goes with `reject_outliers` or `groups`.")
        return self

    @property
    def has_value(self) -> bool:
        return self.value is not None or self.readings is not None or self.groups is not None

    def input(self, name: str, value: float | None = None) -> Input:
        """The input at `value`, or else at its own. The scatter of its readings stays in either case."""
        observed = self._observed
        if value is None:
            value = observed.value if observed else self.value
        if value is None:
            raise MetrologyError("it has no value. Give it `value` or `readings`.")
        stated = tuple([each.component(value, each.kind) for each in self.components])
        if observed:
            return Input(name, value, self.unit, observed.components + stated, observed.readings)
        return Input(name, value, self.unit, stated)

    def caveats(self, name: str) -> list[Caveat]:
        """What was decided about the readings, and about a percentage that may have been meant as absolute."""
        ambiguous = [each.percent_spellings() for each in self.components] if self.unit.strip() == "%" else []
        percents = [Caveat("percent_of_percent", {"place": name, **spellings}) for spellings in ambiguous if spellings]
        return [*self._caveats_on_readings(name), *percents]

    def _caveats_on_readings(self, name: str) -> list[Caveat]:
        if self.groups is not None:
            found = analyse(self.groups, self.significance)
            facts = {"input": name, "f": min(found.f, 1e300), "critical": found.critical_value, "dof": found.dof}
            return [Caveat("groups_differ" if found.groups_differ else "groups_pooled", facts)]
        return [
            Caveat(
                "outlier_rejected",
                {"input": name, "value": each.value, "statistic": each.statistic, "critical": each.critical_value},
            )
            for each in (self._screening.rejected if self._screening else ())
        ]

    @cached_property
    def _screening(self) -> Screening | None:
        return grubbs(self.readings or (), self.significance or SIGNIFICANCE) if self.reject_outliers else None

    @cached_property
    def _observed(self) -> Input | None:
        if self.groups is not None:
            found = analyse(self.groups, self.significance)
            return Input("groups", found.value, components=(found.component("groups"),))
        if self.readings is not None:
            return Input.from_readings("readings", self._screening.kept if self._screening else self.readings)
        return None
