"""Recordings as tables for other programs: their results, or one test's trace."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

from ...config.notices import InputError
from ...drivers.readings import Status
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
)


def exported_result(path: Path) -> dict[str, Any]:
    """The stored result, with its seal's fingerprint."""
    recording = Recording(path)
    return recording.outcome() | {"seal": recording.seal and recording.seal.fingerprint}


def result_rows(paths: Iterable[Path]) -> Iterator[Iterable[Any]]:
    """A header, then a row for each quantity of each test. A test with no result has one row too."""
    yield RESULT_COLUMNS
    for path in paths:
        try:
            rows = list(_rows(exported_result(path)))
        except (LookupError, TypeError, AttributeError):
            raise InputError(f"{path}: its result is damaged. Restore it from a backup.") from None
        yield from ([row.get(column) for column in RESULT_COLUMNS] for row in rows)


def trace_rows(path: Path) -> Iterator[list[Any]]:
    """A header, then the readings of each moment, laid out as a trace file. It decodes twice, to hold nothing."""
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


def _rows(document: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    test = {
        **{key: document.get("options", {}).get(key) for key in ("vin", "operator", "customer")},
        **{key: document.get(key) for key in ("id", "started", "procedure", "profile", "vehicle", "verdict")},
        **{key: document.get(key) for key in ("origin", "simulated", "seal", "recording")},
        **{key: " ".join(each["code"] for each in document[key]) for key in ("reasons", "warnings")},
        "lane": document.get("station"),
    }
    quantities = []
    if main := document["result"]:
        limit = document["limit"] and document["limit"] | {"verdict": document["verdict"]}
        quantities.append(_quantity(main["quantity"], main, limit))
    for part in (document, *document.get("points", ())):
        for name, budget in part.get("results", {}).items():
            limit = (part.get("limits") or {}).get(name)
            quantities.append(_quantity(name, budget, limit) | {"point": part.get("mode")})
    return (test | quantity for quantity in quantities or [{}])


def _quantity(name: str, budget: Mapping[str, Any], limit: Mapping[str, Any] | None) -> dict[str, Any]:
    limit = limit or {}
    return {
        "quantity": name,
        **{key: budget.get(key) for key in _OF_BUDGET},
        **{column: limit.get(key) for column, key in _OF_LIMIT.items()},
        "quantity_verdict": limit.get("verdict"),
    }
