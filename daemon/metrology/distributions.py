"""Random errors with the distribution of a component (JCGM 101, 6.4). Each has a mean of 0.

A normal component with finite degrees of freedom is Student's t scaled by u (6.4.9), as the mean of readings is.
Any other distribution is drawn as stated, whatever its degrees of freedom.
"""

import math

import numpy as np
from numpy.typing import NDArray

from . import entropy
from .inputs import Component

Array = NDArray[np.float64]
Generator = np.random.Generator | np.random.RandomState


def draw(component: Component, generator: Generator, count: int) -> Array:
    u = component.standard_uncertainty
    match component.distribution, component.shape:
        case "rectangular", _:
            return generator.uniform(-u * math.sqrt(3), u * math.sqrt(3), count)
        case "triangular", _:
            return u * math.sqrt(6) * (generator.random(count) - generator.random(count))
        case "arcsine", _:
            return u * math.sqrt(2) * np.cos(math.pi * generator.random(count))
        case "trapezoid", (beta,):
            half_width = u * math.sqrt(6 / (1 + beta**2))
            return half_width * ((1 + beta) * generator.random(count) + (1 - beta) * generator.random(count) - 1)
        case "pareto", (k,):
            return u * math.sqrt((k - 2) / k) * ((k - 1) * generator.pareto(k, count) - 1)
        case "exponential", (below, above):
            return u / entropy.deviation(below, above) * _between(below, above, generator.random(count))
    if math.isinf(component.dof):
        return generator.normal(0.0, u, count)
    errors = generator.standard_t(component.dof, count)
    errors *= u
    return errors


def moments(component: Component) -> float:
    """The order from which the distribution's moments cease to exist. At 2 or less it has no standard deviation."""
    if component.distribution == "pareto":
        return component.shape[0]
    return component.dof if component.distribution in ("normal", "t") else math.inf


def is_normal(component: Component) -> bool:
    return component.distribution in ("normal", "t") and math.isinf(component.dof)


def _between(below: float, above: float, levels: Array) -> Array:
    t = entropy.steepness(below, above)
    from_near_bound = -np.log1p(levels * math.expm1(-abs(t))) / abs(t) if t else levels
    errors: Array = (below + above) * from_near_bound - min(below, above)
    return errors if t >= 0 else -errors
