"""A result document in the terminal. The verdict comes last, where the eye lands."""

from collections.abc import Mapping
from typing import Any

from rich.console import Console
from rich.text import Text

from ..metrology.rounding import unit_symbol
from .console import printable
from .tables import budget_table, cycles_table, dof_text

_COLOURS = {"pass": "green", "fail": "red", "measured": "cyan"}


def print_result(console: Console, document: Mapping[str, Any]) -> None:
    def line(text: str = "", style: str = "") -> None:
        console.print(Text(printable(text), style), soft_wrap=True)

    if method := document.get("method"):
        line()
        line(" · ".join(filter(None, (method["title"], document["vehicle"]))), "bold")
        line(f"Test {document['id']}, profile {document['profile']}", "dim")
        for name, each in document["instruments"].items():
            if "evidence" in each:
                errors = ", ".join(f"{count} {kind.replace('_', ' ')}" for kind, count in each["errors"].items())
                line(f"{name}: {each['driver']} ({each['evidence']}) on {each['port']}; {errors or 'no errors'}", "dim")
        for kind, label in (("ours", "Ours, not the standard's"), ("unverified", "Unverified")):
            if method[kind]:
                line(f"{label}: {', '.join(method[kind])}", "dim")
    if document["cycles"]:
        line()
        console.print(cycles_table(document["procedure"], document["cycles"]))
    for name, budget in document["budgets"].items():
        line()
        print_budget(console, name, budget)
    line()
    for warning in document["warnings"]:
        line(f"Warning: {warning['message']}", "yellow")
    if document["warnings"]:
        line()
    verdict = document["verdict"]
    badge = Text(f" {verdict.replace('_', ' ').upper()} ", f"bold reverse {_COLOURS.get(verdict, 'yellow')}")
    results = [document["result"]] if document["result"] else document.get("results", {}).values()
    console.print(badge + Text("  " + "; ".join(result["text"] for result in results), "bold not reverse default"))
    for reason in document["reasons"]:
        line(reason["message"])
    if document["limit"] and document["result"]:
        limit = document["limit"]
        line(f"Limit {limit['value']:g} {unit_symbol(document['result']['unit'])}: {limit['source']}")
        line(f"Decision rule {limit['rule']}; probability of conformity {_percent(limit['conformance_probability'])}")
    elif verdict == "measured":
        line("No limit applies. Give one with --limit to get a pass or a fail.")


def print_budget(console: Console, name: str, budget: Mapping[str, Any]) -> None:
    console.print(Text(printable(f"{name}: {budget['text']}"), "bold"))
    console.print(budget_table(budget))
    console.print(
        f"value {budget['value']:.6g}, u = {budget['standard_uncertainty']:.6g}, dof = {dof_text(budget['dof'])},"
        f" k = {budget['coverage_factor']:.6g}, U = {budget['expanded_uncertainty']:.6g}"
        f" ({100 * budget['coverage_probability']:g} %)",
        soft_wrap=True,
    )


def _percent(probability: float) -> str:
    return "> 99.9 %" if probability > 0.999 else "< 0.1 %" if probability < 0.001 else f"{100 * probability:.1f} %"
