"""What an idle gas test adds to the result document."""

from collections.abc import Sequence

from typing_extensions import ReadOnly

from ...documents import CycleJson, HeldNotice, ResultJson


class GasReadingJson(CycleJson[HeldNotice]):
    """The reading at one engine speed."""

    phase: str
    """It is `idle` or `raised`."""
    values: dict[str, float]
    """The reading of each quantity, before any correction."""
    start_s: float | None
    end_s: float | None


class IdleGasResultJson(ResultJson):
    """The result of an idle gas test. Its values are in `results`, and their limits in `limits`."""

    cycles: ReadOnly[Sequence[GasReadingJson]]
