"""Readings of the filter that a person took from a meter with no PC link."""

from ....config.notices import Notice
from ...metrology.decisions import Verdict, at_most
from ..base import Outcome, Procedure, Setup, View
from ..smoke.entered import parse_peak
from .profile import FilterProfile
from .verdict import conclude, filter_value


class EnteredFilterCheck(Procedure):
    def __init__(self, setup: Setup[FilterProfile]) -> None:
        super().__init__()
        filter_value(setup.profile)
        self._setup = setup
        self._readings: list[float] = []

    def entry(self, time_s: float, text: str) -> None:
        self._readings.append(parse_peak(text, self._setup.meter("smoke").facts).k)

    def end(self, time_s: float) -> None:
        readings = self._readings
        if not readings:
            self.stop(Verdict.ABORTED, Notice("recording_cut"))
        elif not at_most(max(readings) - min(readings), self._setup.profile.steady_within_per_m):
            self.stop(Verdict.INVALID, Notice("filter_unsteady"))  # two wrong readings could have a right mean
        self.finished = True

    def view(self) -> View:
        return View("done", Notice("prompt.done"))

    def outcome(self) -> Outcome:
        return conclude(self._setup, self._readings, None, [Notice("filter_typed")], self.stopped)
