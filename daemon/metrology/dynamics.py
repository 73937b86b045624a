"""The error of a meter that lags behind a changing quantity."""

import math
from collections.abc import Sequence
from itertools import pairwise

from .errors import MetrologyError

Trace = Sequence[tuple[float, float]]  # the time in seconds, and the value

_JITTER = 0.5  # of the step: a sample may be late, but not missing


def dynamic_uncertainty(trace: Trace, numerator: Sequence[float], denominator: Sequence[float]) -> float:
    """The RMS over the record of the error spectrum X(jω) (H(jω)/H(0) - 1).

    H is a ratio of polynomials in s, highest power first. The record is taken as one period of the signal.
    """
    import numpy as np

    _check(trace)
    if not (numerator and denominator and numerator[-1] and denominator[-1]):
        raise MetrologyError("the meter must pass a steady value: neither polynomial's last coefficient may be 0.")
    times, values = np.array(trace).T
    step = (times[-1] - times[0]) / (len(times) - 1)
    if (uneven := np.abs(np.diff(times) - step)).max() > _JITTER * step:
        raise MetrologyError(
            f"a spectrum needs evenly spaced samples, but the step after {times[uneven.argmax()]:g} s is not the"
            f" mean step of {step:.4g} s. Give a part of the record that has no gap."
        )
    s = 2j * math.pi * np.fft.fftfreq(len(values), step)
    with np.errstate(all="ignore"):
        gain = np.polyval(numerator, s) / np.polyval(denominator, s) * (denominator[-1] / numerator[-1])
        u = float(np.linalg.norm(np.fft.fft(values) * (gain - 1))) / len(values)
    if not math.isfinite(u):
        raise MetrologyError("the transfer function is not finite over the record's spectrum. Check its coefficients.")
    return u


def ends_differ(trace: Trace) -> bool:
    """Whether, repeated as a period, the record would jump more than it ever does within itself."""
    values = [value for _, value in trace]
    return abs(values[-1] - values[0]) > 2 * max(abs(b - a) for a, b in pairwise(values))


def peak_change(trace: Trace, response_s: float, tolerance_s: float) -> float:
    """The most that a recorded peak changes if the meter's response time is off by its tolerance, either way.

    The meter is taken as of the first order, with `response_s` its time to 90 %, and as settled when the trace begins.
    """
    _check(trace)
    if not 0 <= tolerance_s < response_s < math.inf:
        raise MetrologyError("a response time must be above its tolerance, and the tolerance must not be negative.")
    peak = max(value for _, value in trace)
    return max(abs(_peak_with(trace, response_s, response_s + each) - peak) for each in (-tolerance_s, tolerance_s))


def time_constant(response_s: float) -> float:
    """Of a first-order meter that takes `response_s` to reach 90 % of a step."""
    return response_s / math.log(10)


def _peak_with(trace: Trace, recorded_s: float, other_s: float) -> float:
    """(1 + τ₀s)/(1 + τ₁s) undoes one lag and applies the other. It equals r + (1 - r)/(1 + τ₁s) with r = τ₀/τ₁,
    so the noisy record is never differentiated."""
    ratio, tau = recorded_s / other_s, time_constant(other_s)
    peak, lag = trace[0][1], 0.0  # lag: how far the record, filtered by τ₁, is behind the record itself
    for (before_s, before), (time_s, value) in pairwise(trace):
        x = (time_s - before_s) / tau
        lag = lag * math.exp(-x) + (value - before) * (-math.expm1(-x) / x if x else 1.0)
        peak = max(peak, value - (1 - ratio) * lag)
    return peak


def _check(trace: Trace) -> None:
    if len(trace) < 2 or trace[-1][0] <= trace[0][0]:
        raise MetrologyError("a record needs two samples or more, at different times.")
    if any(later[0] < earlier[0] for earlier, later in pairwise(trace)):
        raise MetrologyError("the record's time runs backwards. Sort it by time.")
