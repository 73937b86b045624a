"""Propagation of distributions (JCGM 101), as a check of a first-order budget.

Trials are made in batches, and only their outputs are kept. Without a given count, batches are added until the
results are stable (7.9). The first-order interval holds if both its ends are within the numerical tolerance of u
(8.2), after allowing for the trials' own scatter.
"""

import math
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from .budgets import Budget
from .distributions import Array, Generator, moments
from .errors import Caveat, MetrologyError
from .rounding import numerical_tolerance
from .sampling import Sampler
from .trials import SEED, checked_trials

MAX_ADAPTIVE_TRIALS = 10_000_000
BINS = 60

_BATCH = 20_000
_FEWEST_BATCHES = 10
_ADAPTIVE_WORK = 500_000_000  # draws and operations: a large model gets fewer trials, rather than minutes
_VALUES_AT_ONCE = 4_000_000
_TOO_COARSE = 0.05  # of the interval's half-width
_ROUNDING = 1e-14


class Histogram(NamedTuple):
    edges: list[float]
    counts: list[int]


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
    generator = np.random.RandomState(np.random.PCG64(seed)) if lasting else np.random.default_rng(seed)
    p = budget.coverage_probability
    order = min((moments(row.component) for row in budget.rows if row.component.standard_uncertainty), default=math.inf)
    with np.errstate(all="ignore"):
        if trials is None:
            run, stable = _until_stable(budget, generator, watch_moments=order > 4)
        else:
            run, stable = _Run(budget, generator, checked_trials(trials)), None
            run.extend(trials)
        values = run.sorted_values()
        mean, deviation = _mean_and_deviation(values)
    inside = min(round(p * len(values)), len(values) - 1)
    first = (len(values) - 1 - inside) // 2
    shortest = int(np.argmin(values[inside:] - values[: len(values) - inside]))
    interval = float(values[first]), float(values[first + inside])
    first_order = budget.value - budget.expanded_uncertainty, budget.value + budget.expanded_uncertainty
    tolerance = _tolerance(budget, budget.standard_uncertainty)
    outside = run.trials - len(values)

    gap = max(abs(ours - theirs) for ours, theirs in zip(interval, first_order, strict=True))
    scatter = max(_scatter_at(values, first), _scatter_at(values, first + inside))
    holds: bool | None
    if outside > 0.1 * (1 - p) * run.trials:
        holds, statement = False, Caveat("first_order_leaves_domain", {"percent": 100 * outside / run.trials})
    elif gap > tolerance + scatter:
        holds, statement = False, Caveat("first_order_fails", {"gap": gap, "tolerance": tolerance})
    elif scatter > max(tolerance, _TOO_COARSE * (interval[1] - interval[0]) / 2):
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
        median=float(values[len(values) // 2]),
        coverage_probability=p,
        interval=interval,
        shortest_interval=(float(values[shortest]), float(values[shortest + inside])),
        first_order_interval=first_order,
        tolerance=tolerance,
        first_order_holds=holds,
        statement=statement,
        warnings=tuple(warnings),
        histogram=_histogram(values, interval, tolerance),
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

    def sorted_values(self) -> Array:
        values = self._values[: self._kept]
        values.sort()
        return values


def _until_stable(budget: Budget, generator: Generator, *, watch_moments: bool) -> tuple[_Run, bool]:
    """JCGM 101, 7.9.4. It aims at half the tolerance; heavy tails leave only the interval's ends to watch."""
    p, (chain, name) = budget.coverage_probability, budget.origin
    batch = min(max(_BATCH, math.ceil(100 / (1 - p))), MAX_ADAPTIVE_TRIALS // _FEWEST_BATCHES)
    size = 1 + len(budget.rows) + sum(len(chain.formulas[each]) for each in chain.leading_to([name]))
    most = max(_FEWEST_BATCHES, min(MAX_ADAPTIVE_TRIALS, _ADAPTIVE_WORK // size) // batch)
    run, results, stable = _Run(budget, generator, most * batch), [], False
    for _ in range(most):
        values = run.extend(batch)
        if len(values) < 2:
            continue
        values.sort()
        tail = int((1 - p) / 2 * len(values))
        results.append([values[tail], values[-1 - tail], *(_mean_and_deviation(values) if watch_moments else ())])
        if len(results) >= _FEWEST_BATCHES:
            table = np.array(results)
            tolerance = _tolerance(budget, float(np.mean(table[:, 1] - table[:, 0])) / 4)
            scatter = 2 * float(np.max(np.std(table - table[0], axis=0, ddof=1))) / math.sqrt(len(results))
            stable = scatter <= tolerance
            if scatter <= tolerance / 2:
                break
    return run, stable


def _tolerance(budget: Budget, u: float) -> float:
    """Never finer than the arithmetic, whose rounding is all that varies in a model such as 3*x/x."""
    sizes = [budget.value, *(() if budget.standard_uncertainty else (each.value for each in budget.inputs))]
    return max(numerical_tolerance(u), _ROUNDING * max(map(abs, sizes)))


def _mean_and_deviation(values: Array) -> tuple[float, float]:
    """Of sorted values; about their median and piece by piece, to lose no digits and make no copy."""
    centre, total, squares = float(values[len(values) // 2]), 0.0, 0.0
    for start in range(0, len(values), _BATCH):
        offsets = values[start : start + _BATCH] - centre
        total += float(offsets.sum())
        squares += float(np.square(offsets, out=offsets).sum())
    return centre + total / len(values), math.sqrt(max(squares - total * total / len(values), 0.0) / (len(values) - 1))


def _scatter_at(values: Array, rank: int) -> float:
    """How far the sorted value at `rank` may be off: three standard deviations of its binomial rank."""
    reach = math.ceil(3 * math.sqrt((rank + 1) * (1 - rank / len(values))))
    return float(values[min(rank + reach, len(values) - 1)] - values[max(rank - reach, 0)]) / 2


def _histogram(values: Array, interval: tuple[float, float], tolerance: float) -> Histogram:
    """Over the interval and a margin. Far tails are left out, or one wild trial would squeeze all into one bin."""
    margin = 0.4 * (interval[1] - interval[0])
    if margin <= tolerance:
        return Histogram([float(values[0]), float(values[-1])], [len(values)])
    edges = np.linspace(max(values[0], interval[0] - margin), min(values[-1], interval[1] + margin), BINS + 1)
    ranks = np.append(values.searchsorted(edges[:-1]), values.searchsorted(edges[-1], side="right"))
    return Histogram(edges.tolist(), np.diff(ranks).tolist())
