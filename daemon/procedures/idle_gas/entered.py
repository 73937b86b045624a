"""Readings that a person took off an analyser with no PC link."""

import re

from ....config.notices import InputError, Notice
from ....config.numerals import NUMBER, may_be_thousands, typed_number
from ....drivers.readings import POSSIBLE, Status
from ..base import Outcome, Procedure, Setup, View
from ..conformity import expired_certificates
from ..screening import screen_typed
from ..verdicts import refuse_single_limit
from .doubts import dead, flat_top_at, like_air
from .evidence import is_air, lacks_a_gas
from .history import GASES
from .holds import Phase
from .limits import may_have_catalyst, raised_counts
from .profile import IdleGasProfile
from .samples import Extremes, Sample
from .verdict import conclude

_PAIR = re.compile(rf"{NUMBER}\s*%?\s*/\s*{NUMBER}\s*(?:ppm)?", re.IGNORECASE)
_BELOW_ZERO = re.compile(r"(?:^|/)\s*[-\u2212][0-9]")
_DISPLAY_FULL = {"co_percent": (9.99, 9.999), "hc_ppm": (9999, 19999)}  # one typed value shows no other flat top
_HOW_MANY = "Give two readings, at idle and then at raised idle, as in 0.4/90 0.2/60."


def parse_reading(text: str) -> tuple[float, float]:
    """CO in % and HC in ppm, from `0.4/90` or `0,4/90`."""
    if _BELOW_ZERO.search(text):
        raise InputError(
            f"`{text}`: no gas is below zero. Type 0 for a digit or two; for more, zero the analyser again."
        )
    if not (match := _PAIR.fullmatch(text.strip().rstrip(",;"))):
        raise InputError(f"`{text}` is not a reading. Write CO in %, a slash, and HC in ppm, as in 0.4/90.")
    co_percent, hc_ppm = map(typed_number, match.groups())
    if may_be_thousands(match[2], POSSIBLE["hc_ppm"][1]):  # read as a decimal, 1,300 ppm would pass
        raise InputError(f"`{text}`: HC of {match[2]} may be in thousands. Write whole ppm with no separator.")
    if co_percent > POSSIBLE["co_percent"][1] or hc_ppm > POSSIBLE["hc_ppm"][1]:
        raise InputError(f"`{text}`: no exhaust holds so much. Write CO first, in %, and then HC, in ppm.")
    if 0 < hc_ppm < 1:
        raise InputError(f"`{text}`: HC is in ppm, and comes second. If the analyser shows %, multiply by 10 000.")
    return co_percent, hc_ppm


class EnteredGas(Procedure):
    def __init__(self, setup: Setup[IdleGasProfile]) -> None:
        super().__init__()
        refuse_single_limit(setup)
        self._setup = setup
        self._fewest = 2 if raised_counts(setup) else 1
        self._samples: list[Sample] = []

    def entry(self, time_s: float, text: str) -> None:
        values = dict(zip(GASES, parse_reading(text), strict=True))
        if len(self._samples) == len(Phase):
            raise InputError(f"`{text}` is one reading too many. {_HOW_MANY}")
        meter = self._setup.meter("gas")
        extremes = {}
        doubts = {}
        for gas, value in values.items():
            extremes[gas] = Extremes(value, value, screen_typed(gas, value, meter) is Status.OVERLOAD)
            if value in _DISPLAY_FULL[gas] and gas not in meter.facts.range:
                doubts[gas] = [flat_top_at(gas, value)]
            elif is_air(values, self._setup.profile.doubts):
                doubts[gas] = [like_air(has_catalyst=may_have_catalyst(self._setup))]
            elif lacks_a_gas(values, gas, self._setup.profile.doubts) and not may_have_catalyst(self._setup):
                doubts[gas] = [dead(gas)]
        self._samples.append(Sample(list(Phase)[len(self._samples)], extremes, doubts=doubts))

    def end(self, time_s: float) -> None:
        if len(self._samples) < self._fewest:
            raise InputError(f"the reading at raised idle is missing. {_HOW_MANY}")
        self.finished = True

    def view(self) -> View:
        return View("done", Notice("prompt.done"), cycles=[each.row() for each in self._samples])

    def outcome(self) -> Outcome:
        warnings = expired_certificates([self._setup.meter("gas")], self._setup.today)
        return conclude(self._setup, self._samples, warnings, self.stopped)
