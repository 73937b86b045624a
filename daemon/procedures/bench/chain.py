"""From a point's readings to every quantity that the profile's models can give, each with its budget."""

import math
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from ...metrology.budgets import Budget, Output, propagate
from ...metrology.errors import MetrologyError
from ...metrology.formulas import parse
from ...metrology.inputs import Component, Input, rectangular
from ...metrology.models import Model
from ..base import Setup
from ..channels import meter_of
from ..meters import Certified, Facts
from ..options import Engine
from .points import Point
from .profile import BenchProfile
from .quantities import CHANNELS, channel

# These errors are new at each reading. Every other one is the instrument's, and the same at all the points.
_PER_READING = ("resolution", "scale division", "repeatability", "random error")


class Chain:
    def __init__(self, setup: Setup[BenchProfile]) -> None:
        self._setup, profile = setup, setup.profile
        self.probability = profile.coverage_probability
        self._facts: dict[str, Facts] = {}
        self._chosen: dict[frozenset[str], dict[str, Output]] = {}
        self._formulas = [
            Output(name, each.model, each.unit, each.symbol)
            for model in profile.models
            for name, each in model.outputs.items()
        ]
        if factors := profile.harm_factors:
            total = " + ".join(f"{factor!r} * {gas}_g_h" for gas, factor in factors.items())
            self._formulas += [
                Output("harm_g_h", total, "g/h", "harm"),
                Output("harm_g_kwh", "harm_g_h / power_kw", "g/kWh", "harm"),
            ]
        self._computed = {each.name for each in self._formulas} - CHANNELS.keys()
        self.constants = {"pi": Input("pi", math.pi)}
        self.constants |= {name: each.input(name) for name, each in profile.constants.items()}
        self.constants |= self._exponents(setup.options.engine)
        if setup.options.displacement_l is not None:
            self.constants["displacement_l"] = Input("displacement_l", setup.options.displacement_l, "l")
        smoke = self.facts("n")
        path_m, doubt = smoke.path_m, smoke.path_length_uncertainty
        components = (doubt.component(path_m, "path length"),) if doubt else ()
        self.constants.setdefault("path_length_m", Input("path_length_m", path_m, "m", components))

    def facts(self, quantity: str) -> Facts:
        if quantity not in self._facts:
            self._facts[quantity] = meter_of(quantity, self._setup.meters.values()).facts
        return self._facts[quantity]

    def certificate(self, quantity: str) -> Certified | None:
        return self.facts(quantity).calibration.quantities.get(quantity)

    def corrected(self, quantity: str, value: float) -> float:
        return value + line.correction if (line := self.certificate(quantity)) else value

    def channels(self, present: Collection[str]) -> list[str]:
        """Those that count. A logger's own power gives way to the model's, and K to an N that has a certificate."""
        from_n = "n" in present and self.certificate("n") and not self.certificate("k")
        return [
            name
            for name in present
            if name not in self._computed and name not in self.constants and not (name == "k" and from_n)
        ]

    def outputs(self, channels: Collection[str]) -> dict[str, Output]:
        """The formulas that these channels allow, each after those that it uses."""
        if (key := frozenset(channels)) not in self._chosen:
            self._chosen[key] = self._choose({*channels, *self.constants})
        return self._chosen[key]

    def values(self, point: Point, engine: Engine | None = None) -> dict[str, float]:
        """Every quantity without its budget, which is quick. One that is outside its model's domain is absent."""
        constants = self.constants | self._exponents(engine)
        known = {name: each.value for name, each in constants.items()}
        known |= {name: self.corrected(name, point.means[name]) for name in self.channels(point.means)}
        for name, output in self.outputs(known).items():
            if known.keys() >= set((formula := parse(output.model)).names):
                with suppress(MetrologyError):
                    known[name] = formula.evaluate(known)[0]
        return known

    def components(self, quantity: str, value: float) -> tuple[list[Component], list[Component]]:
        """Of a reading: those that are its own, and those that it shares with the instrument's other readings."""
        own, shared = [], []
        if (step := self.facts(quantity).resolution.get(quantity)) is not None:
            own.append(rectangular("resolution", step / 2))
        if line := self.certificate(quantity):
            for spec in (line, *line.components):
                if spec.kind in _PER_READING:
                    own.append(spec.component(value, spec.kind))
                else:
                    shared.append(spec.component(value, "calibration" if spec is line else spec.kind))
        return own, shared

    def input(self, point: Point, quantity: str, *, own_only: bool = False) -> Input:
        own, shared = self.components(quantity, point.means[quantity])
        components, unit = (*own, *(() if own_only else shared)), channel(quantity).unit
        readings = [self.corrected(quantity, each) for each in point.readings[quantity]]
        if len(readings) > 1:
            return Input.from_readings(quantity, readings, unit, components)
        return Input(quantity, readings[0], unit, components)

    def model(self, point: Point, *more: Output, own_only: bool = False) -> Model:
        """With `own_only`, it has none of the errors that this point shares with the others."""
        channels = self.channels(point.means)
        outputs = [*self.outputs(channels).values(), *more]
        used = {name for each in outputs for name in parse(each.model).names}
        inputs = [self.input(point, name, own_only=own_only) for name in channels if name in used]
        # Block means of one window rise and fall together: more fuel, more torque.
        paired = [each.name for each in inputs if len(each.readings) == self._setup.profile.timing.blocks]
        constants = [Input(name, each.value) if own_only else each for name, each in self.constants.items()]
        return Model(
            [*inputs, *constants],
            outputs,
            paired=[paired] if len(paired) > 1 else [],
            coverage_probability=self.probability,
        )

    def reading_budget(self, quantity: str, reading: Input) -> Budget:
        symbol, unit, *_ = channel(quantity)
        name = quantity if quantity in CHANNELS else "reading"  # a station's own name need not suit a formula
        inputs = [replace(reading, name=name)]
        return propagate(
            name, inputs, quantity=quantity, unit=unit, symbol=symbol, coverage_probability=self.probability
        )

    def budgets(self, point: Point) -> tuple[dict[str, Budget], list[str]]:
        """Each quantity's budget, and the quantities that these readings put outside their model's domain."""
        channels = self.channels(point.means)
        found = {name: self.reading_budget(name, self.input(point, name)) for name in channels}
        if not (outputs := self.outputs(channels)):
            return found, []
        model = self.model(point)
        undefined: list[str] = []
        try:
            found |= model.budgets()
        except MetrologyError:  # then one by one, to keep those that have a value
            for name in outputs:
                try:
                    found[name] = model.budget(name)
                except MetrologyError:
                    undefined.append(name)
        if "power_kw" not in outputs or _gives_power(point, found.get("power_kw")):
            return found, undefined
        specific = {name for name in outputs if name != "power_kw" and "power_kw" in behind([name], outputs)}
        kept = {name: budget for name, budget in found.items() if name not in specific}
        return kept, [name for name in undefined if name not in specific]

    def _choose(self, known: set[str]) -> dict[str, Output]:
        found = {}
        while ready := next(
            (each for each in self._formulas if each.name not in known and known >= set(parse(each.model).names)), None
        ):
            known.add(ready.name)
            found[ready.name] = ready
        return found

    def _exponents(self, engine: Engine | None) -> dict[str, Input]:
        pair = self._setup.profile.atmosphere.exponents.get(engine, ()) if engine else ()
        names = ("pressure_exponent", "temperature_exponent")
        return {name: Input(name, value) for name, value in zip(names, pair, strict=False)}


def behind(names: Iterable[str], outputs: Mapping[str, Output]) -> set[str]:
    """These names, and every name that their formulas rest on."""
    found, waiting = set(), list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += parse(outputs[name].model).names if name in outputs else ()
    return found


def _gives_power(point: Point, power: Budget | None) -> bool:
    """A power that cannot be told from zero would make a specific value of any size and either sign."""
    return power is not None and power.value > power.expanded_uncertainty and point.target.torque_nm != 0
