"""The three documents of a test, as types: `ResultJson`, `ViewJson` and `HeaderJson`.

At run time each is a plain dict of plain JSON, so a document costs nothing to build, and one that was read from a file
is used as it is. A key that an earlier release did not write is `NotRequired`. Nothing here checks a file.

The types are open. A procedure declares its own keys in its own package, by extending `ResultJson` and `CycleJson`; see
`procedures/smoke/documents.py`. While a procedure runs, its rows hold `Notice` and `Budget` objects, which the station
spells out later. So a row's type takes the held type as a parameter: `CycleJson[Notice]` before, and `CycleJson` after.

The docstrings of these types and of their keys are published in the OpenAPI document.
"""

from collections.abc import Mapping, Sequence
from typing import Generic, Literal, NotRequired

from typing_extensions import ReadOnly, TypeAliasType, TypedDict, TypeVar

from ..config.notices import NoticeJson
from .metrology.documents import PropagationJson, SummaryJson

# Each is the value of an enum's member. The OpenAPI document takes the choices from that enum.
VerdictName = TypeAliasType("VerdictName", str)
RuleName = TypeAliasType("RuleName", str)
OriginName = TypeAliasType("OriginName", str)
EvidenceName = TypeAliasType("EvidenceName", str)


class HistogramJson(TypedDict):
    """The distribution of the trials. It has one more edge than it has counts."""

    edges: list[float]
    counts: list[int]


class MonteCarloJson(TypedDict):
    """The check of a budget by the Monte Carlo method of JCGM 101. The verdict never depends on it."""

    trials: int
    seed: int
    adaptive: bool
    stable: bool | None
    """It is null where the number of trials was given."""
    outside_domain: int
    """The number of trials for which the model has no value."""
    mean: float | None
    standard_uncertainty: float | None
    median: float
    coverage_probability: float
    interval: list[float]
    """The two ends of the probabilistically symmetric coverage interval."""
    shortest_interval: list[float]
    first_order_interval: list[float]
    tolerance: float
    first_order_holds: bool | None
    """It is null where the trials are too few to tell."""
    statement: NoticeJson
    warnings: list[NoticeJson]
    histogram: HistogramJson


class CheckedJson(TypedDict, total=False):
    monte_carlo: MonteCarloJson


class MeasurementJson(SummaryJson, CheckedJson):
    """A measured value with its uncertainty. Only `text` is rounded."""


class BudgetJson(PropagationJson, CheckedJson):
    """A measured value with its uncertainty budget."""


HeldNotice = TypeVar("HeldNotice", default=NoticeJson)
HeldBudget = TypeVar("HeldBudget", default=BudgetJson)


class GivenLimitJson(TypedDict):
    """A limit as it was given, where that was an opacity."""

    value: float
    unit: str
    path_length_m: float
    """The optical path at which the opacity became K."""


class LimitJson(TypedDict):
    """The upper limit against which a value was judged, in that value's unit."""

    value: float
    source: str
    verified: bool
    """Whether the figure was checked against the text that sets it."""
    rule: RuleName
    conformance_probability: float | None
    """The probability that the true value is within the limit. It is null for a value that is in doubt."""
    given: NotRequired[GivenLimitJson]
    strict: NotRequired[bool]
    """It is present, and true, where a result that equals the limit fails."""
    chosen_by: NotRequired[dict[str, object]]
    """The vehicle's facts that chose the limit, under the names of their options."""
    allowance: NotRequired[float]
    """What the profile added to the `registered_value`, where that gave the limit."""


class JudgedLimitJson(LimitJson):
    """The limit of one quantity among several, with the verdict on that quantity."""

    verdict: VerdictName


class CycleJson(TypedDict, Generic[HeldNotice]):
    """One attempt: a smoke cycle, a noise run, a gas reading or a bench mode. A procedure adds what it measured."""

    number: int
    valid: bool
    used: bool
    """Whether the result was worked out from this attempt."""
    faults: Sequence[HeldNotice]
    """The reasons why the attempt is not valid."""


class PeakCycleJson(CycleJson[HeldNotice]):
    """An attempt that gives one value, its peak."""

    peak: float | None
    """The value in the result's unit. It is null where nothing could be read."""


class PointJson(TypedDict, Generic[HeldBudget]):
    """All that was worked out at one operating point."""

    mode: int
    valid: bool
    results: dict[str, HeldBudget]
    limits: dict[str, JudgedLimitJson]


class FurtherKeysJson(TypedDict, Generic[HeldBudget], total=False):
    """The keys of `Outcome.extra` that the reports and the exports understand, whichever procedure gives them."""

    limits: dict[str, JudgedLimitJson]
    """The limit and the verdict of each quantity in `results` that has a limit."""
    points: list[PointJson[HeldBudget]]
    """The operating points of a bench test."""
    indicative: bool
    """It is present, and true, where the instruments fall short of what the method asks."""


class OptionsJson(TypedDict, total=False):
    """The options that were given for a test, under their names in the request that starts one."""

    rule: RuleName
    vehicle: str
    vin: str
    customer: str
    operator: str


class MethodJson(TypedDict):
    """The method that a test followed, as its profile describes it."""

    title: str
    source: str
    ours: list[str]
    """The profile's keys that no standard prescribes."""
    unverified: list[str]
    """The profile's keys that were not checked against the standard's own text."""
    departures: NotRequired[list[str]]
    """What the laboratory's profile changed in the shipped one, each as `key: value`."""


class InstrumentJson(TypedDict):
    """An instrument that took part. The last four keys are present only if it was read over a port."""

    driver: str | None
    title: str | None
    serial_number: str | None
    certificate: str | None
    valid_until: str | None
    """The last day of the calibration certificate, in ISO 8601."""
    evidence: NotRequired[EvidenceName]
    port: NotRequired[str | None]
    identity: NotRequired[dict[str, str]]
    """What the instrument said of itself or of the vehicle."""
    errors: NotRequired[dict[str, int]]
    """The number of errors on its line, by kind."""


class CheckJson(TypedDict):
    """One routine check of a meter against a reference, such as a smoke meter's with a filter."""

    id: str
    """The id of the check's own record."""
    check: str
    """Its name under `policy.checks`, such as `filter`."""
    instrument: str
    started: str
    verdict: VerdictName
    """It is `pass` or `fail`."""
    origin: OriginName
    reference: float
    """The value that the meter should have shown."""
    deviation: float
    """What it showed, less that value."""
    within: float
    """The largest deviation that passes."""
    unit: str


class CheckedMetersJson(TypedDict, total=False):
    latest_checks: list[CheckJson]
    """The latest check of each meter that the test rests on, as it began. It is absent if there was none."""


class SignedInJson(TypedDict):
    """A user who signed in, or a program with a token."""

    name: str | None
    role: str
    """One of `operator`, `supervisor`, `auditor` and `admin`."""
    proof: str
    """How they showed who they are: by `password`, by a named `token`, by the `service_token`, or by `none`."""


class OverrideJson(TypedDict):
    """Who let a test go on although a check had failed, and why."""

    check: str
    by: str | None
    reason: str | None
    signed_in: bool
    """Whether a password or a named token bears out the name in `by`. Otherwise that name was only stated."""


class LogMarkJson(TypedDict):
    """The newest entry of the data folder's sealed log when a test began."""

    number: int
    fingerprint: str


class PeopleJson(TypedDict, total=False):
    signed_in: SignedInJson
    """The user or the named token that started the test."""
    overrides: list[OverrideJson]
    """The overrides that were given a name or a reason."""


class ResultsJson(TypedDict, total=False):
    results: dict[str, BudgetJson]
    """The values by name, where a test measures several quantities."""


class AttemptJson(TypedDict):
    """An earlier test of the same vehicle, by the same procedure."""

    id: str
    verdict: VerdictName
    started: str
    annulled: NotRequired[bool]
    """It is present, and true, if that test had been annulled."""
    simulated: NotRequired[bool]
    """It is present, and true, if that test ran on simulators."""


class ChangeJson(TypedDict):
    """A value before and after an amendment. Null means that it is not given."""

    old: str | float | None
    new: str | float | None


class CorrectionJson(TypedDict):
    """A record that was sealed about a test after its end."""

    kind: str
    """It is `amendment`, `annulment` or `approval`."""
    made: str
    """When it was made, in UTC, in ISO 8601."""
    by: str
    reason: str | None
    changes: dict[str, ChangeJson]
    """What an amendment changed, by option. If the test was judged again, `verdict` is here too."""
    seal: str
    """The fingerprint of its seal."""
    signed_in: NotRequired[SignedInJson]
    """Whose password or token made it. Without this, the name in `by` was only stated."""


class CorrectedJson(TypedDict, total=False):
    """The keys that a result gains with its first correction. Its other keys then hold the corrected values."""

    corrections: list[CorrectionJson]
    """Its amendments, approvals and annulment, oldest first."""
    annulled: bool
    """Whether the test was withdrawn. Its `verdict` then says only what had been issued."""
    approved_by: str | None
    """Who approved it. It is null if nobody has, or if it was amended or annulled since."""


class ResultJson(ResultsJson, CheckedMetersJson, PeopleJson, FurtherKeysJson, CorrectedJson):
    """The result of one test. A procedure may add keys of its own."""

    format: int
    """The version of this layout, which is 1."""
    rules: NotRequired[int]
    """The version of the rules that judged the test. A result that lacks it was judged by version 1."""
    id: str
    procedure: str | None
    """This, `profile`, `started` and `origin` are null only if the recording was cut inside its header."""
    profile: str | None
    verdict: VerdictName
    reasons: list[NoticeJson]
    """Why the test has this verdict, where its value and its limit do not say."""
    warnings: list[NoticeJson]
    """What a reader should know, though it did not bar the verdict."""
    result: MeasurementJson | None
    """It is null for `invalid` and `aborted`, and where the test gives several `results`."""
    limit: LimitJson | None
    """The limit that `result` was judged against, if there was one."""
    cycles: ReadOnly[Sequence[CycleJson]]
    """Every attempt in order, the void ones too."""
    budgets: dict[str, BudgetJson]
    """The uncertainty budgets, by name."""
    started: str | None
    """The start of the test in UTC, in ISO 8601."""
    station: str | None
    """The name of the lane."""
    origin: OriginName | None
    simulated: bool
    """Whether the instruments were simulators."""
    vehicle: str | None
    options: OptionsJson
    earlier_attempts: NotRequired[list[AttemptJson]]
    """The tests of this plate or VIN by this procedure in the 30 days before, oldest first."""
    method: NotRequired[MethodJson]
    """A test that a crash cut short may lack it, and `instruments` too."""
    instruments: NotRequired[dict[str, InstrumentJson]]
    recording: str | None
    """The path of the recording on the computer that holds it."""


class ComparisonJson(TypedDict, total=False):
    """The keys that keep a replay's result from passing for the stored one. An identical replay has none of them."""

    rejudged: bool
    differences: list[str]
    stored_verdict: VerdictName | None
    stored_rules: int


class GaugeJson(TypedDict, total=False):
    """The speed, the torque or both that the operator should hold, each with its bounds."""

    target_rpm: float
    low_rpm: float
    high_rpm: float
    target_nm: float
    low_nm: float
    high_nm: float


class BandJson(TypedDict):
    """The `last` peaks must lie within a band of this `width`, in the result's unit."""

    width: float
    last: int
    unit: NotRequired[str]
    """It is present where that is not the unit of an attempt's `peak`."""


class ProgressJson(TypedDict):
    """How far a test has come, as in "cycle 3 of 6"."""

    attempt: int
    """The place of the present attempt among the valid ones."""
    needed: int
    """How many valid attempts the rule needs if all goes well. A fast pass may end the test sooner."""


class ViewJson(TypedDict):
    """What the operator of a running test should see now."""

    id: str
    procedure: str
    vehicle: str | None
    time_s: float
    """The time since the test began."""
    state: str
    """The step of the procedure. Its word for the operator is the message `state.<state>`."""
    prompt: NoticeJson
    countdown_s: float | None
    confirm: bool
    """Whether the prompt waits for the operator's answer."""
    asks_value: bool
    """Whether that answer is a typed value."""
    live: dict[str, float]
    """The latest good reading of each quantity."""
    cycles: Sequence[CycleJson]
    gauge: GaugeJson | None
    band: BandJson | None
    override: NotRequired[Literal["allowed", "forbidden"]]
    """It is present if confirming this prompt overrides a failed check, and says whether the policy allows that."""
    waiting: NoticeJson | None
    """What the acceptance rule is waiting for."""
    progress: ProgressJson | None


class LaboratoryJson(TypedDict, total=False):
    """The laboratory that issues the reports."""

    name: str | None
    address: str | None
    logo: str | None
    """The picture as a data URI."""
    authorised_by: str | None


class StationJson(TypedDict, total=False):
    """The station file, with each driver's profile spelt out. It is empty for a test that had no station."""

    name: str
    simulated: bool
    laboratory: LaboratoryJson | None
    instruments: dict[str, dict[str, object]]


class ProfileJson(MethodJson):
    """A profile in full. Its other keys are the settings of its procedure."""

    name: str
    procedure: str
    rule: RuleName
    coverage_probability: float


class HeaderJson(CheckedMetersJson):
    """All that was fixed before a test began. A recording's first line adds `recording`, `format` and `chain`."""

    software: str
    """The release that made the recording."""
    package: NotRequired[str]
    """The name and the version of the package that added the procedure, if it is not one of Sootline's own."""
    rules: NotRequired[int]
    """The version of the rules that judged the test. A header that lacks it means version 1."""
    id: str
    started: str
    origin: OriginName
    station: StationJson
    profile: ProfileJson
    options: OptionsJson
    earlier_attempts: NotRequired[list[AttemptJson]]
    """What the archive held of this vehicle as the test began. It is absent if that was nothing."""
    forbidden: NotRequired[list[str]]
    """What the station's policy forbade. An amendment is held to it too."""
    signed_in: NotRequired[SignedInJson]
    log: NotRequired[LogMarkJson]


def value_at(document: object, *keys: str) -> object:
    """Follow keys that no type declares, such as a profile's settings. Returns None where one of them is absent."""
    for key in keys:
        document = document.get(key) if isinstance(document, Mapping) else None
    return document


def vin_of(document: object) -> str | None:
    """Return the VIN that was given for a test, or else the one that an instrument read from the vehicle."""
    instruments = value_at(document, "instruments")
    read = [value_at(each, "identity", "vin") for each in instruments.values()] if isinstance(instruments, dict) else []
    return next((str(each) for each in (value_at(document, "options", "vin"), *read) if each), None)


def number_at(document: object, *keys: str) -> float | None:
    """Return the number that `value_at` finds, or None if it finds anything else."""
    value = value_at(document, *keys)
    return value if isinstance(value, int | float) else None
