"""Correlated inputs (GUM 5.2).

A stated coefficient is between two inputs as wholes. Readings taken together correlate only their type A parts.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from .errors import MetrologyError, located
from .grammar import excerpt, nearest
from .inputs import Input, mean

MAX_CORRELATED = 200

_ROUNDING = 1e-10


class Correlation(NamedTuple):
    first: str
    second: str
    coefficient: float
    paired: bool = False  # found from readings taken together, or from one fit

    def uncertainties(self, inputs: Mapping[str, Input]) -> tuple[float, float]:
        """The two standard uncertainties that the coefficient relates."""
        a, b = inputs[self.first], inputs[self.second]
        if self.paired:
            return a.components[0].standard_uncertainty, b.components[0].standard_uncertainty
        return a.standard_uncertainty, b.standard_uncertainty


class Group(NamedTuple):
    """Inputs that correlations join, directly or through others."""

    names: tuple[str, ...]
    correlations: tuple[Correlation, ...]

    @property
    def paired(self) -> bool:
        return all(each.paired for each in self.correlations)

    def matrix(self, inputs: Mapping[str, Input]) -> Any:
        """Of the readings' means if the group is only paired; else of the inputs as wholes."""
        import numpy as np

        index = {name: i for i, name in enumerate(self.names)}
        matrix = np.eye(len(index))
        only_paired = self.paired
        for each in self.correlations:
            r = each.coefficient
            if each.paired and not only_paired:
                for name, part in zip((each.first, each.second), each.uncertainties(inputs), strict=True):
                    r *= part and part / inputs[name].standard_uncertainty
            matrix[index[each.first], index[each.second]] = matrix[index[each.second], index[each.first]] = r
        return matrix


def groups(correlations: Iterable[Correlation]) -> list[Group]:
    correlations = list(correlations)
    members: dict[str, list[str]] = {}
    for each in correlations:
        ours, theirs = members.setdefault(each.first, [each.first]), members.setdefault(each.second, [each.second])
        if ours is not theirs:
            ours += theirs
            members |= dict.fromkeys(theirs, ours)
    found: dict[str, list[Correlation]] = {}
    for each in correlations:
        found.setdefault(members[each.first][0], []).append(each)
    return [Group(tuple(members[leader]), tuple(links)) for leader, links in found.items()]


def correlate(
    inputs: Mapping[str, Input],
    stated: Sequence[tuple[str, str, float]],
    paired: Sequence[Sequence[str]],
    fitted: Sequence[Correlation],
    declared: Collection[str],
) -> tuple[Correlation, ...]:
    """Every correlation among `inputs`, checked. A name that is `declared` but has no input yet is passed over."""
    if len({*(name for a, b, _ in stated for name in (a, b))}) + sum(map(len, paired)) > MAX_CORRELATED:
        raise MetrologyError(
            f"more than {MAX_CORRELATED} inputs are correlated. Give their common cause as an input of its own.",
            ("correlations" if stated else "paired",),
        )
    found = {frozenset((each.first, each.second)): each for each in fitted}
    seen: list[str] = []
    for index, names in enumerate(paired):
        with located("paired", "paired", index):
            if len(names) < 2:
                raise MetrologyError("name two inputs or more, whose readings were taken together.")
            _check_names([*seen, *names], declared)
            seen += names
            for each in _from_readings([inputs[name] for name in names if name in inputs]):
                found[frozenset((each.first, each.second))] = each
    for index, (a, b, r) in enumerate(stated):
        with located(f"the correlation of `{a}` and `{b}`", "correlations", index):
            _check_names([a, b], declared)
            if not -1 <= r <= 1:
                raise MetrologyError(f"{r:g} is impossible. A coefficient lies between -1 and 1.")
            given = found.setdefault(frozenset((a, b)), Correlation(a, b, r))
            if given.paired or given.coefficient != r:
                raise MetrologyError(f"it is {'paired' if given.paired else 'given'} already. Keep one.")
    present = [each for each in found.values() if each.first in inputs and each.second in inputs]
    correlations = tuple(each for each in present if each.paired or each.coefficient)
    for group in groups(correlations):
        _check_possible(group, inputs)
    return correlations


def _check_names(names: Sequence[str], declared: Collection[str]) -> None:
    for name in names:
        if name not in declared:
            raise MetrologyError(f"unknown input `{excerpt(name)}`. {nearest(name, declared)}")
        if names.count(name) > 1:
            raise MetrologyError(f"`{name}` is named twice. Keep one.")


def _from_readings(inputs: Sequence[Input]) -> list[Correlation]:
    """GUM 5.2.3."""
    directions = {}
    for each in inputs:
        if not each.readings:
            raise MetrologyError(f"`{each.name}` has no readings to pair. State its coefficient under `correlations`.")
        if len(each.readings) != len(inputs[0].readings):
            counts = ", ".join(f"`{one.name}` has {len(one.readings)}" for one in (inputs[0], each))
            raise MetrologyError(f"readings taken together must be equally many, but {counts}.")
        centre = mean(each.readings)
        length = math.hypot(*[x - centre for x in each.readings])
        directions[each.name] = [length and (x - centre) / length for x in each.readings]
    return [
        Correlation(a, b, max(-1.0, min(1.0, math.fsum(x * y for x, y in zip(xs, ys, strict=True)))), paired=True)
        for (a, xs), (b, ys) in combinations(directions.items(), 2)
    ]


def _check_possible(group: Group, inputs: Mapping[str, Input]) -> None:
    if len(group.names) < 3 or group.paired:
        return
    import numpy as np

    if (lowest := np.linalg.eigvalsh(group.matrix(inputs))[0]) < -_ROUNDING:
        raise MetrologyError(
            f"the correlations among {excerpt(', '.join(group.names))} are impossible together: their matrix is not"
            f" positive semi-definite (it has an eigenvalue of {lowest:.3g}). Check the signs; a pair left out is 0.",
            ("correlations",),
        )
