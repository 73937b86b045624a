"""What the bench and the idle-gas test both do first: wait for the instruments, and check their certificates."""

from abc import abstractmethod
from enum import StrEnum
from typing import Any, Generic, Literal, TypeVar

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

_FAULT_WAIT_S = 15.0


class StartChecks(Section):
    expired_calibration: Literal["block", "warn"]
    warm_up_s: PositiveFloat


class SteadyTest(Procedure, Generic[S]):
    """A machine over `Channels`. Its states include `connecting`, `warming`, `calibration`, `done` and `invalid`."""

    def __init__(self, setup: Setup[Any], checks: StartChecks, transitions: Table[S], state: S) -> None:
        super().__init__()
        self._start_checks, self._transitions, self._state = checks, transitions, state
        self._options, self._live = setup.options, setup.origin is Origin.LIVE
        self._channels = Channels(setup.meters.values())
        self._certificates = Certificates(setup.meters.values(), setup, checks.expired_calibration)
        self._undated = undated_certificates(setup.meters.values())
        self._now_s = self._since_s = 0.0
        self._answered = False

    def reading(self, reading: Reading) -> None:
        self._channels.add(reading)

    def confirm(self, time_s: float) -> None:
        self._answered = True
        self._certificates.overridden |= self._state == "calibration"

    def tick(self, time_s: float) -> None:
        self._now_s = time_s
        self._observe()
        while not self.finished and (state := self._transitions.next(self._state, self)):
            if state == "invalid":
                self.stop(Verdict.INVALID, *(self._start_refusal() or self._refusal()))
            self._enter(state)
            self._state, self._since_s, self._answered = state, time_s, False
            self.finished |= state == "done"

    @abstractmethod
    def _observe(self) -> None:
        """Work out from the readings what the guards will ask."""

    @abstractmethod
    def _enter(self, state: S) -> None:
        """The present state is about to give way to `state`."""

    @abstractmethod
    def _refusal(self) -> list[Notice]:
        """Why the test cannot go on from the present state."""

    def _start_refusal(self) -> list[Notice]:
        if self._state == "warming":
            return [Notice("instrument_warm_up_overdue", minutes=self._start_checks.warm_up_s / 60)]
        return self._certificates.refusal() if self._state == "calibration" else []

    def _start_prompt(self) -> Notice | None:
        if self._state == "calibration":
            return self._certificates.prompt()
        if self._state == "warming":
            return Notice("prompt.instrument_warming")
        return Notice(f"prompt.{self._state}") if self._state in ("connecting", "done", "invalid") else None

    def _certificate_warnings(self) -> list[Notice]:
        return [*self._certificates.warnings(), *self._undated]

    # The guards that both tables use.

    def _instrument_warming(self) -> bool:
        return self._channels.warming

    def _never_ready(self) -> bool:
        return self._now_s - self._since_s > _FAULT_WAIT_S

    def _warm_up_overdue(self) -> bool:
        return self._now_s - self._since_s > self._start_checks.warm_up_s

    def _in_date_or_overridden(self) -> bool:
        return not self._certificates.block

    def _unattended(self) -> bool:
        return self._options.unattended
