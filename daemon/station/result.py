"""The result document: the one record of a test that every renderer, the API and the recording share."""

from collections.abc import Mapping, Sequence
from typing import Any, overload

from ...config import messages
from ...config.notices import Notice, NoticeJson
from ...drivers.protocol import AnyProtocol
from ...drivers.settings import Evidence
from ..documents import (
    BudgetJson,
    CheckedJson,
    CheckedMetersJson,
    CorrectedJson,
    CycleJson,
    FurtherKeysJson,
    InstrumentJson,
    MethodJson,
    OverrideJson,
    PeopleJson,
    ResultJson,
    ResultsJson,
)
from ..metrology.budgets import Budget
from ..metrology.errors import Caveat, MetrologyError
from ..procedures.base import Outcome
from ..procedures.options import Options, unused_options
from ..records.recording import Recording
from .certificates import percents_of_percent
from .checks.notices import failed_notice
from .config import Instrument
from .overrides import named_overrides, override_warnings
from .plan import Plan
from .rules import RULES_VERSION

FORMAT = 1


def result_document(
    plan: Plan,
    outcome: Outcome,
    protocols: Mapping[str, AnyProtocol],
    warnings: Sequence[Notice],
    confirmed: Sequence[OverrideJson] = (),
) -> ResultJson:
    instruments = plan.instruments()
    unconfirmed = [name for name, each in protocols.items() if each.settings.evidence is Evidence.UNCONFIRMED]
    checks, failures = _monte_carlo(outcome, plan.options)

    profile = plan.profile

    def in_full(budgets: Mapping[str, Budget]) -> dict[str, BudgetJson]:
        return {name: {**each.as_json(), **checks.get(id(each), {})} for name, each in budgets.items()}

    people: PeopleJson = {"signed_in": plan.signed_in} if plan.signed_in else {}
    if overrides := named_overrides(plan, confirmed):
        people["overrides"] = overrides
    all_warnings = [
        *([Notice("simulated")] if plan.station.simulated else []),
        *unused_options(profile.procedure, plan.options),
        *(failed_notice(each) for each in plan.checks if each["verdict"] != "pass"),
        *outcome.warnings,
        *override_warnings(overrides, outcome),
        *percents_of_percent(plan, outcome),
        *warnings,
        *failures,
        *(Notice("driver_unconfirmed", instrument=name, driver=instruments[name].driver) for name in unconfirmed),
    ]
    several: ResultsJson = {"results": in_full(outcome.results)} if outcome.results else {}
    checked: CheckedMetersJson = {"latest_checks": list(plan.checks)} if plan.checks else {}
    further: FurtherKeysJson = spell_out(outcome.extra)
    return {
        "format": FORMAT,
        "rules": RULES_VERSION,
        "id": plan.id,
        "procedure": profile.procedure,
        "profile": profile.name,
        "verdict": outcome.verdict.value,
        "reasons": spell_out(outcome.reasons),
        "warnings": spell_out(all_warnings),
        "result": {**outcome.result.summary(), **checks.get(id(outcome.result), {})} if outcome.result else None,
        **several,
        **CorrectedJson(),  # a new result has none of these keys, which mypy must be told
        "limit": spell_out(outcome.limit),
        "cycles": spell_out(outcome.cycles),
        "budgets": in_full(outcome.budgets),
        **further,
        "started": plan.started.isoformat(timespec="milliseconds"),
        "station": plan.station.name or None,
        "origin": plan.origin.value,
        "simulated": plan.station.simulated,
        "vehicle": plan.options.vehicle,
        "options": plan.options_json(),
        "earlier_attempts": list(plan.earlier_attempts),
        **people,
        "method": {
            "title": profile.title,
            "source": profile.source,
            "ours": list(profile.ours),
            "unverified": list(profile.unverified),
            "departures": list(profile.departures),
        },
        "instruments": {name: _describe(each, protocols.get(name)) for name, each in instruments.items()},
        **checked,
        "recording": None,
    }


def unjudged_document(recording: Recording) -> ResultJson:
    """Make an aborted result that a report can show, from the header alone, where events cannot be replayed."""
    method: MethodJson = {"title": "", "source": "", "ours": [], "unverified": [], "departures": []}
    if recording.header and (profile := recording.header.get("profile")):
        method |= {"title": profile.get("title", ""), "source": profile.get("source", "")}
        method |= {"ours": profile.get("ours", []), "unverified": profile.get("unverified", [])}
        method |= {"departures": profile.get("departures", [])}
    return recording.cut_short() | {"method": method, "instruments": {}}


@overload
def spell_out(value: Notice | Caveat, language: str = "en") -> NoticeJson: ...
@overload
def spell_out(value: Sequence[Notice | Caveat], language: str = "en") -> list[NoticeJson]: ...
@overload
def spell_out(value: Sequence[CycleJson[Notice]], language: str = "en") -> list[CycleJson]: ...
@overload
def spell_out(value: Mapping[str, object] | None, language: str = "en") -> Any: ...
def spell_out(value: Any, language: str = "en") -> Any:
    """Turn a structure that holds notices and budgets into plain JSON."""
    if isinstance(value, Notice):
        return messages.as_json(value, language)
    if isinstance(value, Caveat):
        return messages.as_json(Notice(value.code, **value.params), language)
    if isinstance(value, Budget):
        return value.as_json()
    if isinstance(value, Mapping):
        return {key: spell_out(item, language) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [spell_out(item, language) for item in value]
    return value


def _monte_carlo(outcome: Outcome, options: Options) -> tuple[dict[int, CheckedJson], list[Notice]]:
    """Return what Monte Carlo adds to each budget, by the budget's identity. If it fails, the result stands."""
    if not options.monte_carlo and options.trials is None:
        return {}, []
    from ..metrology.monte_carlo import monte_carlo  # slow to import

    budgets = {
        id(each): each for each in (outcome.result, *outcome.results.values(), *outcome.budgets.values()) if each
    }
    checks: dict[int, CheckedJson] = {}
    failures = []
    for key, budget in budgets.items():
        try:
            checks[key] = {"monte_carlo": spell_out(monte_carlo(budget, options.trials, lasting=True).as_mapping())}
        except MetrologyError as error:
            failures.append(Notice("monte_carlo_failed", quantity=budget.quantity, cause=str(error)))
    return checks, failures


def _describe(instrument: Instrument, protocol: AnyProtocol | None) -> InstrumentJson:
    calibration = instrument.facts.calibration
    description: InstrumentJson = {
        "driver": instrument.driver,
        "title": instrument.settings.title if instrument.settings else None,
        "serial_number": instrument.facts.serial_number,
        "certificate": calibration.certificate,
        "valid_until": calibration.valid_until.isoformat() if calibration.valid_until else None,
    }
    if protocol is not None:
        description |= {
            "evidence": protocol.settings.evidence.value,
            "port": protocol.settings.port,
            "identity": dict(protocol.identity),
            "errors": dict(sorted(protocol.errors.items())),
        }
    return description
