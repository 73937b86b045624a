"""The runs of a test so far, position by position, and whether they settle it."""

from collections import Counter
from collections.abc import Sequence

from ....config.notices import Notice
from ...documents import ProgressJson
from ...metrology.decisions import at_most
from ..conformity import Limit
from .documents import NoiseRunJson
from .profile import Acceptance
from .rounding import Rounding
from .runs import Run


def objection(valid_db: Sequence[float], rule: Acceptance) -> Notice | None:
    """Why the latest valid runs at a position do not count; None if they do. A dropped run breaks no sequence."""
    if len(valid_db) < rule.runs:
        return Notice("too_few_runs", valid=len(valid_db), needed=rule.runs)
    last = valid_db[-rule.runs :]
    if not at_most(spread_db := max(last) - min(last), rule.band_db):
        return Notice("runs_scattered", runs=rule.runs, spread_db=round(spread_db, 2), band_db=rule.band_db)
    return None


class Tally:
    """Overloaded runs are dropped, unless they agree at a level over the limit: more of them would prove no more."""

    def __init__(
        self, rule: Acceptance, positions: int, limit: Limit | None = None, rounding: Rounding | None = None
    ) -> None:
        self.rounding = rounding or Rounding()
        self._rule = rule
        self._positions = positions
        self._limit = limit
        self.runs: list[Run] = []
        self.later: list[Run] = []  # after the acceptance, which ends the test
        self.rows: list[NoiseRunJson[Notice]] = []  # as the result lists them
        self.used: list[list[Run]] = []  # for each position that is settled
        self.objection = objection([], rule)
        self._first = 0  # of the runs at the present position

    @property
    def all_runs(self) -> list[Run]:
        return [*self.runs, *self.later]

    @property
    def valid_here(self) -> list[Run]:
        """At the present position."""
        return [run for run in self.runs[self._first :] if not run.faults]

    @property
    def position(self) -> int:
        return min(len(self.used) + 1, self._positions)

    @property
    def accepted(self) -> bool:
        return len(self.used) == self._positions

    @property
    def exhausted(self) -> bool:
        return len(self.runs) - self._first >= self._rule.max_runs

    @property
    def levels_db(self) -> list[list[float]]:
        """List the levels of the runs that count, as they were read, by position."""
        return [[run.level_db or 0.0 for run in runs] for runs in self.used]

    def add(self, run: Run) -> None:
        """A position is settled by its first acceptance, and the next run belongs to the next position."""
        if self.accepted:
            self.later.append(run)
        if self.accepted or self.exhausted:
            return
        self.runs.append(run)
        self.rows = [*self.rows, self._row(run)]
        here = range(self._first, len(self.runs))
        valid = [i for i in here if not self.runs[i].faults]
        bounds = [i for i in here if not self.runs[i].faults or self.runs[i].overloaded][-self._rule.runs :]
        self.objection = self.objection_to(self._levels_db(valid))
        if self.objection is None:
            self._settle(valid[-self._rule.runs :])
        elif self.objection_to(self._levels_db(bounds)) is None and self.is_over_limit(self._levels_db(bounds)):
            self._settle(bounds)

    def objection_to(self, levels_db: Sequence[float]) -> Notice | None:
        """Say why runs that were read so do not count. They are compared after the profile has rounded them."""
        return objection([self.rounding.run_db(level_db) for level_db in levels_db], self._rule)

    def is_over_limit(self, levels_db: Sequence[float]) -> bool:
        """Tell whether runs that were read so would give a result that the limit does not allow."""
        if (limit := self._limit) is None:
            return False
        result_db = self.rounding.result_db(levels_db)
        return at_most(limit.value, result_db) if limit.strict else not at_most(result_db, limit.value)

    def waiting(self) -> Notice | None:
        """Say what the present position needs for its acceptance."""
        if self.objection is None:
            return None
        if self.objection.code == "runs_scattered":
            return Notice("waiting.runs_to_agree", **self.objection.params)
        return Notice("waiting.more_runs", **self.objection.params, band_db=self._rule.band_db)

    def progress(self) -> ProgressJson:
        """Runs that do not agree each add one to those that are needed."""
        attempt = len(self.valid_here) + 1
        return {"attempt": attempt, "needed": max(attempt, self._rule.runs)}

    def objections(self) -> list[Notice]:
        """Why the test is not settled. A fault that dropped enough runs to have settled it is named too."""
        where = Notice("position_unsettled", position=self.position, positions=self._positions)
        faults = [fault for run in self.runs[self._first :] for fault in run.faults]
        counts = Counter(fault.code for fault in faults)
        causes = {fault.code: fault for fault in faults if counts[fault.code] >= self._rule.runs}
        return [*([where] if self._positions > 1 else []), *filter(None, [self.objection]), *causes.values()]

    def _row(self, run: Run) -> NoiseRunJson[Notice]:
        row = run.as_json(len(self.runs), self.position)
        if run.level_db is None or self.rounding.run_step_db is None:
            return row
        return row | {"peak": self.rounding.run_db(run.level_db), "peak_as_read": run.level_db}

    def _levels_db(self, indices: Sequence[int]) -> list[float]:
        return [self.runs[i].level_db or 0.0 for i in indices]

    def _settle(self, counted: Sequence[int]) -> None:
        self.used.append([self.runs[i] for i in counted])
        self.rows = [
            row | {"used": True, "valid": True, "faults": []} if i in counted else row
            for i, row in enumerate(self.rows)
        ]
        self._first = len(self.runs)
        self.objection = None if self.accepted else objection([], self._rule)
