"""What a result says of who overrode a check, and why. `admission.py` decides whether they may."""

from collections.abc import Iterator, Sequence

from ...config.notices import Notice
from ..documents import OverrideJson
from ..procedures.base import Outcome
from .plan import Plan


def sealed_override(check: str, by: str | None, reason: str | None, signed_in: str | None) -> OverrideJson:
    return {"check": str(check), "by": by, "reason": reason, "signed_in": by is not None and by == signed_in}


def named_overrides(plan: Plan, at_prompts: Sequence[OverrideJson]) -> list[OverrideJson]:
    """List the overrides that have a name or a reason: those that were given at the start, and then the others."""
    options = plan.options
    signed_in = plan.signed_in["name"] if plan.signed_in else None
    at_start = [
        sealed_override(check, options.override_by, options.override_reason, signed_in)
        for check in dict.fromkeys(options.override)
    ]
    return [each for each in (*at_start, *at_prompts) if each["by"] or each["reason"]]


def override_warnings(overrides: Sequence[OverrideJson], outcome: Outcome) -> Iterator[Notice]:
    """Say who allowed each override of which the outcome warns. One whose check did not fail changed nothing."""
    warned = {each.code for each in outcome.warnings}
    for each in overrides:
        if f"{each['check']}_overridden" in warned:
            yield Notice(f"override_signed.{each['check']}", by=each["by"] or "?", reason=each["reason"] or "?")
