"""The result document: the one record of a test that every renderer, the API and the recording share."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...config import messages
from ...config.notices import Notice
from ...drivers.protocol import AnyProtocol
from ...drivers.settings import Evidence
from ..metrology.budgets import Budget
from ..metrology.errors import Caveat, MetrologyError
from ..procedures.base import Outcome
from ..procedures.options import Options
from ..records.recording import Recording
from .certificates import percents_of_percent
from .config import Instrument
from .plan import Plan
from .rules import RULES_VERSION

FORMAT = 1
_OF_METHOD = {"title": "", "source": "", "ours": [], "unverified": [], "departures": []}


def result_document(
    plan: Plan, outcome: Outcome, protocols: Mapping[str, AnyProtocol], warnings: Sequence[Notice]
) -> dict[str, Any]:
    instruments = plan.instruments()
    unconfirmed = [name for name, each in protocols.items() if each.settings.evidence is Evidence.UNCONFIRMED]
    checks, failures = _monte_carlo(outcome, plan.options)

    def in_full(budgets: Mapping[str, Budget]) -> dict[str, Any]:
        return {name: each.as_json() | checks.get(id(each), {}) for name, each in budgets.items()}

    document = {
        "format": FORMAT,
        "rules": RULES_VERSION,
        "id": plan.id,
        "procedure": plan.profile.procedure,
        "profile": plan.profile.name,
        "verdict": outcome.verdict.value,
        "reasons": outcome.reasons,
        "warnings": [
            *([Notice("simulated")] if plan.station.simulated else []),
            *outcome.warnings,
            *percents_of_percent(plan, outcome),
            *warnings,
            *failures,
            *(Notice("driver_unconfirmed", instrument=name, driver=instruments[name].driver) for name in unconfirmed),
        ],
        "result": outcome.result and outcome.result.summary() | checks.get(id(outcome.result), {}),
        **({"results": in_full(outcome.results)} if outcome.results else {}),
        "limit": outcome.limit,
        "cycles": outcome.cycles,
        "budgets": in_full(outcome.budgets),
        **outcome.extra,
        "started": plan.started.isoformat(timespec="milliseconds"),
        "station": plan.station.name or None,
        "origin": plan.origin.value,
        "simulated": plan.station.simulated,
        "vehicle": plan.options.vehicle,
        "options": plan.options.model_dump(mode="json", by_alias=True, exclude_defaults=True),
        "method": plan.profile.model_dump(include=set(_OF_METHOD)),
        "instruments": {name: _describe(each, protocols.get(name)) for name, each in instruments.items()},
        "recording": None,
    }
    spelt: dict[str, Any] = spell_out(document)
    return spelt


def unjudged_document(recording: Recording) -> dict[str, Any]:
    """An aborted result with all that a report needs, from the header alone: for events that cannot be replayed."""
    profile = (recording.header or {}).get("profile", {})
    method = {key: profile.get(key, absent) for key, absent in _OF_METHOD.items()}
    return recording.cut_short() | {"method": method, "instruments": {}}


def spell_out(value: Any, language: str = "en") -> Any:
    """Plain JSON, from a structure that holds notices and budgets."""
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


def _monte_carlo(outcome: Outcome, options: Options) -> tuple[dict[int, dict[str, Any]], list[Notice]]:
    """What Monte Carlo adds to each budget, by the budget's identity. If it fails, the test's result still stands."""
    if not options.monte_carlo and options.trials is None:
        return {}, []
    from ..metrology.monte_carlo import monte_carlo  # slow to import

    budgets = {
        id(each): each for each in (outcome.result, *outcome.results.values(), *outcome.budgets.values()) if each
    }
    checks, failures = {}, []
    for key, budget in budgets.items():
        try:
            checks[key] = {"monte_carlo": monte_carlo(budget, options.trials, lasting=True).as_mapping()}
        except MetrologyError as error:
            failures.append(Notice("monte_carlo_failed", quantity=budget.quantity, cause=str(error)))
    return checks, failures


def _describe(instrument: Instrument, protocol: AnyProtocol | None) -> dict[str, Any]:
    calibration = instrument.facts.calibration
    description: dict[str, Any] = {
        "driver": instrument.driver,
        "title": instrument.settings and instrument.settings.title,
        "serial_number": instrument.facts.serial_number,
        "certificate": calibration.certificate,
        "valid_until": calibration.valid_until and calibration.valid_until.isoformat(),
    }
    if protocol is not None:
        description |= {
            "evidence": protocol.settings.evidence.value,
            "port": protocol.settings.port,
            "identity": protocol.identity,
            "errors": dict(sorted(protocol.errors.items())),
        }
    return description
