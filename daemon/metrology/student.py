"""Student's t, from scipy. It is imported late, being most of a short command's time."""

import math


def upper_tail(t: float, dof: float) -> float:
    """The probability above `t`. `dof` need not be whole, and may be infinite."""
    from scipy.special import ndtr, stdtr

    return float(ndtr(-t) if math.isinf(dof) else stdtr(dof, -t))


def upper_quantile(tail: float, dof: float) -> float:
    """The t that has a probability of `tail` above it."""
    from scipy.special import ndtri, stdtrit

    return -float(ndtri(tail) if math.isinf(dof) else stdtrit(dof, tail))
