"""Whether the first order is enough: an estimate of the second-order term (GUM 5.1.2, note).

Each input is moved by its standard uncertainty, both ways, and the change of the sensitivities is taken. That also
shows a corner of abs, min or max, and the edge of the domain.
"""

import math

from .budgets import Budget
from .errors import Caveat, MetrologyError

_GROWTH = 1.05  # of u
_MOST_MOVES = 12  # beyond this, inputs move in sets, so that the time grows only with the model's size
_NEGLIGIBLE = 1e-14
_NAMED = 5


def nonlinearity(budget: Budget) -> list[Caveat]:
    chain, output = budget.origin
    values = {each.name: each.value for each in budget.inputs}
    spreads = {each.name: u for each in budget.inputs if (u := each.standard_uncertainty)}
    slopes = {row.input.name: row.sensitivity for row in budget.rows}
    terms = dict.fromkeys(spreads, 0.0)
    for first in range(min(len(spreads), _MOST_MOVES)):
        moved = list(spreads)[first::_MOST_MOVES]
        for sign in (1, -1):
            shifted = values | {name: values[name] + sign * spreads[name] for name in moved}
            try:
                _, gradient = chain.evaluate(shifted, [output])[output]
                changes = [(gradient[name] - slopes[name]) * u for name, u in spreads.items()]
            except MetrologyError:
                changes = [math.nan]
            if not all(map(math.isfinite, changes)):
                return [Caveat("first_order_near_edge", {"inputs": moved[:_NAMED]})]
            terms = {
                name: math.hypot(term, change / 2) for (name, term), change in zip(terms.items(), changes, strict=True)
            }
    u, second = budget.standard_uncertainty, math.hypot(*terms.values())
    if math.hypot(u, second) <= _GROWTH * u or second <= _NEGLIGIBLE * abs(budget.value):
        return []
    chief = [name for name, term in terms.items() if term >= max(terms.values()) / 3]
    return [Caveat("first_order_misleads", {"inputs": chief[:_NAMED], "u": u, "second": math.hypot(u, second)})]
