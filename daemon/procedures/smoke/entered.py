"""Peaks that a person read off a meter with no PC link."""

import re

from ....config.notices import InputError, Notice
from ....config.numerals import NUMBER, typed_number
from ....drivers.readings import Status
from ...metrology.decisions import Verdict
from ...metrology.opacity import k_from_n
from ..base import Outcome, Procedure, Setup, View
from ..conformity import expired_certificates
from ..doubts import Doubt, lower
from ..meters import Facts
from ..screening import screen_typed
from .cycles import Cycle, Peak
from .fitting import for_vehicle, shows_standard_opacity, taken_at_standard_path
from .profile import SmokeProfile
from .signals import TOP_OPACITY, peak_of
from .tally import MOST_COUNTED_CYCLES, Tally
from .verdict import conclude

_TIMES_TOP = 4 / 3  # of the K at 99.9 % opacity; a display with one more digit reaches this
_WHOLE_NUMBER = re.compile(r"\s*([0-9]{1,9})[,;]?\s*")
_ONE_DECIMAL = re.compile(r"\s*([0-9]*[.,][0-9]?)[,;]?\s*")  # as a display shows an opacity; it gives K two
_VALUE = re.compile(rf"{NUMBER}\s*%|{NUMBER}(?:\s*/\s*{NUMBER}\s*%?)?")


def parse_peak(text: str, facts: Facts) -> Peak:
    """K (`0.43` or `0,43`), N (`16.88%`) or both (`0.43/16.88`)."""
    if text.lstrip().startswith(("-", "−")):  # taken as it stands, a stray minus would pass any vehicle
        raise InputError(f"`{text}`: a peak cannot be negative. If the meter shows less than zero, write 0.")
    if not (match := _VALUE.fullmatch(text.strip().rstrip(",;"))):
        raise InputError(
            f"`{text}` is not a peak. Write K as 0.43, N as 16.88%, or both as 0.43/16.88; only spaces part the peaks."
        )
    k, n = (typed_number(part) if part else None for part in (match[2], match[1] or match[3]))
    if n is not None and n > 100:
        raise InputError(f"`{text}`: opacity cannot exceed 100 %. Check the value.")
    most_k = max(facts.range.get("k", 0.0), _TIMES_TOP * k_from_n(TOP_OPACITY, facts.path_m))
    if k is not None and (k > most_k or screen_typed("k", k) is Status.OUT_OF_RANGE):
        raise InputError(f"`{text}`: no meter reads such a K. If it is an opacity, add a % sign.")
    return peak_of(k, n, facts)


class EnteredSmoke(Procedure):
    def __init__(self, setup: Setup[SmokeProfile]) -> None:
        super().__init__()
        self._is_at_standard_path = shows_standard_opacity(setup)
        self._setup = setup = for_vehicle(setup)
        self._facts = setup.meter("smoke").facts
        self._peaks: list[Peak] = []
        self._doubts: list[Doubt] = []
        self._tally = Tally(setup)
        self._warnings = expired_certificates([setup.meter("smoke")], setup.today)

    def entry(self, time_s: float, text: str) -> None:
        if self._setup.profile.opacity and (bare := _WHOLE_NUMBER.fullmatch(text)) and int(bare[1]):
            raise InputError(
                f"`{bare[1]}` may be an opacity or a K, and this method judges opacity."
                f" Write {bare[1]}% for an opacity, or {bare[1]}.00 for K in 1/m."
            )
        self._peaks.append(parse_peak(text, self._facts))
        if self._setup.profile.opacity and (bare := _ONE_DECIMAL.fullmatch(text)) and typed_number(bare[1]):
            refusal = Notice("may_be_opacity", value=bare[1])
            self._doubts = [lower(Notice("typed_as_k"), refusal=refusal)]

    def end(self, time_s: float) -> None:
        rule, count = self._setup.profile.acceptance, len(self._peaks)
        if rule.last <= count < rule.min_cycles:
            self._tally = Tally(self._setup, rule.model_copy(update={"min_cycles": count}))
            self._warnings.append(Notice("taken_as_last", count=count, needed=rule.min_cycles))
        elif rule.last_ones_count and count > rule.min_cycles:
            if count > MOST_COUNTED_CYCLES:
                raise InputError(
                    f"{count} peaks were typed, and a test has at most {MOST_COUNTED_CYCLES}. Give the last ones."
                )
            self._tally = Tally(self._setup, rule.model_copy(update={"max_cycles": count}), not_before=count)
        if self._setup.profile.opacity and not self._doubts and any(peak.n is None for peak in self._peaks):
            self._warnings.append(Notice("typed_as_k"))
        if self._is_at_standard_path and any(peak.n is not None for peak in self._peaks):
            self._warnings.append(taken_at_standard_path(self._setup))
        for peak in self._peaks:
            self._tally.add(Cycle(peak))
        self._tally.end()
        if len(self._tally.cycles) < count:
            self._warnings.append(Notice("later_values_ignored", cycle=len(self._tally.cycles)))
        if self._tally.objection:
            self.stop(Verdict.INVALID, *self._tally.objections())
        self.finished = True

    def view(self) -> View:
        return View("done", Notice("prompt.done"), cycles=self._tally.rows)

    def outcome(self) -> Outcome:
        return conclude(self._setup, self._tally, self._warnings, self.stopped, of_entry=self._doubts)
