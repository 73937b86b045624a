"""Maxima that a person read off a meter with no PC link."""

import re

from ....config.notices import InputError, Notice
from ....config.numerals import NUMBER, typed_number
from ....drivers.readings import POSSIBLE, Status
from ...metrology.decisions import Verdict
from ..base import Outcome, Procedure, Setup, View
from ..chosen_limits import chosen_limit
from ..conformity import expired_certificates
from ..screening import screen_typed
from .budgets import rounding_of
from .checks import Checks
from .profile import NoiseProfile
from .rounding import as_read
from .runs import OVERLOAD, Run
from .tally import Tally
from .verdict import conclude

_LEVEL = re.compile(rf"{NUMBER}\s*(?:(?:dB|дБ)\s*(?:[AА]|\([AА]\))?)?", re.IGNORECASE)


def parse_level(text: str) -> float:
    """`84.1`, `84,1` or `84.1 dB(A)`."""
    if not (match := _LEVEL.fullmatch(text.strip().rstrip(",;"))):
        raise InputError(f"`{text}` is not a level. Write each run's maximum in dB, such as 84.1.")
    level_db, (low_db, high_db) = typed_number(match[1]), POSSIBLE["level_db"]
    if not low_db <= level_db <= high_db:
        raise InputError(f"`{text}`: no meter reads such a level. Give one from {low_db:g} to {high_db:g} dB.")
    return level_db


class EnteredNoise(Procedure):
    def __init__(self, setup: Setup[NoiseProfile]) -> None:
        super().__init__()
        self._setup = setup
        self._tally = Tally(setup.profile.acceptance, setup.options.positions, chosen_limit(setup), rounding_of(setup))

    def entry(self, time_s: float, text: str) -> None:
        level_db = parse_level(text)
        faults = [OVERLOAD] if screen_typed("level_db", level_db, self._setup.meter("sound")) is Status.OVERLOAD else []
        self._tally.add(Run(as_read(level_db, self._setup.profile), faults=faults))

    def end(self, time_s: float) -> None:
        if not self._tally.accepted:
            self.stop(Verdict.INVALID, *self._tally.objections())
        self.finished = True

    def view(self) -> View:
        return View("done", Notice("prompt.done"), cycles=self._tally.rows)

    def outcome(self) -> Outcome:
        setup, tally = self._setup, self._tally
        warnings = [*expired_certificates([setup.meter("sound")], setup.today), Notice("levels_taken_as_read")]
        if tally.later:
            warnings.append(Notice("later_runs_ignored", run=len(tally.runs)))
        return conclude(setup, tally, Checks(setup.profile), warnings, self.stopped, {})
