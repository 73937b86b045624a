"""What every live test does first: wait for the instruments, let them warm up, and check their certificates.

A machine's flow is one `Table` of transitions, and `start_up` gives the rows for those steps. `GuidedTest` follows
the table. `SteadyTest` also keeps the readings, for a test of quantities that are held steady.
"""

from abc import abstractmethod
from collections.abc import Callable
from enum import StrEnum
from typing import Any, ClassVar, Generic, Literal, TypeVar

from pydantic import PositiveFloat

from ...config.notices import Notice
from ...config.schema import Section
from ...drivers.readings import Reading
from ..metrology.decisions import Verdict
from .base import Origin, Procedure, Setup
from .channels import Channels
from .conformity import Certificates, undated_certificates
from .transitions import Table

S = TypeVar("S", bound=StrEnum)


class StartChecks(Section):
    expired_calibration: Literal["block", "warn"]
    warm_up_s: PositiveFloat


class GuidedTest(Procedure, Generic[S]):
    """A machine that leads an operator through a table. Its states include `calibration`, `done` and `invalid`."""

    READY_WITHIN_S: ClassVar[float] = 15.0  # how long an instrument may answer with no good reading

    def __init__(self, setup: Setup[Any], transitions: Table[S], state: S, certificates: Certificates) -> None:
        super().__init__()
        self._transitions = transitions
        self._state = state
        self._certificates = certificates
        self._options = setup.options
        self._live = setup.origin is Origin.LIVE
        self._now_s = 0.0
        self._since_s = 0.0  # when the present state began
        self._answered = False  # whether the operator has confirmed since then

    def confirm(self, time_s: float) -> None:
        self._answered = True
        self._certificates.overridden |= self._state == "calibration"

    def _follow_table(self) -> None:
        """Take every transition whose guard holds now."""
        while not self.finished and (state := self._transitions.next(self._state, self)):
            if state == "invalid":
                self.stop(Verdict.INVALID, *(self._start_refusal() or self._refusal()))
            self._enter(state)
            self._state, self._since_s, self._answered = state, self._now_s, False
            self.finished |= state == "done"

    @abstractmethod
    def _enter(self, state: S) -> None:
        """Do what must be done as the present state gives way to `state`."""

    @abstractmethod
    def _refusal(self) -> list[Notice]:
        """Say why the test cannot go on from the present state."""

    def _start_refusal(self) -> list[Notice]:
        return self._certificates.refusal() if self._state == "calibration" else []

    # The guards that every table uses.

    @abstractmethod
    def _instruments_ready(self) -> bool: ...

    def _never_ready(self) -> bool:
        return self._now_s - self._since_s > self.READY_WITHIN_S

    def _in_date_or_overridden(self) -> bool:
        return not self._certificates.block

    def _unattended(self) -> bool:
        return self._options.unattended

    def _confirmed(self) -> bool:
        return self._answered


class SteadyTest(GuidedTest[S]):
    """A machine over `Channels`. Its states also include `connecting` and `warming`."""

    def __init__(self, setup: Setup[Any], checks: StartChecks, transitions: Table[S], state: S) -> None:
        meters = setup.meters.values()
        super().__init__(setup, transitions, state, Certificates(meters, setup, checks.expired_calibration))
        self._start_checks = checks
        self._channels = Channels(meters)
        self._undated = undated_certificates(meters)

    def reading(self, reading: Reading) -> None:
        self._channels.add(reading)

    def tick(self, time_s: float) -> None:
        self._now_s = time_s
        self._observe()
        self._follow_table()

    def _observe(self) -> None:
        """Work out from the readings what the guards will ask."""

    def _start_refusal(self) -> list[Notice]:
        if self._state == "warming":
            return [Notice("instrument_warm_up_overdue", minutes=self._start_checks.warm_up_s / 60)]
        return super()._start_refusal()

    def _start_prompt(self) -> Notice | None:
        """Return the prompt of a state that every such machine has, or None in any other."""
        if self._state == "calibration":
            return self._certificates.prompt()
        if self._state == "warming":
            return Notice("prompt.instrument_warming")
        return Notice(f"prompt.{self._state}") if self._state in ("connecting", "done", "invalid") else None

    def _certificate_warnings(self) -> list[Notice]:
        return [*self._certificates.warnings(), *self._undated]

    def _instrument_warming(self) -> bool:
        return self._channels.warming

    def _warm_up_overdue(self) -> bool:
        return self._now_s - self._since_s > self._start_checks.warm_up_s


def start_up(machine: type[Any], then: S) -> list[tuple[S, Callable[[Any], bool], S]]:
    """Return the rows that lead from `connecting` to the state `then`, by the guards of a machine's class."""
    connecting, warming, calibration, invalid = map(type(then), ("connecting", "warming", "calibration", "invalid"))
    return [
        (connecting, machine._instrument_warming, warming),
        (connecting, machine._instruments_ready, calibration),
        (connecting, machine._never_ready, invalid),
        (warming, machine._instruments_ready, calibration),
        (warming, machine._warm_up_overdue, invalid),
        (calibration, machine._in_date_or_overridden, then),
        (calibration, machine._unattended, invalid),
    ]
