"""The quality manager's figures, counted in the index.

The database counts each month's tests by kind, where a kind is an operator, a lane, a verdict and a set of marks.
Python then only adds up those few rows. Simulated and annulled tests are counted apart, and are in no other figure.
"""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, datetime
from functools import partial
from typing import Any

from typing_extensions import TypedDict

from .index import Index, conditions
from .listing import Query, utc_text

_MARKS = ("origin = 'entered'", "overridden", "retest", "amended", "approved_by IS NOT NULL")
_MARK_NAMES = ("typed", "overrides", "retests", "amended", "approved")
_COUNTED_AS = {"pass": "passed", "conditional_pass": "passed", "fail": "failed", "conditional_fail": "failed"}
_COUNTED_AS |= {"measured": "measured", "invalid": "invalid"}


class CountsJson(TypedDict):
    """The tests of one operator, one lane, one month, or all of them."""

    name: str | None
    """The operator, the lane, or the month as in `2026-03`. It is null for the total, and where none was named."""
    tests: int
    passed: int
    """Conditional passes count too, as conditional fails do in `failed`."""
    failed: int
    pass_rate: float | None
    """The share of `passed` in `passed` and `failed`. It is null where there are none."""
    measured: int
    invalid: int
    aborted: int
    typed: int
    overrides: int
    retests: int
    amended: int
    approved: int
    cycles: int
    void_cycles: int


class VoidCauseJson(TypedDict):
    """Why cycles were void. A cycle with several faults counts under its first."""

    code: str
    cycles: int


class FiguresJson(TypedDict):
    """How the tests of a period came out."""

    total: CountsJson
    by_operator: list[CountsJson]
    by_lane: list[CountsJson]
    by_month: list[CountsJson]
    """By the station's local time, oldest first."""
    void_causes: list[VoidCauseJson]
    """The commonest first."""
    annulled: int
    simulated: int
    """The simulated tests that were left out."""


def figures(index: Index, query: Query, *, simulated: bool = False, but: Collection[str] = ()) -> FiguresJson:
    """Count the tests that fit a query. `simulated` counts those on simulators too; `but` names procedures not to."""
    return index.ask(partial(_count, query=query, with_simulated=simulated, but=but))


def _count(database: sqlite3.Connection, query: Query, with_simulated: bool, but: Collection[str]) -> FiguresJson:
    groups = {kind: defaultdict[Any, Counter[str]](Counter) for kind in ("total", "operator", "lane", "month")}
    spellings: dict[str | None, str | None] = {}  # of each operator's name
    causes: Counter[str] = Counter()
    apart: Counter[str] = Counter()
    for month, row in _kinds(database, query, but):
        tests, cycles, void, operator, operator_key, lane, verdict, simulated, annulled, *marks = row
        if annulled or (simulated and not with_simulated):
            apart["simulated" if simulated and not with_simulated else "annulled"] += tests
            continue
        codes = (void or "").split()
        causes.update(codes)
        counts = {"tests": tests, _COUNTED_AS.get(verdict, "aborted"): tests, "cycles": cycles}
        counts |= {"void_cycles": len(codes)} | {name: each or 0 for name, each in zip(_MARK_NAMES, marks, strict=True)}
        spellings[operator_key] = operator
        for kind, key in (("total", None), ("operator", operator_key), ("lane", lane), ("month", month)):
            groups[kind][key].update(counts)

    def listed(kind: str) -> list[CountsJson]:
        keys = sorted(groups[kind], key=lambda key: (key is None, key))
        return [_counts(spellings[key] if kind == "operator" else key, groups[kind][key]) for key in keys]

    return {
        "total": _counts(None, groups["total"][None]),
        "by_operator": listed("operator"),
        "by_lane": listed("lane"),
        "by_month": listed("month"),
        "void_causes": [{"code": code, "cycles": count} for code, count in causes.most_common()],
        "annulled": apart["annulled"],
        "simulated": apart["simulated"],
    }


def _kinds(database: sqlite3.Connection, query: Query, but: Collection[str]) -> Iterator[tuple[str, Any]]:
    """Yield each month that has tests, with each of its kinds of test."""
    where, values = conditions(replace(query, since=None))
    where += f" AND coalesce(procedure, '') NOT IN ({', '.join('?' * len(but))})"
    source = f"FROM tests INDEXED BY by_time WHERE started >= ? AND started < ? AND {where}"
    kind = "operator_key, lane, verdict, simulated, annulled"
    sums = ", ".join(f"sum({mark})" for mark in _MARKS)
    counting = f"SELECT count(*), sum(cycles), group_concat(void_causes, ' '), max(operator), {kind}, {sums}"
    start = utc_text(query.since) if query.since else ""
    while first := database.execute(
        f"SELECT started {source} ORDER BY started", [start, "~", *values, *but]
    ).fetchone():
        month, end = _month_of(first[0])
        for row in database.execute(f"{counting} {source} GROUP BY {kind}", [start, end, *values, *but]):
            yield month, row
        start = end


def _month_of(started: str) -> tuple[str, str]:
    """Name the local month of a moment, and give the moment at which the next begins."""
    try:
        local = datetime.fromisoformat(started).astimezone()
        following = utc_text(date(local.year + local.month // 12, local.month % 12 + 1, 1))
    except (ValueError, OverflowError, OSError):  # an edited file may be dated at the calendar's ends
        return started[:7], f"{started}~"
    return f"{local:%Y-%m}", max(following, f"{started}~")


def _counts(name: str | None, counted: Counter[str]) -> CountsJson:
    judged = counted["passed"] + counted["failed"]
    counts: Any = {key: counted[key] for key in CountsJson.__annotations__}
    found: CountsJson = counts | {"name": name, "pass_rate": counted["passed"] / judged if judged else None}
    return found
