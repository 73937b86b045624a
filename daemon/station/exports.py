"""Recordings as tables for other programs: their results, or one test's trace."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from ...config.notices import InputError
from ...drivers.readings import Status
from ..documents import JudgedLimitJson, ResultJson, value_at
from ..metrology.documents import SummaryJson
from ..records.corrections import Kind, with_corrections
from ..records.recording import Recording
from .replay import measured, readings

_OF_TEST = ("id", "started", "lane", "procedure", "profile", "vehicle", "vin", "verdict")
_OF_BUDGET = (
    "value",
    "unit",
    "expanded_uncertainty",
    "coverage_factor",
    "coverage_probability",
    "standard_uncertainty",
    "dof",
    "text",
)
_OF_LIMIT = {"limit": "value", "rule": "rule", "conformance_probability": "conformance_probability"}
RESULT_COLUMNS = (
    *_OF_TEST,
    "point",
    "quantity",
    *_OF_BUDGET,
    *_OF_LIMIT,
    "quantity_verdict",
    *("reasons", "warnings", "operator", "customer", "origin", "simulated", "seal", "recording"),
    *("annulled", "amended", "approved_by", "earlier_attempts"),
)


class ExportedJson(ResultJson):
    seal: str | None


def exported_result(path: Path) -> ExportedJson:
    """Return the result with its corrections applied, and with its seal's fingerprint."""
    recording = Recording(path)
    standing = with_corrections(recording.outcome(), path)
    return {**standing, "seal": recording.seal.fingerprint if recording.seal else None}


def result_rows(paths: Iterable[Path]) -> Iterator[Iterable[object]]:
    """Yield a header, then a row for each quantity of each test. A test with no result has one row too."""
    yield RESULT_COLUMNS
    for path in paths:
        try:
            rows = list(_rows(exported_result(path)))
        except (LookupError, TypeError, AttributeError):
            raise InputError(f"{path}: its result is damaged. Restore it from a backup.") from None
        yield from ([row.get(column) for column in RESULT_COLUMNS] for row in rows)


def trace_rows(path: Path) -> Iterator[list[object]]:
    """Yield a header, then each moment's readings, as a trace file has them. It decodes twice, to hold nothing."""
    quantities = list(dict.fromkeys(reading.quantity for reading in readings(path)))
    yield ["time_s", *quantities, "status"]
    for time_s, values, doubts in _moments(path):
        yield [time_s, *map(values.get, quantities), ", ".join(doubts) or None]


def _moments(path: Path) -> Iterator[tuple[float, dict[str, float | None], list[str]]]:
    for time_s, group in groupby(readings(path), key=lambda reading: reading.time_s):
        values: dict[str, float | None] = {}
        doubts: list[str] = []
        for reading in group:
            if reading.quantity in values:  # two frames came in one read, and either may hold the peak
                yield time_s, values, doubts
                values, doubts = {}, []
            values[reading.quantity] = measured(reading)
            if reading.status is not Status.OK:
                doubts.append(f"{reading.quantity} {reading.status.value}")
        yield time_s, values, doubts


def _rows(document: ExportedJson) -> Iterator[dict[str, object]]:
    test = {
        **{key: document.get("options", {}).get(key) for key in ("vin", "operator", "customer")},
        **{key: document.get(key) for key in ("id", "started", "procedure", "profile", "vehicle", "verdict")},
        **{key: document.get(key) for key in ("origin", "simulated", "seal", "recording")},
        **{key: " ".join(each["code"] for each in document[key]) for key in ("reasons", "warnings")},
        "lane": document.get("station"),
        "annulled": document.get("annulled", False),
        "amended": any(each["kind"] == Kind.AMENDMENT for each in document.get("corrections", ())),
        "approved_by": document.get("approved_by"),
        "earlier_attempts": len(document["earlier_attempts"]) if "earlier_attempts" in document else None,
    }
    quantities = []
    if main := document["result"]:
        limit = document["limit"]
        quantities.append(
            _quantity(main["quantity"], main, {**limit, "verdict": document["verdict"]} if limit else None)
        )
    for part in (document, *document.get("points", ())):
        for name, budget in part.get("results", {}).items():
            judged = (part.get("limits") or {}).get(name)
            quantities.append(_quantity(name, budget, judged) | {"point": part.get("mode")})
    return (test | quantity for quantity in quantities or [{}])


def _quantity(name: str, budget: SummaryJson, limit: JudgedLimitJson | None) -> dict[str, object]:
    return {
        "quantity": name,
        **{key: budget.get(key) for key in _OF_BUDGET},
        **{column: value_at(limit, key) for column, key in _OF_LIMIT.items()},
        "quantity_verdict": value_at(limit, "verdict"),
    }
