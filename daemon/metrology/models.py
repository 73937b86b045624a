"""A measurement model: outputs, chained or not, over shared inputs that may be correlated."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import combinations
from typing import Any, Self

from .budgets import Budget, Output, combine
from .chains import Chain
from .correlations import Correlation, correlate
from .coverage import COVERAGE_PROBABILITY, checked_probability
from .errors import Caveat, MetrologyError, located
from .grammar import NAME, excerpt, nearest
from .input_specs import InputSpec
from .inputs import Input

MAX_INPUTS = 2000


class Model:
    """Parsed and checked once; `at` then moves it to any number of points."""

    def __init__(
        self,
        inputs: Iterable[Input] | Mapping[str, Input | InputSpec],
        outputs: Iterable[Output] | Mapping[str, str],
        *,
        correlations: Sequence[tuple[str, str, float]] = (),
        paired: Sequence[Sequence[str]] = (),
        fitted: Sequence[Correlation] = (),
        coverage_probability: float = COVERAGE_PROBABILITY,
        title: str = "",
        source: str = "",
    ) -> None:
        self.title, self.source = title, source
        self.coverage_probability = checked_probability(coverage_probability)
        self._declared: Mapping[str, Input | InputSpec] = (
            dict(inputs) if isinstance(inputs, Mapping) else _by_name(inputs, "inputs")
        )
        if isinstance(outputs, Mapping):
            outputs = [Output(name, text) for name, text in outputs.items()]
        self.outputs = _by_name(outputs, "outputs")
        if not self.outputs:
            raise MetrologyError('the model has no output. Add one, as in `y: {model: "a * b"}`.', ("outputs",))
        if len(self._declared) > MAX_INPUTS:
            raise MetrologyError(f"a model may have {MAX_INPUTS} inputs. Split it.", ("inputs",))
        for name in self._declared:
            if not NAME.fullmatch(name):
                raise MetrologyError(
                    f"input `{excerpt(name)}`: a name is letters, digits and `_`, and starts with a letter. Rename it.",
                    ("inputs", name),
                )
        self.units = {name: each.unit for name, each in self._declared.items()}
        self.inputs: dict[str, Input] = {}  # those that have a value of their own
        self.caveats: list[Caveat] = []
        for name, each in self._declared.items():
            if isinstance(each, Input):
                self.inputs[name] = each
            elif each.has_value:
                with located(f"input `{name}`", "inputs", name):
                    self.inputs[name] = each.input(name)
                    self.caveats += each.caveats(name)
                    if each.reject_outliers and any(name in names for names in paired):
                        raise MetrologyError(
                            "rejecting a reading would put its pairs out of step. Remove `reject_outliers`, and"
                            " take any outlier out of all the paired inputs."
                        )
            else:
                self.caveats += each.caveats(name)
        self._chain = Chain({name: each.model for name, each in self.outputs.items()}, self._declared)
        self.needs = self._chain.needs  # the inputs behind each output
        self._stated, self._paired, self._fitted = correlations, paired, fitted
        self.correlations = correlate(self.inputs, correlations, paired, fitted, self._declared)

    def at(self, given: Mapping[str, float | Input]) -> Self:
        """The model at another point.

        A number replaces an input's value, and its components are evaluated there. An `Input` replaces it whole.
        """
        known = self.inputs | {name: self._replaced(name, each) for name, each in given.items()}
        moved = copy(self)
        moved.inputs = {name: known[name] for name in self._declared if name in known}
        if self._stated or self._paired or self._fitted:
            moved._fitted = [
                each
                for each in self._fitted
                if not any(isinstance(given.get(name), Input) for name in (each.first, each.second))
            ]
            moved.correlations = correlate(moved.inputs, self._stated, self._paired, moved._fitted, self._declared)
        return moved

    @property
    def ready(self) -> list[str]:
        """The outputs whose inputs all have a value."""
        return [name for name in self.outputs if self.inputs.keys() >= self.needs[name]]

    def missing(self, outputs: Iterable[str]) -> list[str]:
        """The inputs that these outputs need, and that have no value."""
        lacking = {each for name in outputs for each in self.needs[name] if each not in self.inputs}
        return [name for name in self._declared if name in lacking]

    def budget(self, output: str) -> Budget:
        return self.budgets([output])[output]

    def budgets(self, outputs: Sequence[str] | None = None) -> dict[str, Budget]:
        """Of these outputs, or else of all."""
        names = list(self.outputs) if outputs is None else outputs
        for name in names:
            if name not in self.outputs:
                raise MetrologyError(f"unknown output `{excerpt(name)}`. {nearest(name, self.outputs)}")
        if len(self.inputs) < len(self._declared) and (lacking := self.missing(names)):
            raise MetrologyError(
                f"input `{lacking[0]}` has no value. Give it `value` or `readings`, or a column in a table.",
                ("inputs", lacking[0]),
            )
        chain, inputs, p = self._chain, self.inputs, self.coverage_probability
        results = chain.evaluate({name: each.value for name, each in inputs.items()}, names)
        return {
            name: combine(self.outputs[name], chain, *results[name], inputs, self.correlations, p) for name in names
        }

    def output_correlations(self, budgets: Mapping[str, Budget]) -> list[tuple[str, str, float]]:
        """The coefficient of each pair of outputs that have an uncertainty (GUM equation H.9)."""
        uncertain = {name: each for name, each in budgets.items() if each.standard_uncertainty}
        if len(uncertain) < 2:
            return []
        import numpy as np

        inputs = {each.name: each for budget in uncertain.values() for each in budget.inputs}
        column = {name: index for index, name in enumerate(inputs)}
        slopes = np.zeros((len(uncertain), len(inputs)))
        for line, budget in zip(slopes, uncertain.values(), strict=True):
            for row in budget.rows:
                line[column[row.input.name]] = row.sensitivity / budget.standard_uncertainty
        scaled = slopes * [each.standard_uncertainty for each in inputs.values()]
        matrix = scaled @ scaled.T
        for each in self.correlations:
            if each.first not in inputs or each.second not in inputs:
                continue
            a, b = each.uncertainties(inputs)
            cross = np.outer(slopes[:, column[each.first]] * a, slopes[:, column[each.second]] * b)
            matrix += each.coefficient * (cross + cross.T)
        coefficients = np.clip(matrix, -1, 1).tolist()
        return [(a, b, coefficients[i][j]) for (i, a), (j, b) in combinations(enumerate(uncertain), 2)]

    def _replaced(self, name: str, given: float | Input) -> Input:
        if name not in self._declared:
            raise MetrologyError(f"unknown input `{excerpt(name)}`. {nearest(name, self._declared)}")
        if isinstance(given, Input):
            return Input(name, given.value, given.unit or self.units[name], given.components, given.readings)
        declared = self._declared[name]
        if isinstance(declared, Input):
            return Input(name, float(given), declared.unit, declared.components, declared.readings)
        with located(f"input `{name}`", "inputs", name):
            return declared.input(name, float(given))


def _by_name(items: Iterable[Any], section: str) -> dict[str, Any]:
    found = {}
    for each in items:
        if each.name in found:
            raise MetrologyError(f"two {section} are called `{each.name}`. Rename one of them.", (section, each.name))
        found[each.name] = each
    return found
