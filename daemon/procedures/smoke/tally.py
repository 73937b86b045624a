"""The cycles of a test so far, and whether they settle it.

Each new cycle is doubted beside the others, and the acceptance rule sees only the peaks of those that stand. The first
acceptance ends the test. A log or a typed list may go on. Its later cycles are kept apart, as evidence only, unless the
rule says that the last ones count.
"""

import math
from collections.abc import Sequence
from statistics import fmean

from ....config.notices import Notice
from ...documents import BandJson, ProgressJson
from ...metrology.coverage import coverage_factor
from ...metrology.decisions import Verdict, at_most
from ..base import Origin, Setup
from ..conformity import judge_doubted
from ..doubts import Doubt, higher, lower, voiding
from .acceptance import Attempt, LimitInView, Standing, band_for, fast_pass_is_open, standing
from .budgets import result_of, smoke_budgets, u_may_lack
from .cycles import Cycle, as_json, timing_warnings
from .documents import SmokeCycleJson
from .doubts import doubts_of_cycles, whole
from .evidence import answered
from .limits import limit_for, limit_per_m
from .profile import Acceptance, SmokeProfile
from .scale import scale_for
from .signals import peak_warnings
from .tops import hidden_by_flat_top

MOST_COUNTED_CYCLES = 50  # where the last ones count; each is doubted beside all the others
_MOST_LATER_CYCLES = 100
_BACKGROUND = 0.25  # of a later puff; with no speed signal, smaller humps were blips or wandering idle smoke
_PASSING = (Verdict.PASS, Verdict.CONDITIONAL_PASS)
_HIDING_SMOKE = {"low_speed", "gentle_press"}  # what a later press can show of an earlier one


class Tally:
    def __init__(
        self,
        setup: Setup[SmokeProfile],
        rule: Acceptance | None = None,
        earlier: Sequence[Cycle] = (),
        not_before: int = 0,
    ) -> None:
        """Nothing is accepted before cycle `not_before`, which serves a list whose last peaks are those that count."""
        self._setup = setup
        self._rule = rule or setup.profile.acceptance
        self._not_before = not_before
        self._limit = limit_for(setup)  # a class that the profile lacks is an error now, not after six cycles
        self._limit_per_m = limit_per_m(setup)
        self._scale = scale_for(setup)
        if self._rule.sees_limit:
            coverage_factor(math.inf, setup.profile.coverage_probability)  # its slow import must not stall a poller
        self.earlier = earlier  # puffs from before the speed signal began
        self.cycles: list[Cycle] = []
        self._later: list[Cycle] = []
        self._doubts: list[list[Doubt]] = []
        self._faults: list[list[Notice]] = []
        self._standing = standing([], self._rule)
        self._waived: Notice | None = None  # the objection to the count of cycles, if it was set aside
        self.rows: list[SmokeCycleJson[Notice]] = []  # as the result lists them

    @property
    def objection(self) -> Notice | None:
        return self._standing.objection

    @property
    def only_to_pass(self) -> bool:
        return self._standing.only_to_pass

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
        return [self.cycles[each.number - 1] for each in self._standing.counted]

    @property
    def band(self) -> BandJson | None:
        rule = self._rule
        peaks = [each.peak or 0.0 for each in self._attempts(self._faults)[-rule.last :] if each.valid]
        if (width := band_for(peaks, rule)) is None:
            return None
        band: BandJson = {"width": width, "last": rule.last}
        return band | {"unit": "%"} if self._scale.path_m else band

    @property
    def waiting(self) -> Notice | None:
        """What the operator is told that the rule waits for."""
        if withheld := self._fast_pass_withheld():
            return withheld
        most = self._most_for_fast_pass()
        if most > 0 and fast_pass_is_open(self._attempts(self._faults), self._rule):
            return Notice("fast_pass_open", most=most, needed=self._rule.min_cycles)
        return self.objection

    @property
    def progress(self) -> ProgressJson:
        attempt = 1 + sum(not faults for faults in self._faults)
        goes_on_until = self._rule.go_on_while_over_until if attempt > self._rule.min_cycles else None
        return {"attempt": attempt, "needed": max(attempt, goes_on_until or self._rule.min_cycles)}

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
        elif self._rule.last_ones_count and self._setup.origin is Origin.TRACE:
            self._take_latest_acceptance()

    def waive_count(self) -> None:
        """Judge the last cycles, however few came before them."""
        before = self.objection
        self._rule = self._rule.model_copy(update={"min_cycles": self._rule.last})
        self._accept(self._faults)
        self._waived = before if self.accepted else None

    def objections(self) -> list[Notice]:
        """Why there is no acceptance, with what voided the latest void cycle that stands in its way."""
        too_few = self.objection is not None and self.objection.code == "too_few_cycles"
        in_the_way = self._faults if too_few else self._faults[-self._rule.last :]
        latest = next((faults for faults in reversed(in_the_way) if faults), [])
        return [*filter(None, [self.objection, self._fast_pass_withheld()]), *latest]

    def doubts(self) -> list[Doubt]:
        """What the cycles themselves hold against the accepted peaks."""
        of_used = {
            doubt.notice.code: doubt for each in self._standing.counted for doubt in self._doubts[each.number - 1]
        }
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

    def _most_for_fast_pass(self) -> float:
        fast_pass = self._rule.fast_pass
        return round(self._limit.value - fast_pass.under_limit_by, 3) if self._limit and fast_pass else -math.inf

    def _fast_pass_withheld(self) -> Notice | None:
        """Say so where a peak as it was read is low enough, and the test goes on all the same."""
        valid = [each for each in self._attempts(self._faults) if each.valid]
        if self.accepted or not self._rule.fast_pass or len(valid) >= self._rule.min_cycles:
            return None
        early = valid[: self._rule.fast_pass.within_cycles]
        if any(at_most(each.peak or 0.0, self._most_for_fast_pass()) for each in early):
            return Notice("fast_pass_withheld", needed=self._rule.min_cycles)
        return None

    def _doubts_of(self, cycles: list[Cycle]) -> list[list[Doubt]]:
        profile, options = self._setup.profile, self._setup.options
        return doubts_of_cycles(cycles, profile, options, self._limit_per_m, self.earlier, self._scale.of_peak)

    def _attempts(self, faults: list[list[Notice]]) -> list[Attempt]:
        return [
            Attempt(
                number,
                self._scale.of_peak(cycle.k) if cycle.peak else None,
                valid=not own,
                top_rpm=cycle.span.top_rpm if cycle.span else None,
                may_lack=self._may_lack_alone(cycle),
            )
            for number, (cycle, own) in enumerate(zip(self.cycles, faults, strict=False), 1)
        ]

    def _may_lack_alone(self, cycle: Cycle) -> float:
        """In the smoke alone, a blip of the pedal looks like a clean press, and a clipped puff like a low one."""
        if cycle.found_in_smoke:
            return math.inf
        hidden_per_m = hidden_by_flat_top(cycle, self._setup.profile.doubts)
        return self._scale.reach(self._scale.of_peak(cycle.k), hidden_per_m)

    def _standing_with(self, faults: list[list[Notice]]) -> Standing:
        """Apply the rules to as many of the cycles as there are lists of faults."""
        if len(faults) < self._not_before:
            return Standing(Notice("too_few_cycles", valid=len(faults), needed=self._not_before))
        limit = LimitInView(self._limit.value, self._passes) if self._limit else None
        return standing(self._attempts(faults), self._rule, limit)

    def _passes(self, attempts: Sequence[Attempt], margin: float) -> bool:
        assert self._limit is not None
        peaks = [peak for each in attempts if (peak := self.cycles[each.number - 1].peak)]
        budgets, certified = smoke_budgets(peaks, self._setup)
        result = result_of(budgets)
        lacking = u_may_lack(result, peaks, self._setup, certified=certified)
        verdict = judge_doubted(result, [], self._limit, self._setup, u_may_lack=lacking).verdict
        return verdict in _PASSING and at_most(result.value, self._limit.value - margin)

    def _accept(self, faults: list[list[Notice]]) -> None:
        self._faults = faults
        self._standing = self._standing_with(faults)
        used = self.used
        rejected = [each.number for each in self._standing.rejected]
        low = Notice("low_peak", percent=100 * (self._rule.reject_under_mean or 0.0), last=self._rule.last)
        self.rows = []
        for number, (cycle, own) in enumerate(zip(self.cycles, faults, strict=True), 1):
            row = as_json(number, cycle, [low, *own] if number in rejected else own, used=cycle in used)
            if self._scale.path_m and cycle.peak:
                row["peak_standard_n"] = round(self._scale.of_peak(cycle.k), 6)
            self.rows.append(row)

    def _take_latest_acceptance(self) -> None:
        """The log went on, and its last cycles are those that count. Void ones at its very end are passed over."""
        first = len(self.cycles)
        every = [*self.cycles, *self._later]
        self.cycles = every[:MOST_COUNTED_CYCLES]
        doubts = self._doubts_of(self.cycles)
        faults = [[doubt.notice for doubt in own] for own in doubts]
        later_counts = range(len(self.cycles), first, -1)
        count = next((each for each in later_counts if self._standing_with(faults[:each]).objection is None), first)
        self.cycles = every[:count]
        self._later = every[count:]
        if count > first:
            self._doubts = doubts[:count]
            self._accept(faults[:count])

    def _fail_on_lower_bounds(self) -> None:
        """Take the first acceptance that is over the limit, counting the cycles that may only have hidden smoke."""
        faults = [voiding(doubts) for doubts in self._doubts]
        for count in range(self._rule.min_cycles, len(faults) + 1):
            found = self._standing_with(faults[:count])
            ks = [self.cycles[each.number - 1].k for each in found.counted]
            if ks and not found.only_to_pass and fmean(ks) > self._limit_per_m:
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
        if self._rule.last_ones_count:  # they would have counted, but for a void cycle among them
            return [higher(Notice("last_cycles_void", k=round(max(cycle.k for cycle in failing), 2)))]
        in_hindsight = self._doubts_of([*used, *failing[: self._rule.max_cycles]])[: len(used)]
        # One measured peak has no neighbours to show that the probe was in, so there the later ones serve.
        codes = _HIDING_SMOKE | ({"smoke_came_later"} if len(used) == 1 and used[0].span else set())
        hiding = (doubt for doubts in in_hindsight for doubt in doubts if doubt.notice.code in codes)
        return [higher(doubt.notice) for doubt in hiding][:1]
