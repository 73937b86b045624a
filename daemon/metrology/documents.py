"""A budget as JSON. The docstrings of these types and of their keys are published in the OpenAPI document."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict


class SummaryJson(TypedDict):
    """A measured value with its uncertainty. Only `text` is rounded."""

    quantity: str
    unit: str
    value: float
    standard_uncertainty: float
    dof: float | None
    """The effective degrees of freedom. Null means that they are infinite."""
    coverage_probability: float
    coverage_factor: float
    expanded_uncertainty: float
    text: str
    """The result as people read it, such as `K = (0.415 ± 0.081) m⁻¹`."""
    lower_bound: NotRequired[bool]
    """It is present, and true, where the true value may be any amount higher."""


class BudgetRowJson(TypedDict):
    """One source of uncertainty in one input."""

    input: str
    source: str
    estimate: float
    unit: str
    type: Literal["A", "B"]
    distribution: str
    standard_uncertainty: float
    dof: float | None
    """Null means that the degrees of freedom are infinite."""
    sensitivity: float
    contribution: float
    """The row's standard uncertainty in the result's unit."""
    share: float
    """The row's part of the result's variance, where 1 is all of it."""


class CorrelatedJson(TypedDict, total=False):
    input_correlations: list[list[str | float]]
    """Each item holds the names of two inputs and their correlation coefficient."""
    correlation_share: float
    """The part of the variance that the correlations add. It is negative where they take some away."""


class PropagationJson(SummaryJson, CorrelatedJson):
    """A value with the rows from which its uncertainty was propagated."""

    model: str
    """The formula that gives the value from the inputs."""
    worst_case: float
    """The sum of the errors, each at its limit and with the same sign."""
    rows: list[BudgetRowJson]
