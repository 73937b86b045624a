"""The cycles of a test so far, and whether they settle it."""

from typing import Any

from ....config.notices import Notice
from ..base import Setup
from .acceptance import objection
from .cycles import Cycle, Peak, as_json, faults_of, timing_warnings
from .profile import Acceptance, SmokeProfile
from .signals import doubts


class Tally:
    def __init__(self, setup: Setup[SmokeProfile], rule: Acceptance | None = None) -> None:
        self._setup = setup
        self._rule = rule or setup.profile.acceptance
        self.cycles: list[Cycle] = []
        self._faults: list[list[Notice]] = []
        self.objection = objection([], self._rule)
        self.waived: Notice | None = None  # the objection that `waive_count` set aside
        self.rows: list[dict[str, Any]] = []  # as the result lists them

    @property
    def accepted(self) -> bool:
        return self.objection is None

    @property
    def exhausted(self) -> bool:
        return self.objection is not None and len(self.cycles) >= self._rule.max_cycles

    @property
    def used(self) -> list[Peak]:
        return [cycle.peak for cycle in self.cycles[-self._rule.last :] if cycle.peak] if self.accepted else []

    @property
    def band(self) -> dict[str, float] | None:
        return None if self._rule.band_per_m is None else {"width": self._rule.band_per_m, "last": self._rule.last}

    def add(self, cycle: Cycle) -> None:
        """The test ends at the first acceptance, so later cycles are ignored."""
        if self.accepted or self.exhausted:
            return
        self.cycles.append(cycle)
        self._judge()

    def waive_count(self) -> None:
        """No more cycles will come: judge the last ones, however few came before them."""
        before = self.objection
        if before is not None and not self.exhausted:
            self._rule = self._rule.model_copy(update={"min_cycles": self._rule.last})
            self._judge()
            self.waived = before if self.accepted else None

    def _judge(self) -> None:
        self._faults = faults_of(self.cycles, self._setup.profile, self._setup.options)
        judged = list(zip(self.cycles, self._faults, strict=True))
        self.objection = objection([c.peak.k if c.peak and not faults else None for c, faults in judged], self._rule)
        first_used = len(judged) - len(self.used)
        self.rows = [as_json(i + 1, c, faults, used=i >= first_used) for i, (c, faults) in enumerate(judged)]

    def warnings(self) -> list[Notice]:
        valid = [(i + 1, cycle) for i, cycle in enumerate(self.cycles) if not self._faults[i]]
        facts = self._setup.meter("smoke").facts
        own = [
            Notice(each.code, cycle=number, **each.params)
            for number, cycle in valid
            for each in (*cycle.warnings, *(doubts(cycle.peak, facts) if cycle.peak else ()))
        ]
        unverified = any(cycle.span and cycle.span.top_rpm is None for _, cycle in valid)
        return [
            *([Notice("accelerations_not_verified")] if unverified else []),
            *([Notice("no_purge")] if self.waived else []),
            *timing_warnings(valid, self._setup.profile.timing),
            *own,
        ]
