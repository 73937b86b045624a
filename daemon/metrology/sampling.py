"""Random values of a model's inputs, with their correlations.

Means of readings taken together follow one multivariate t. Inputs with a stated coefficient are joined by a Gaussian
copula: each keeps its own distribution, and its values are put in the order of a normal variable (Iman and Conover).
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.polynomial.hermite_e import hermevander

from .correlations import Correlation, groups
from .distributions import Array, Generator, draw, is_normal
from .inputs import Component, Input
from .student import upper_tail

_PILOT_DRAWS = 50_000
_HERMITE_TERMS = 12


class Sampler:
    def __init__(self, inputs: Sequence[Input], correlations: Sequence[Correlation], generator: Generator) -> None:
        self._generator = generator
        self._inputs = {each.name: each for each in inputs}
        self._own = {each.name: [c for c in each.components if c.standard_uncertainty] for each in inputs}
        self._paired: list[tuple[tuple[str, ...], Array]] = []
        self._stated: list[tuple[tuple[str, ...], Array]] = []
        for group in groups(each for each in correlations if all(each.uncertainties(self._inputs))):
            matrix = group.matrix(self._inputs)
            if group.paired:
                self._paired.append((group.names, _root(matrix)))
                self._own |= {name: self._own[name][1:] for name in group.names}
            else:
                self._stated.append((group.names, _root(self._for_copula(matrix, group.names))))

    def values(self, count: int) -> dict[str, Any]:
        """An array for each input; a plain number for one that is exact."""
        errors = {name: self._sum(components, count) for name, components in self._own.items()}
        for names, root in self._paired:
            scatters = [self._inputs[name].components[0] for name in names]
            joint = root @ self._generator.standard_normal((len(names), count))
            joint /= np.sqrt(self._generator.chisquare(scatters[0].dof, count) / scatters[0].dof)
            for name, scatter, line in zip(names, scatters, joint, strict=True):
                errors[name] += scatter.standard_uncertainty * line
        for names, root in self._stated:
            for name, line in zip(names, root @ self._generator.standard_normal((len(names), count)), strict=True):
                if all(map(is_normal, self._own[name])):
                    errors[name] = self._inputs[name].standard_uncertainty * line
                else:
                    errors[name][np.argsort(line)] = np.sort(errors[name])
        for name, each in self._inputs.items():
            errors[name] += each.value
        return errors

    def _sum(self, components: Sequence[Component], count: int) -> Any:
        if not components:
            return 0.0
        total = draw(components[0], self._generator, count)
        for each in components[1:]:
            total += draw(each, self._generator, count)
        return total

    def _for_copula(self, wanted: Array, names: Sequence[str]) -> Array:
        """The normal variables' correlations that leave the inputs with the stated ones.

        Reordering weakens a correlation: 0.5 between two rectangles would become 0.483. By Mehler's formula what is
        left is a power series in the normal correlation, with the inputs' Hermite coefficients, and that is solved.
        """
        if all(is_normal(each) for name in names for each in self._own[name]):
            return wanted
        scores = np.linspace(-6, 6, 601)
        levels = [upper_tail(-each, math.inf) for each in scores]
        norms = np.sqrt([math.factorial(k) for k in range(_HERMITE_TERMS + 1)])
        basis = (hermevander(scores, _HERMITE_TERMS) / norms * np.exp(-(scores**2) / 2)[:, None])[:, 1:]
        series = []
        for name in names:
            # The coefficient relates the standard uncertainties, not the heavy tails of Student's t.
            pilot = self._sum([replace(each, dof=math.inf) for each in self._own[name]], _PILOT_DRAWS)
            quantiles = np.interp(levels, np.linspace(0, 1, _PILOT_DRAWS), np.sort(pilot))
            terms = quantiles / self._inputs[name].standard_uncertainty @ basis
            series.append(terms / np.linalg.norm(terms))
        products = np.einsum("ik,jk->kij", series, series)
        low, high = -np.ones_like(wanted), np.ones_like(wanted)
        for _ in range(40):
            middle = (low + high) / 2
            too_weak = middle * np.polynomial.polynomial.polyval(middle, products, tensor=False) < wanted
            low, high = np.where(too_weak, middle, low), np.where(too_weak, high, middle)
        return np.where(np.abs(wanted) == 1, wanted, high)


def _root(matrix: Array) -> Array:
    """Unlike Cholesky's, this root exists for a coefficient of 1 too. Being symmetric, it is unique."""
    values, vectors = np.linalg.eigh(matrix)
    root = (vectors * np.sqrt(np.where(values > 1e-12, values, 0.0))) @ vectors.T
    scaled: Array = root / np.linalg.norm(root, axis=1, keepdims=True)
    return scaled
