"""The runs of a test so far, position by position, and whether they settle it."""

from collections.abc import Sequence
from typing import Any

from ....config.notices import Notice
from ...metrology.decisions import at_most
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
    def __init__(self, rule: Acceptance, positions: int) -> None:
        self._rule, self._positions = rule, positions
        self.runs: list[Run] = []
        self.rows: list[dict[str, Any]] = []  # as the result lists them
        self.used: list[list[Run]] = []  # for each position that is settled
        self.objection = objection([], rule)
        self._first = 0  # of the runs at the present position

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
        """A position is settled by its first acceptance; the next run belongs to the next position, or is ignored."""
        if self.accepted or self.exhausted:
            return
        self.runs.append(run)
        self.rows = [*self.rows, run.as_json(len(self.runs), self.position)]
        valid = [i for i in range(self._first, len(self.runs)) if not self.runs[i].faults]
        self.objection = objection([self.runs[i].level_db or 0.0 for i in valid], self._rule)
        if self.objection is None:
            counted = valid[-self._rule.runs :]
            self.used.append([self.runs[i] for i in counted])
            self.rows = [row | {"used": True} if i in counted else row for i, row in enumerate(self.rows)]
            self._first, self.objection = len(self.runs), None if self.accepted else objection([], self._rule)

    def objections(self) -> list[Notice]:
        """Why the test is not settled."""
        where = Notice("position_unsettled", position=self.position, positions=self._positions)
        return [*([where] if self._positions > 1 else []), *filter(None, [self.objection])]
