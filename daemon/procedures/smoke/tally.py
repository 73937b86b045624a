"""The cycles of a test so far, and whether they settle it.

Each new cycle is doubted beside the others, and the acceptance rule sees only the peaks of those that stand. The first
acceptance ends the test. A log or a typed list may go on; its later cycles are kept apart, as evidence only.
"""

import math
from collections.abc import Sequence
from statistics import fmean

from ....config.notices import Notice
from ...documents import BandJson
from ..base import Setup
from ..doubts import Doubt, higher, lower, voiding
from .acceptance import objection
from .cycles import Cycle, as_json, timing_warnings
from .documents import SmokeCycleJson
from .doubts import doubts_of_cycles, whole
from .evidence import answered
from .limits import limit_for
from .profile import Acceptance, SmokeProfile
from .signals import peak_warnings

_MOST_LATER_CYCLES = 100
_BACKGROUND = 0.25  # of a later puff; with no speed signal, smaller humps were blips or wandering idle smoke
_HIDING_SMOKE = {"low_speed", "gentle_press"}  # what a later press can show of an earlier one


class Tally:
    def __init__(
        self, setup: Setup[SmokeProfile], rule: Acceptance | None = None, earlier: Sequence[Cycle] = ()
    ) -> None:
        self._setup = setup
        self._rule = rule or setup.profile.acceptance
        limit = limit_for(setup)  # a class that the profile lacks is an error now, not after six cycles
        self._limit_per_m = limit.value if limit else math.inf
        self.earlier = earlier  # puffs from before the speed signal began
        self.cycles: list[Cycle] = []
        self._later: list[Cycle] = []
        self._doubts: list[list[Doubt]] = []
        self._faults: list[list[Notice]] = []
        self.objection = objection([], self._rule)
        self._waived: Notice | None = None  # the objection to the count of cycles, if it was set aside
        self.rows: list[SmokeCycleJson[Notice]] = []  # as the result lists them

    @property
    def accepted(self) -> bool:
        return self.objection is None

    @property
    def exhausted(self) -> bool:
        return self.objection is not None and len(self.cycles) >= self._rule.max_cycles

    @property
    def full(self) -> bool:
        """No more cycles are kept, even as evidence."""
        return len(self._later) >= _MOST_LATER_CYCLES

    @property
    def used(self) -> list[Cycle]:
        return self.cycles[-self._rule.last :] if self.accepted else []

    @property
    def band(self) -> BandJson | None:
        return None if self._rule.band_per_m is None else {"width": self._rule.band_per_m, "last": self._rule.last}

    def add(self, cycle: Cycle) -> None:
        if self.accepted and not self.full:
            self._later.append(cycle)
        if self.accepted or self.exhausted:
            return
        if self._dwarfs(cycle, self.cycles):
            self.cycles = []
        self.cycles.append(cycle)
        self._doubts = self._doubts_of(self.cycles)
        self._accept([[doubt.notice for doubt in doubts] for doubts in self._doubts])
        if self.exhausted:
            self._fail_on_lower_bounds()

    def end(self) -> None:
        """No more cycles will come."""
        if not self.accepted:
            self._fail_on_lower_bounds()

    def waive_count(self) -> None:
        """Judge the last cycles, however few came before them."""
        before = self.objection
        self._rule = self._rule.model_copy(update={"min_cycles": self._rule.last})
        self._accept(self._faults)
        self._waived = before if self.accepted else None

    def objections(self) -> list[Notice]:
        """Why there is no acceptance, with what voided the latest void cycle among the last."""
        latest = next((faults for faults in reversed(self._faults[-self._rule.last :]) if faults), [])
        return [*filter(None, [self.objection]), *latest]

    def doubts(self) -> list[Doubt]:
        """What the cycles themselves hold against the accepted peaks."""
        of_used = {doubt.notice.code: doubt for doubts in self._doubts[-self._rule.last :] for doubt in doubts}
        unpurged = [lower(Notice("no_purge"), refusal=self._waived)] if self._waived else []
        return [*of_used.values(), *unpurged, *self._doubts_from_later()]

    def warnings(self) -> list[Notice]:
        valid = [(i + 1, cycle) for i, cycle in enumerate(self.cycles) if not self._faults[i]]
        facts, options = self._setup.meter("smoke").facts, self._setup.options
        found = []
        if any(cycle.found_in_smoke for _, cycle in valid):
            found.append(Notice("accelerations_not_verified"))
        elif any(cycle.span for _, cycle in valid) and not (options.governed_rpm or options.rated_rpm):
            found.append(Notice("full_speed_not_checked"))
        found += timing_warnings(valid, self._setup.profile.timing)
        for number, cycle in valid:
            own = (*cycle.warnings, *(peak_warnings(cycle.peak, facts) if cycle.peak else ()))
            found += [Notice(each.code, cycle=number, **each.params) for each in own]
        if (failing := self._failing_later()) and fmean(cycle.k for cycle in self.used) <= self._limit_per_m:
            found.append(Notice("later_cycles_fail", count=len(failing), k=round(max(each.k for each in failing), 2)))
        return found

    def _doubts_of(self, cycles: list[Cycle]) -> list[list[Doubt]]:
        return doubts_of_cycles(cycles, self._setup.profile, self._setup.options, self._limit_per_m, self.earlier)

    def _objection(self, faults: list[list[Notice]]) -> Notice | None:
        peaks = [None if own else cycle.k for cycle, own in zip(self.cycles, faults, strict=False)]
        return objection(peaks, self._rule)

    def _accept(self, faults: list[list[Notice]]) -> None:
        self._faults = faults
        self.objection = self._objection(faults)
        first_used = len(self.cycles) - len(self.used)
        self.rows = [as_json(i + 1, cycle, faults[i], used=i >= first_used) for i, cycle in enumerate(self.cycles)]

    def _fail_on_lower_bounds(self) -> None:
        """Take the first acceptance that is over the limit, counting the cycles that may only have hidden smoke."""
        faults = [voiding(doubts) for doubts in self._doubts]
        for count in range(self._rule.min_cycles, len(faults) + 1):
            last = self.cycles[count - self._rule.last : count]
            if self._objection(faults[:count]) is None and fmean(cycle.k for cycle in last) > self._limit_per_m:
                self.cycles = self.cycles[:count]
                self._doubts = self._doubts[:count]
                self._accept(faults[:count])
                return

    def _dwarfs(self, cycle: Cycle, others: list[Cycle]) -> bool:
        """Whether a puff, found with no speed signal, shows that the others were no presses."""
        least_per_m = max((other.puff_per_m for other in others), default=math.inf) / _BACKGROUND
        return cycle.found_in_smoke and bool(whole([cycle])) and cycle.puff_per_m > least_per_m

    def _failing_later(self) -> list[Cycle]:
        return [cycle for cycle in whole(self._later) if cycle.k > self._limit_per_m]

    def _doubts_from_later(self) -> list[Doubt]:
        """The accepted cycles may have been mere background, or presses that hid the smoke of the later ones."""
        rule, used = self._setup.profile.doubts, self.used
        flat = not any(answered(cycle, rule) for cycle in used)
        puff_per_m = max(cycle.puff_per_m for cycle in used)
        for cycle in whole(self._later):
            small = puff_per_m < rule.puff_over_per_m * (2 if cycle.k > self._limit_per_m else 1)
            if cycle.puff_per_m >= rule.puff_over_per_m and (flat or (small and self._dwarfs(cycle, used))):
                return [higher(Notice("accepted_background", k=round(cycle.k, 2)))]
        if not (failing := self._failing_later()):
            return []
        in_hindsight = self._doubts_of([*used, *failing[: self._rule.max_cycles]])[: len(used)]
        hiding = (doubt for doubts in in_hindsight for doubt in doubts if doubt.notice.code in _HIDING_SMOKE)
        return [higher(doubt.notice) for doubt in hiding][:1]
