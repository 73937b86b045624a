"""Student's t, for coverage factors and the probability of conformity.

scipy has these, and the tests hold them to it. They are here because every verdict needs them, and importing scipy
would nearly double the time of `sootline enter`.
"""

import math
from statistics import NormalDist

_ASYMPTOTIC_FROM = 1000.0  # degrees of freedom
_MOST_STEPS = 500


def upper_tail(t: float, dof: float) -> float:
    """The probability above `t`. `dof` need not be whole, and may be infinite."""
    if t < 0:
        return 1 - upper_tail(-t, dof)
    if math.isinf(t * t):
        return 0.0
    if dof >= _ASYMPTOTIC_FROM:
        return math.erfc(_as_normal(t, dof) / math.sqrt(2)) / 2
    # Half the incomplete beta function at x, from whichever side its fraction converges quickly.
    a, x, rest = dof / 2, dof / (dof + t * t), t * t / (dof + t * t)
    if x < (a + 1) / (a + 2.5):
        return t * _density(t, dof) / dof * _beta_fraction(a, 0.5, x)
    return 0.5 - t * _density(t, dof) * _beta_fraction(0.5, a, rest)


def upper_quantile(tail: float, dof: float) -> float:
    """The t that has a probability of `tail`, at most a half, above it."""
    t = -NormalDist().inv_cdf(tail)
    for _ in range(_MOST_STEPS):  # Newton's steps rise to the root, since the tail is convex
        step = (upper_tail(t, dof) - tail) / _density(t, min(dof, 1e6))
        t += step
        if step <= 1e-13 * t:
            break
    return t


def _density(t: float, dof: float) -> float:
    logarithm = math.lgamma((dof + 1) / 2) - math.lgamma(dof / 2) - (dof + 1) / 2 * math.log1p(t * t / dof)
    return math.exp(logarithm) / math.sqrt(math.pi * dof)


def _as_normal(t: float, dof: float) -> float:
    """The normal deviate of the same probability: Hill's expansion (algorithm 395)."""
    if dof > 1e18:
        return t
    y, b = (dof - 0.5) * math.log1p(t * t / dof), 48 * (dof - 0.5) ** 2
    return ((((((-0.4 * y - 3.3) * y - 24) * y - 85.5) / (0.8 * y * y + 100 + b)) + y + 3) / b + 1) * math.sqrt(y)


def _beta_fraction(a: float, b: float, x: float) -> float:
    """1/(1 + d₁/(1 + d₂/(1 + …))) of DLMF 8.17.22, by Lentz's method."""
    value, numerators, denominators = 1.0, 1.0, 0.0
    for step in range(1, _MOST_STEPS):
        m = step // 2
        d = (-(a + m) * (a + b + m) if step % 2 else m * (b - m)) * x / ((a + step - 1) * (a + step))
        numerators = 1 + d / numerators or 1e-300
        denominators = 1 / (1 + d * denominators or 1e-300)
        value *= numerators * denominators
        if step % 2 and abs(numerators * denominators - 1) < 1e-15:
            break
    return 1 / value
