"""The result of a cycle: Σ(g/h × weight) / Σ(kW × weight).

All the modes go into one model. An instrument's error is one input that every mode's reading shares, scaled to its
size at that reading, so it does not average out. What is random within a mode is independent of the other modes, and
enters as one row for that mode.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...metrology.budgets import Budget, Output
from ...metrology.grammar import NAME
from ...metrology.inputs import Component, Input
from ...metrology.models import Model
from ...metrology.specs import ComponentSpec
from .chain import Chain, behind
from .points import Point
from .quantities import channel

_UNIT = "g/kWh"
_NAME_IN_FORMULA = re.compile(rf"(?<![\w.]){NAME.pattern}")  # not the `e3` of 1e3


def weighted_sums(quantities: Sequence[str], points: Sequence[Point], chain: Chain) -> list[float]:
    modes = [(point.weight or 0.0, chain.values(point)) for point in points]
    return [math.fsum(weight * values[name] for weight, values in modes) for name in quantities]


def weighted_budget(
    gas: str, symbol: str, points: Sequence[Point], chain: Chain, laboratory: Sequence[ComponentSpec]
) -> Budget:
    flow = f"{gas}_g_h"
    grams_per_hour, power_kw = weighted_sums([flow, "power_kw"], points, chain)
    value = grams_per_hour / power_kw

    outputs: list[Output] = []
    readings: dict[str, dict[int, float]] = {}  # by channel and mode
    for point in points:
        channels = chain.channels(point.means)
        formulas = chain.outputs(channels)
        used = behind([flow, "power_kw"], formulas) - chain.constants.keys()
        outputs += [_at_mode(each, used, point.mode) for name, each in formulas.items() if name in used]
        for name in (name for name in channels if name in used):
            readings.setdefault(name, {})[point.mode] = point.means[name]
    errors: list[Input] = []
    for name, by_mode in readings.items():
        shared, corrected = _with_shared_errors(name, by_mode, chain)
        errors += shared
        outputs += corrected

    added = [own for point in points if (own := _own_part(point, flow, value, power_kw, chain)).components]
    if laboratory:
        added.append(Input("δlab", 0.0, _UNIT, tuple(row.component(value, "laboratory") for row in laboratory)))
    above, below = (" + ".join(f"{p.weight!r} * {name}_{p.mode}" for p in points) for name in (flow, "power_kw"))
    result = Output(gas, " + ".join([f"({above}) / ({below})", *(each.name for each in added)]), _UNIT, symbol)
    inputs = [*errors, *chain.constants.values(), *added]
    budget = Model(inputs, [*outputs, result], coverage_probability=chain.probability).budget(gas)
    return replace(budget, model=f"Σ(weight * {flow}) / Σ(weight * power_kw)")


def _at_mode(output: Output, own: set[str], mode: int) -> Output:
    text = _NAME_IN_FORMULA.sub(lambda name: f"{name[0]}_{mode}" if name[0] in own else name[0], output.model)
    return Output(f"{output.name}_{mode}", text)


def _with_shared_errors(name: str, by_mode: Mapping[int, float], chain: Chain) -> tuple[list[Input], list[Output]]:
    """An input for each error of the channel, at its largest; and each mode's reading, with its part of them."""
    components = {mode: chain.components(name, value)[1] for mode, value in by_mode.items()}
    terms = {mode: [f"({chain.corrected(name, value)!r})"] for mode, value in by_mode.items()}
    errors = []
    for index, sizes in enumerate(zip(*components.values(), strict=True)):
        largest = max(sizes, key=lambda each: each.standard_uncertainty)
        errors.append(Input(f"Δ{name}{f'_{index + 1}' if index else ''}", 0.0, channel(name).unit, (largest,)))
        for mode, size in zip(by_mode, sizes, strict=True):
            part = size.standard_uncertainty / largest.standard_uncertainty if largest.standard_uncertainty else 1.0
            terms[mode].append(f"{part!r} * {errors[-1].name}")
    return errors, [Output(f"{name}_{mode}", " + ".join(each)) for mode, each in terms.items()]


def _own_part(point: Point, flow: str, result: float, power_kw: float, chain: Chain) -> Input:
    """What this mode's own errors do to the result, to first order."""
    effect = Output("δ", f"{point.weight!r} * ({flow} - ({result!r}) * power_kw) / {power_kw!r}")
    own = chain.model(point, effect, own_only=True).budget(effect.name)
    name = f"δmode_{point.mode}"
    if not own.rows:
        return Input(name, 0.0, _UNIT)
    if math.isinf(own.dof):
        return Input(name, 0.0, _UNIT, (Component("reading", own.standard_uncertainty),))
    return Input(name, 0.0, _UNIT, (Component("repeatability", own.standard_uncertainty, "t", own.dof, "A"),))
