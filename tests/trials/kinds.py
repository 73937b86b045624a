"""What a trial is: one kind of vehicle, operator or fault, tested once, beside the truth that its simulator knows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Trial:
    """The truth is what an honest test of this vehicle would give. It never comes from Sootline's own result."""

    result: dict  # the result document
    true_verdict: str  # pass or fail
    true_values: Mapping[str, float] = field(default_factory=dict)  # by the result's quantity, such as `k`
    within: Mapping[str, float] = field(default_factory=dict)  # how far each value may lie from its truth


@dataclass(frozen=True)
class Kind:
    """A module `<procedure>_kinds.py` lists its own as `KINDS`."""

    name: str
    procedure: str
    run: Callable[[int], Trial]  # given the seed
    may_be_invalid: bool = False  # the fault spoils the test, so `invalid` is a right answer
    unrevealable: str | None = None  # why no signal can show this fault; such kinds are counted apart
