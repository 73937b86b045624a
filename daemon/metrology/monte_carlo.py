"""Propagation of distributions (JCGM 101), as a check of a first-order budget.

Trials are made in batches, and only their outputs are kept. Without a given count, batches are added until the
results are stable (7.9). The first-order interval holds if both its ends are within the numerical tolerance of u
(8.2), after allowing for the trials' own scatter.
"""

import math
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from .budgets import Budget
from .distributions import Array, Generator, moments
from .errors import Caveat, MetrologyError
from .linearity import nonlinearity
from .ranks import Histogram, Ranked
from .rounding import numerical_tolerance
from .sampling import Sampler
from .trials import SEED, checked_trials

MAX_ADAPTIVE_TRIALS = 10_000_000

_BATCH = 20_000
_FEWEST_BATCHES = 10
_ADAPTIVE_WORK = 500_000_000  # draws and operations: a large model gets fewer trials, rather than minutes
_VALUES_AT_ONCE = 4_000_000
_TOO_COARSE = 0.05  # of the interval's half-width
_ROUNDING = 1e-14


@dataclass(frozen=True)
class MonteCarlo:
    trials: int
    seed: int
    adaptive: bool
    stable: bool | None  # None for a given number of trials
    outside_domain: int
    mean: float | None  # None where it does not exist, as for two readings
    standard_uncertainty: float | None  # likewise, for two or three readings
    median: float
    coverage_probability: float
    interval: tuple[float, float]  # probabilistically symmetric
    shortest_interval: tuple[float, float]
    first_order_interval: tuple[float, float]
    tolerance: float
    first_order_holds: bool | None  # None if the trials are too few to tell
    statement: Caveat
    warnings: tuple[Caveat, ...]
    histogram: Histogram

    def as_mapping(self) -> dict[str, Any]:
        """The `monte_carlo` object of a document, once its caveats are spelt out."""
        return {each.name: getattr(self, each.name) for each in fields(self)} | {"histogram": self.histogram._asdict()}


def monte_carlo(budget: Budget, trials: int | None = None, seed: int = SEED, *, lasting: bool = False) -> MonteCarlo:
    """With `lasting`, the draws come from numpy's RandomState: slower, but no later numpy may change them."""
    if seed < 0:
        raise MetrologyError(f"a seed is a whole number from 0 up, not {seed}.")
    bits = np.random.SFC64(seed)
    generator = np.random.RandomState(bits) if lasting else np.random.Generator(bits)
    p = budget.coverage_probability
    order = min((moments(row.component) for row in budget.rows if row.component.standard_uncertainty), default=math.inf)
    with np.errstate(all="ignore"):
        if trials is None:
            run, stable = _until_stable(budget, generator, watch_moments=order > 4)
        else:
            run, stable = _Run(budget, generator, checked_trials(trials)), None
            run.extend(trials)
        ranked = Ranked(run.values, p)
        mean, deviation = ranked.mean_and_deviation()
    interval, scatter = ranked.symmetric_interval(), ranked.scatter_of_ends()
    first_order = budget.value - budget.expanded_uncertainty, budget.value + budget.expanded_uncertainty
    tolerance = max(numerical_tolerance(budget.standard_uncertainty), _rounding(budget))
    outside = run.trials - len(run.values)

    gap = max(abs(ours - theirs) for ours, theirs in zip(interval, first_order, strict=True))
    half_width = (interval[1] - interval[0]) / 2
    holds: bool | None
    if outside > 0.1 * (1 - p) * run.trials:
        holds, statement = False, Caveat("first_order_leaves_domain", {"percent": 100 * outside / run.trials})
    elif gap > tolerance + scatter:
        widths = {"expanded": budget.expanded_uncertainty, "half_width": half_width}
        holds, statement = False, Caveat("first_order_fails", {"gap": gap, "tolerance": tolerance} | widths)
    elif scatter > max(tolerance, _TOO_COARSE * half_width):
        holds, statement = None, Caveat("first_order_undecided", {})
    else:
        holds, statement = True, Caveat("first_order_holds", {"tolerance": tolerance})
    warnings = [Caveat("trials_outside_domain", {"count": outside, "trials": run.trials})] if outside else []
    warnings += [Caveat("trials_unstable", {"trials": run.trials})] if stable is False else []
    warnings += [Caveat("trials_no_deviation", {})] if order <= 2 else []
    return MonteCarlo(
        trials=run.trials,
        seed=seed,
        adaptive=trials is None,
        stable=stable,
        outside_domain=outside,
        mean=mean if order > 1 and math.isfinite(mean) else None,
        standard_uncertainty=deviation if order > 2 and math.isfinite(deviation) else None,
        median=ranked.median,
        coverage_probability=p,
        interval=interval,
        shortest_interval=ranked.shortest_interval(),
        first_order_interval=first_order,
        tolerance=tolerance,
        first_order_holds=holds,
        statement=statement,
        warnings=tuple(warnings),
        histogram=ranked.histogram(tolerance),
    )


class _Run:
    """The outputs of the trials so far. Those outside the model's domain are counted, and not kept."""

    def __init__(self, budget: Budget, generator: Generator, room: int) -> None:
        self._budget = budget
        self._sampler = Sampler(budget.inputs, budget.correlations, generator)
        try:
            self._values = np.empty(room)
        except MemoryError:
            raise MetrologyError(f"{room:,} trials need {room * 8 // 10**6} MB of memory. Ask for fewer.") from None
        self._kept = self.trials = 0

    def extend(self, count: int) -> Array:
        """Makes more trials, and returns their outputs."""
        chain, name = self._budget.origin
        at_once = min(_BATCH, _VALUES_AT_ONCE // (len(self._budget.inputs) + len(chain.leading_to([name]))))
        start = self._kept
        for done in range(0, count, at_once):
            size = min(at_once, count - done)
            outputs = np.broadcast_to(chain.evaluate_many(self._sampler.values(size), [name])[name], size)
            if not (finite := np.abs(outputs) < 1e300).all():
                outputs = outputs[finite]
            self._values[self._kept : self._kept + len(outputs)] = outputs
            self._kept += len(outputs)
        self.trials += count
        p = self._budget.coverage_probability
        if self._kept * min(p, 1 - p) < 2:
            raise MetrologyError(
                f"output `{name}`: {self._kept:,} of {self.trials:,} trials lie in the model's domain, which is too few"
                f" for an interval at {p:.10g}. Ask for more trials, or check the model.",
                ("outputs", name),
            )
        return self._values[start : self._kept]

    @property
    def values(self) -> Array:
        return self._values[: self._kept]


def _until_stable(budget: Budget, generator: Generator, *, watch_moments: bool) -> tuple[_Run, bool]:
    """JCGM 101, 7.9.4. It aims at half the tolerance; heavy tails leave only the interval's ends to watch."""
    p, (chain, name) = budget.coverage_probability, budget.origin
    batch = min(max(_BATCH, math.ceil(100 / (1 - p))), MAX_ADAPTIVE_TRIALS // _FEWEST_BATCHES)
    size = 1 + len(budget.rows) + sum(len(chain.formulas[each]) for each in chain.leading_to([name]))
    most = max(_FEWEST_BATCHES, min(MAX_ADAPTIVE_TRIALS, _ADAPTIVE_WORK // size) // batch)
    run, results, stable = _Run(budget, generator, most * batch), [], False
    rounding = _rounding(budget)
    for _ in range(most):
        values = run.extend(batch)
        if len(values) < 2:
            continue
        ranked = Ranked(values, p)
        results.append([*ranked.symmetric_interval(), *(ranked.mean_and_deviation() if watch_moments else ())])
        if len(results) >= _FEWEST_BATCHES:
            table = np.array(results)
            tolerance = max(numerical_tolerance(float(np.mean(table[:, 1] - table[:, 0])) / 4), rounding)
            scatter = 2 * float(np.max(np.std(table - table[0], axis=0, ddof=1))) / math.sqrt(len(results))
            stable = scatter <= tolerance
            if scatter <= tolerance / 2:
                break
    return run, stable


def _rounding(budget: Budget) -> float:
    """No tolerance can be finer than this. It is all that varies where the inputs cancel, as in 3*x/x."""
    cancelled = not budget.standard_uncertainty and not nonlinearity(budget)
    return _ROUNDING * max(map(abs, [budget.value, *(each.value for each in budget.inputs if cancelled)]))
