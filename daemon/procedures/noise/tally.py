"""The runs of a test so far, position by position, and whether they settle it."""

import math
from collections import Counter
from collections.abc import Sequence

from ....config.notices import Notice
from ...metrology.decisions import at_most
from ..conformity import Limit
from .documents import NoiseRunJson
from .profile import Acceptance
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

    def __init__(self, rule: Acceptance, positions: int, limit: Limit | None = None) -> None:
        self._rule = rule
        self._positions = positions
        self._limit_db = math.inf if limit is None else limit.value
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
        """Of the runs that count, by position."""
        return [[run.level_db or 0.0 for run in runs] for runs in self.used]

    def add(self, run: Run) -> None:
        """A position is settled by its first acceptance, and the next run belongs to the next position."""
        if self.accepted:
            self.later.append(run)
        if self.accepted or self.exhausted:
            return
        self.runs.append(run)
        self.rows = [*self.rows, run.as_json(len(self.runs), self.position)]
        here = range(self._first, len(self.runs))
        valid = [i for i in here if not self.runs[i].faults]
        bounds = [i for i in here if not self.runs[i].faults or self.runs[i].overloaded][-self._rule.runs :]
        self.objection = objection(self._levels_db(valid), self._rule)
        if self.objection is None:
            self._settle(valid[-self._rule.runs :])
        elif objection(self._levels_db(bounds), self._rule) is None and max(self._levels_db(bounds)) > self._limit_db:
            self._settle(bounds)

    def objections(self) -> list[Notice]:
        """Why the test is not settled. A fault that dropped enough runs to have settled it is named too."""
        where = Notice("position_unsettled", position=self.position, positions=self._positions)
        faults = [fault for run in self.runs[self._first :] for fault in run.faults]
        counts = Counter(fault.code for fault in faults)
        causes = {fault.code: fault for fault in faults if counts[fault.code] >= self._rule.runs}
        return [*([where] if self._positions > 1 else []), *filter(None, [self.objection]), *causes.values()]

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
