"""The service's own JSON replies, as types. Their docstrings are published in the OpenAPI document."""

from typing import Literal

from typing_extensions import TypeAliasType, TypedDict

from ...config.notices import NoticeJson
from ..documents import EvidenceName, ProfileJson, ResultJson, VerdictName, ViewJson
from ..records.listing import EntryJson
from ..station.checks.standing import StandingJson

CauseName = TypeAliasType("CauseName", str)
HealthName = TypeAliasType("HealthName", str)
TraceJson = TypeAliasType("TraceJson", dict[str, list[list[float | None]]])


class RefusedJson(TypedDict):
    """Why a request was not carried out."""

    code: CauseName
    detail: str
    """The cause and the remedy, in English."""
    reasons: list[NoticeJson]
    """The same in the language that was asked for, where the catalogue has sentences for it."""


class LaneInstrumentJson(TypedDict):
    """How one instrument of a lane is doing now."""

    state: HealthName | Literal["no_port"]
    problem: NoticeJson | None
    driver: str | None
    title: str | None
    evidence: EvidenceName | None
    port: str | None
    certificate: str | None
    valid_until: str | None
    days_left: int | None
    """The days until the certificate expires. It is negative once it has."""
    live: dict[str, float]
    identity: dict[str, str]
    """What the instrument says of itself or of the vehicle."""


class LastTestJson(TypedDict):
    """The newest finished test of a lane."""

    id: str
    procedure: str | None
    vehicle: str | None
    started: str | None
    verdict: VerdictName
    annulled: bool


class PolicyJson(TypedDict):
    """What a lane's station file asks of every test."""

    profiles: list[str]
    """The procedures for which it names the default profile."""
    require: list[str]
    forbid: list[str]


class LaneJson(TypedDict):
    """One lane, as it is now."""

    name: str
    state: Literal["ready", "busy", "not_ready"]
    ready: bool
    """Whether its instruments, checks, certificates and disk are in order. A busy lane can be ready too."""
    busy: bool
    reasons: list[NoticeJson]
    """Why it is not ready."""
    reasons_by_procedure: dict[str, list[NoticeJson]]
    """Those reasons that bear only on some tests: a check that is due or has failed, and an expired certificate."""
    checks: list[StandingJson]
    """The routine checks of its meters."""
    policy: PolicyJson
    simulated: bool
    procedures: list[str]
    """The procedures for which it has the instruments."""
    profiles: dict[str, list[str]]
    """The names of the profiles for each procedure. The default comes first."""
    instruments: dict[str, LaneInstrumentJson]
    live: dict[str, float]
    """The latest good reading of each quantity."""
    vin: str | None
    """The vehicle's identification number, where an OBD adapter has read it."""
    test: str | None
    """The id of the running test."""
    last_test: LastTestJson | None


class OfferedProfileJson(TypedDict):
    """A profile that a test on this lane may name."""

    name: str
    procedure: str
    title: str
    default: bool
    classes: list[str]
    """What the option `class` may name."""
    facts: list[str]
    """The options that describe the vehicle, and on which the profile's limit or rules depend."""
    content: ProfileJson


class StartedJson(TypedDict):
    """The test that was started."""

    id: str


class AnsweredJson(TypedDict):
    """What became of an answer to a prompt."""

    id: str
    accepted: bool
    """It is false if no such question was being asked."""


class FinishedJson(TypedDict):
    """The event that tells that a test has its result."""

    id: str
    verdict: VerdictName


class TestJson(TypedDict):
    """One test. It has a `view` while it runs, and a `result` once it has finished."""

    id: str
    lane: str | None
    state: Literal["running", "finished"]
    view: ViewJson | None
    result: ResultJson | None


class PageJson(TypedDict):
    """One page of finished tests, newest first."""

    tests: list[EntryJson]
    total: int
    """The number of tests on all the pages."""
    next: str | None
    """The address of the next page. It is null on the last."""


class AliveJson(TypedDict):
    """The service is alive."""

    status: Literal["ok"]
