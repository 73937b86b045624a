"""What every procedure is given, and what it gives back."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import ClassVar, Generic, Literal, TypeVar

from pydantic import Field

from ...config.notices import Notice
from ...config.schema import Section
from ...drivers.protocol import Job
from ...drivers.readings import Reading
from ..documents import BandJson, CycleJson, GaugeJson, LimitJson, ProgressJson
from ..metrology.budgets import Budget
from ..metrology.coverage import COVERAGE_PROBABILITY
from ..metrology.decisions import Rule, Verdict
from ..metrology.specs import ComponentSpec
from .definition import Definition as Definition  # its home in the first release
from .meters import Meter
from .options import Options


class Origin(StrEnum):
    LIVE = "live"  # bytes from instruments, now or in a recording
    TRACE = "trace"  # another logger's table
    ENTERED = "entered"  # values that a person typed


class Profile(Section):
    """The keys that every procedure's profile has."""

    # The keys, dotted, that set the checks on the evidence. A profile that lacks one, as a standalone or a recorded
    # one may, takes it from the procedure's default profile.
    GUARDS: ClassVar[tuple[str, ...]] = ()
    RETIRED: ClassVar[tuple[str, ...]] = ()  # keys that once turned a guard off; they are read, and have no effect

    name: str
    procedure: str
    title: str
    source: str
    # What `source` is: the legal text itself, another law that enacts the same method, or anybody's account of it.
    evidence: Literal["legal-text", "other-law", "secondary"] | None = None
    ours: list[str] = []  # the keys that no standard prescribes
    unverified: list[str] = []  # the keys that were not checked against the standard's own text
    departures: list[str] = []  # the keys that a user's profile changed in a shipped one, as `key: value`
    rule: Rule = Rule.SIMPLE
    coverage_probability: float = Field(COVERAGE_PROBABILITY, ge=0.5, lt=1)

    @property
    def own_unit(self) -> str | None:
        """The unit of its result and its limits, where that is not its procedure's usual one."""
        return None


P = TypeVar("P", bound=Profile)


@dataclass(frozen=True)
class Setup(Generic[P]):
    profile: P
    options: Options
    origin: Origin
    today: date
    meters: Mapping[str, Meter] = field(default_factory=dict)
    budget_rows: Sequence[ComponentSpec] = ()  # the laboratory's own, in the result's unit

    def meter(self, name: str) -> Meter:
        """Return the station's instrument of this name, or else one of which nothing is known."""
        return self.meters.get(name) or Meter(name)


@dataclass(frozen=True)
class View:
    """What the operator should see now. `state` is also the word in large letters: the message `state.<state>`."""

    state: str
    prompt: Notice
    countdown_s: float | None = None
    confirm: bool = False  # the prompt waits for the operator's answer
    cycles: Sequence[CycleJson[Notice]] = ()  # as in the result
    gauge: GaugeJson | None = None
    asks_value: bool = False  # the answer that `confirm` waits for is a typed value
    band: BandJson | None = None
    waiting: Notice | None = None  # what the acceptance rule is waiting for
    progress: ProgressJson | None = None


@dataclass(frozen=True)
class Outcome:
    """What a finished procedure gives, from which the station makes the result document.

    A procedure may add keys of its own to each of `cycles`, and to the document through `extra`. Notices and budgets
    may stand anywhere in those two, and the document spells them out.
    """

    verdict: Verdict
    reasons: Sequence[Notice] = ()
    warnings: Sequence[Notice] = ()
    result: Budget | None = None
    limit: LimitJson | None = None
    cycles: Sequence[CycleJson[Notice]] = ()
    budgets: Mapping[str, Budget] = field(default_factory=dict)
    results: Mapping[str, Budget] = field(default_factory=dict)  # where several quantities are measured
    extra: Mapping[str, object] = field(default_factory=dict)  # further keys of the document


class Commands(deque[tuple[str, Job]]):
    """Jobs for instruments, by name. A machine's parts are given `ask` and never the machine, which they would keep
    in memory until the next search for reference cycles."""

    def ask(self, instrument: str, job: Job) -> None:
        self.append((instrument, job))


class Procedure(ABC):
    """Inputs only note facts; `tick` follows each of them, and moves the test on. Time never runs backwards."""

    def __init__(self) -> None:
        self.commands = Commands()  # a replay sends none
        self.finished = False
        self.stopped: tuple[Verdict, Sequence[Notice]] | None = None

    def reading(self, reading: Reading) -> None:  # noqa: B027
        """A lost link comes as a `CONDITION` reading with the status `FAULT`."""

    def job_ended(self, time_s: float, source: str, job: Job, *, done: bool) -> None:  # noqa: B027
        """An instrument finished a job from `commands`, or failed to."""

    def confirm(self, time_s: float) -> None:  # noqa: B027
        """The operator answered the prompt."""

    def entry(self, time_s: float, text: str) -> None:  # noqa: B027
        """The operator typed a value. Raises `InputError` if it is none."""

    def tick(self, time_s: float) -> None:  # noqa: B027
        """Time has reached `time_s`."""

    @abstractmethod
    def end(self, time_s: float) -> None:
        """No more input will come: finish, with a result if there is one."""

    def stop(self, verdict: Verdict, *reasons: Notice) -> None:
        """Finish with no result, as `invalid` or `aborted`."""
        if not self.finished:
            self.finished, self.stopped = True, (verdict, reasons)

    @abstractmethod
    def view(self) -> View: ...

    @abstractmethod
    def outcome(self) -> Outcome:
        """Work out the outcome, once `finished`. This may be slow, and so is never called from a poller."""
