"""The Python API of the uncertainty engine. docs/python-api.md describes it; other modules may change."""

from ..config import messages
from ..config.notices import InputError, Notice
from .metrology.anova import Anova, Sample, anova
from .metrology.budgets import Budget, Output, Row, propagate
from .metrology.characteristics import Accuracy, from_errors, to_errors
from .metrology.decisions import Rule, Verdict, conformance_probability, decide
from .metrology.dynamics import dynamic_uncertainty, peak_change
from .metrology.errors import Caveat, MetrologyError
from .metrology.inputs import Component, Input, asymmetric, rectangular
from .metrology.least_squares import Fit, Line, fit_equations, fit_line
from .metrology.linearity import nonlinearity
from .metrology.models import Model
from .metrology.monte_carlo import MonteCarlo, monte_carlo
from .metrology.outliers import Screening, grubbs
from .metrology.recalibration import Recalibration, recalibration_interval
from .metrology.scales import Conversion, Method, Scale, convert
from .metrology.specs import ComponentSpec
from .station.models import load_model

__all__ = [
    "Accuracy", "Anova", "Budget", "Caveat", "Component", "ComponentSpec", "Conversion", "Fit", "Input", "InputError",
    "Line", "Method", "MetrologyError", "Model", "MonteCarlo", "Output", "Recalibration", "Row", "Rule", "Sample",
    "Scale", "Screening", "Verdict", "anova", "asymmetric", "conformance_probability", "convert", "decide",
    "dynamic_uncertainty", "explain", "fit_equations", "fit_line", "from_errors", "grubbs", "load_model", "monte_carlo",
    "nonlinearity", "peak_change", "propagate", "recalibration_interval", "rectangular", "to_errors",
]  # fmt: skip


def explain(caveat: Caveat, language: str = "en") -> str:
    """A warning as a sentence."""
    return messages.say(Notice(caveat.code, **caveat.params), messages.known_language(language))
