"""Formulas that may use one another's results. Every sensitivity is taken back to the inputs, so an input that
reaches an output by two ways is counted once."""

import math
from collections.abc import Collection, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from .errors import MetrologyError, located
from .formulas import Formula, Gradient, net, parse
from .grammar import excerpt, nearest

MAX_OUTPUTS = 1000
MAX_TOTAL_LENGTH = 200_000

_CONSTANTS = {"pi": math.pi}  # an input of the same name comes first


class Chain:
    def __init__(self, models: Mapping[str, str], inputs: Collection[str]) -> None:
        """`models` gives each output's formula, in any order. An output may have the name of an input that it uses."""
        if len(models) > MAX_OUTPUTS or sum(map(len, models.values())) > MAX_TOTAL_LENGTH:
            raise MetrologyError(
                f"the model is too large: it may have {MAX_OUTPUTS} outputs, with formulas no longer than"
                f" {MAX_TOTAL_LENGTH:,} characters in all. Split it.",
                ("outputs",),
            )
        self.formulas: dict[str, Formula] = {}
        self._earlier: dict[str, list[str]] = {}
        for name, text in models.items():
            with located(f"output `{name}`", "outputs", name, "model"):
                self.formulas[name] = parse(text)
                self._earlier[name] = [
                    each for each in self.formulas[name].names if _is_output(each, name, models, inputs)
                ]
        self._order = self._sorted()
        self._inputs = frozenset(inputs)
        self.needs: dict[str, frozenset[str]] = {}  # the inputs behind each output
        self._behind: dict[str, frozenset[str]] = {}  # the outputs behind each, and itself
        for name in self._order:
            earlier = self._earlier[name]
            direct = self._inputs.intersection(self.formulas[name].names)
            self.needs[name] = direct.union(*(self.needs[each] for each in earlier))
            self._behind[name] = frozenset([name]).union(*(self._behind[each] for each in earlier))

    def evaluate(
        self, values: Mapping[str, float], outputs: Iterable[str], *, strict: bool = True
    ) -> dict[str, tuple[float, Gradient]]:
        """The value of these outputs and of those behind them, each with its derivative by each input.

        Unless `strict`, an output outside its domain is NaN, and so are its derivatives.
        """
        known = {**_CONSTANTS, **values}
        results: dict[str, tuple[float, Gradient]] = {}
        for name in self.leading_to(outputs):
            try:
                value, slopes = self.formulas[name].evaluate(known)
            except MetrologyError as error:
                if strict:
                    raise MetrologyError(f"output `{name}`: {error}", ("outputs", name, "model")) from None
                value, slopes = math.nan, dict.fromkeys(self.formulas[name].names, math.nan)
            gradient = {each: slope for each, slope in slopes.items() if each in self._inputs}
            for earlier in self._earlier[name]:
                weight = slopes[earlier]
                for each, slope in results[earlier][1].items():
                    gradient[each] = net(gradient.get(each, 0.0), weight and slope and weight * slope)
            results[name] = value, gradient
            if name not in self._inputs:
                known[name] = value
        return results

    def evaluate_many(self, values: Mapping[str, Any], outputs: Iterable[str]) -> dict[str, Any]:
        known = {**_CONSTANTS, **values}
        results = {}
        for name in self.leading_to(outputs):
            results[name] = self.formulas[name].evaluate_many(known)
            if name not in self._inputs:
                known[name] = results[name]
        return results

    def leading_to(self, outputs: Iterable[str]) -> list[str]:
        """These outputs and those behind them, in the order of their evaluation."""
        wanted = frozenset[str]().union(*[self._behind[each] for each in outputs])
        return [name for name in self._order if name in wanted]

    def _sorted(self) -> list[str]:
        try:
            return list(TopologicalSorter(self._earlier).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            raise MetrologyError(
                f"the outputs form a cycle: {excerpt(' uses '.join(cycle))}. Write one of them in terms of inputs.",
                ("outputs", cycle[0], "model"),
            ) from None


def _is_output(name: str, user: str, outputs: Collection[str], inputs: Collection[str]) -> bool:
    """Whether `name`, in the formula of `user`, stands for an output."""
    if name in inputs and name in outputs and name != user:
        raise MetrologyError(f"`{name}` is both an input and an output. Rename one of them.")
    if name not in inputs and name not in outputs and name not in _CONSTANTS:
        known = [*inputs, *(each for each in outputs if each != user)]
        raise MetrologyError(f"unknown name `{excerpt(name)}`: it is no input or output. {nearest(name, known)}")
    return name in outputs and name not in inputs
