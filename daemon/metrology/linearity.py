"""Whether the first order is enough: an estimate of the second-order term (GUM 5.1.2, note).

Each input is moved by its standard uncertainty, both ways, and the change of the sensitivities is taken. That also
shows a corner of abs, min or max, and the edge of the domain.
"""

import math
from collections.abc import Sequence

from .budgets import Budget
from .errors import Caveat

_GROWTH = 1.05  # of u
_MOST_MOVES = 12  # beyond this, inputs move in sets, so that the time grows only with the model's size
_NEGLIGIBLE = 1e-14
_NAMED = 5


def nonlinearity(budget: Budget) -> list[Caveat]:
    return nonlinearities([budget])[0]


def nonlinearities(budgets: Sequence[Budget]) -> list[list[Caveat]]:
    """The caveats of each of several budgets of one model at one point. They share the work."""
    chain, outputs = budgets[0].origin[0], [budget.origin[1] for budget in budgets]
    inputs = {each.name: each for budget in budgets for each in budget.inputs}
    values = {name: each.value for name, each in inputs.items()}
    spreads = {name: u for name, each in inputs.items() if (u := each.standard_uncertainty)}
    slopes = [{row.input.name: row.sensitivity for row in each.rows if row.input.name in spreads} for each in budgets]
    terms = [dict.fromkeys(each, 0.0) for each in slopes]
    at_edge: dict[str, list[str]] = {}
    for first in range(min(len(spreads), _MOST_MOVES)):
        moved = list(spreads)[first::_MOST_MOVES]
        for sign in (1, -1):
            shifted = values | {name: values[name] + sign * spreads[name] for name in moved}
            results = chain.evaluate(shifted, outputs, strict=False)
            for output, before, sums in zip(outputs, slopes, terms, strict=True):
                after = results[output][1]
                for name, slope in before.items():
                    sums[name] = math.hypot(sums[name], (after[name] - slope) * spreads[name] / 2)
                if not all(map(math.isfinite, sums.values())):
                    at_edge.setdefault(output, [name for name in moved if name in before])
    return [
        [Caveat("first_order_near_edge", {"inputs": at_edge[output][:_NAMED]})]
        if output in at_edge
        else _judged(budget, sums)
        for output, budget, sums in zip(outputs, budgets, terms, strict=True)
    ]


def _judged(budget: Budget, terms: dict[str, float]) -> list[Caveat]:
    u, second = budget.standard_uncertainty, math.hypot(*terms.values())
    if math.hypot(u, second) <= _GROWTH * u or second <= _NEGLIGIBLE * abs(budget.value):
        return []
    largest = max(terms.values())
    chief = [name for name, term in terms.items() if term >= largest / 3]
    return [Caveat("first_order_misleads", {"inputs": chief[:_NAMED], "u": u, "second": math.hypot(u, second)})]
