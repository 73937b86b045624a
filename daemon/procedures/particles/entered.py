"""Counts that a person read off a counter with no PC link."""

import math
import re

from ....config.notices import InputError, Notice
from ....config.numerals import may_be_thousands, typed_number, with_exponent
from ....drivers.readings import Status
from ..base import Outcome, Procedure, Setup, View
from ..conformity import expired_certificates
from ..screening import screen_typed
from . import COUNT, COUNTER
from .evidence import Evidence, Phase
from .profile import ParticlesProfile
from .verdict import conclude

_SPELLING = re.compile(r"[0-9][0-9.,'’\s]*(?:[eE][-+]?[0-9]{1,3})?")
_HALF_GROUPED = re.compile(r"[1-9][0-9]{3,4}[.,][0-9]{3}")  # 1200.000 may be 1.200.000 with a mark left out
_HOW = "Write the count per cm³ in full, as in 250000, or as 2.5e5."


def parse_count(text: str) -> float:
    """Read a count per cm³, and refuse one that might be meant a thousand times larger."""
    shown = f"`{text:.40}`"
    number = with_exponent(text.strip().rstrip(",;"))
    if number.startswith(("-", "\N{MINUS SIGN}")):
        raise InputError(f"{shown}: no count is below zero. Check the counter's zero with its filter.")
    try:
        count = typed_number(number) if _SPELLING.fullmatch(number) else math.nan
    except ValueError:
        count = math.nan
    if math.isnan(count):
        raise InputError(f"{shown} is not a count. {_HOW}")
    if may_be_thousands(number, most=math.inf) or _HALF_GROUPED.fullmatch(number):
        whole = re.sub("[.,]", "", number)
        raise InputError(f"{shown} may be {whole} or a number a thousand times smaller. Write {whole}, with no mark.")
    if count < 1000 and not count.is_integer():
        raise InputError(f"{shown} is no whole number of particles, so it may be in thousands or millions. {_HOW}")
    return count


def refuse_split_count(before: str, text: str) -> None:
    """A space parts the values, so `250 000` arrives as 250 and 000."""
    if re.fullmatch(r"[1-9][0-9]{0,2},?", before) and re.fullmatch(r"[0-9]{3}[,;]?", text):
        raise InputError(
            f"`{before} {text}` may be one count, with a space between its thousands. Write it with no space, as in"
            f" 250000 or 1200000. If they are two counts, write the second as {int(text[:3])}.0."
        )


class EnteredParticles(Procedure):
    def __init__(self, setup: Setup[ParticlesProfile]) -> None:
        super().__init__()
        self._setup = setup
        self._evidence = Evidence()
        self._last_text = ""

    def entry(self, time_s: float, text: str) -> None:
        refuse_split_count(self._last_text, text.strip())
        count = parse_count(text)
        status = screen_typed(COUNT, count, self._setup.meter(COUNTER))
        if status is Status.OUT_OF_RANGE:
            raise InputError(
                f"`{text:.40}`: no exhaust holds so many particles in a cm³. If it is per m³, divide by 1e6."
            )
        profile = self._setup.profile
        if len(self._evidence.phases) == profile.acceptance.phases:
            raise InputError(
                f"`{text:.40}` is one count too many. Profile {profile.name} takes {profile.acceptance.phases}:"
                " one for each phase."
            )
        self._evidence.phases.append(Phase(count, saturated=status is Status.OVERLOAD))
        self._last_text = text.strip()

    def end(self, time_s: float) -> None:
        self.finished = True

    def view(self) -> View:
        return View("done", Notice("prompt.done"), cycles=self._evidence.rows())

    def outcome(self) -> Outcome:
        warnings = expired_certificates([self._setup.meter(COUNTER)], self._setup.today)
        return conclude(self._setup, self._evidence, warnings, self.stopped)
