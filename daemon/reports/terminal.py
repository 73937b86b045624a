"""A result document in the terminal. The verdict comes last, where the eye lands."""

from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.text import Text

from ...config.messages import ENGLISH
from ..documents import BudgetJson, HistogramJson, ResultJson
from ..procedures import catalog
from . import budgets
from .console import as_shown, folded
from .method import changed_settings, latest_check, line_errors
from .model import Block, Facts, Paragraph, Table
from .procedures import pages_for
from .tables import STYLES, table_lines
from .verdicts import judged_table, verdict_panel
from .wording import Json, Words

_MOST_ROWS = 12  # of a test's budget; the report and --json have the rest
_HISTOGRAM_LINES = 5
_NARROW_OUTPUT = 24  # columns that one output of a table of points may need


def print_result(console: Console, document: ResultJson, language: str = ENGLISH) -> None:
    words, screen = Words(language), _Screen(console)
    if "method" in document and document["procedure"]:
        _print_method(screen, document, words)
        screen.blocks(pages_for(document["procedure"]).overview(document, words))
    for name, budget in document["budgets"].items():
        if budget["rows"]:
            screen.line()
            _print_budget(screen, name, budget, words, _MOST_ROWS)
    _print_warnings(screen, [words.notice(each) for each in document["warnings"]], words)
    if document.get("results"):
        screen.blocks([judged_table(document, words)])
    panel = verdict_panel(document, words)
    badge = Text(as_shown(f" {panel.word} ", console), f"bold reverse {STYLES[panel.tone]}")
    screen.line()
    console.print(Text.assemble(badge, *(Text(as_shown(f"  {each}", console), "bold") for each in panel.results)))
    for line in panel.lines:
        screen.line(line.text, STYLES[line.tone])
    if document["verdict"] == "measured" and document["result"] and _takes_a_limit(document["procedure"]):
        screen.line(words("terminal.give_limit"))


def _takes_a_limit(procedure: str | None) -> bool:
    definition = catalog.definitions().get(procedure or "")
    return definition is not None and "limit" in definition.options.model_fields


def print_budget_document(console: Console, document: Json, language: str = ENGLISH) -> None:
    """Print all that `sootline budget` found: each output's budget, or a table of points."""
    words, screen = Words(language), _Screen(console)
    if document["title"]:
        screen.line(words.term(document["title"]), "bold")
    if document["source"]:
        screen.line(words.term(document["source"]), "dim")
    if "points" in document:
        screen.blocks(budgets.points_tables(document, words, max(1, console.width // _NARROW_OUTPUT)))
    for name, budget in document.get("outputs", {}).items():
        screen.line()
        _print_budget(screen, name, budget, words, None)
    if pairs := document.get("output_correlations"):
        screen.blocks([Paragraph(budgets.correlations(pairs, words))])
    _print_warnings(screen, budgets.document_warnings(document, words), words)


class _Screen:
    def __init__(self, console: Console) -> None:
        self.console = console

    def line(self, text: str = "", style: str = "") -> None:
        self.console.print(Text(folded(text, self.console), style), soft_wrap=True)

    def table(self, table: Table) -> None:
        self.console.print(Text("\n").join(table_lines(table, self.console)), soft_wrap=True)

    def blocks(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            self.line()
            if isinstance(block, Table):
                self.table(block)
            elif isinstance(block, Facts):
                for fact in block.facts:
                    self.line(f"{fact.label}: {fact.value}", STYLES[fact.tone])
            elif isinstance(block, Paragraph):
                self.line(block.text, STYLES[block.tone])


def _print_method(screen: _Screen, document: ResultJson, words: Words) -> None:
    method = document["method"]
    screen.line()
    screen.line(" · ".join(filter(None, (words.term(method["title"]), document["vehicle"]))), "bold")
    screen.line(words("terminal.test", id=document["id"], profile=document["profile"]), "dim")
    for name, each in document["instruments"].items():
        if "evidence" in each:
            facts = {"evidence": words(f"evidence.{each['evidence']}"), "errors": line_errors(each, words)}
            screen.line(
                words("terminal.instrument", name=name, driver=each["driver"], port=each["port"], **facts), "dim"
            )
    for fact in (latest_check(each, words) for each in document.get("latest_checks", ())):
        screen.line(f"{fact.label}: {fact.value}", "dim")
    for kind in ("ours", "unverified"):
        if method[kind]:
            screen.line(words(f"terminal.{kind}", keys=method[kind]), "dim")
    for departure in changed_settings(document, words):
        screen.line(departure, "yellow")


def _print_budget(screen: _Screen, name: str, budget: BudgetJson, words: Words, most_rows: int | None) -> None:
    words = words.for_unit(budget["unit"])
    statement = words.statement(budget)
    screen.line(statement if words.symbol(budget) == name else f"{name}: {statement}", "bold")
    if budget["rows"]:
        screen.table(budgets.rows_table(budget, words, most_rows))
    screen.line(
        words(
            "terminal.totals",
            value=words.number(budget["value"], budgets.fine_spec(budget)),
            u=words.number(budget["standard_uncertainty"], ".6g"),
            dof=words.dof_stated(budget["dof"]),
            k=words.number(budget["coverage_factor"], ".6g"),
            expanded=words.number(budget["expanded_uncertainty"], ".6g"),
            p=words.amount(100 * budget["coverage_probability"], "%"),
        )
    )
    if most_rows is None and "worst_case" in budget:
        screen.line(budgets.worst_case(budget, words))
    if pairs := budget.get("input_correlations"):
        screen.line(budgets.correlations(pairs, words))
    if check := budget.get("monte_carlo"):
        screen.blocks([Facts(budgets.monte_carlo_facts(budget, words))])
        _print_histogram(screen, check["histogram"], budgets.fine_spec(budget), words)
        screen.line(words.notice(check["statement"]), "" if check["first_order_holds"] else "yellow")
    _print_warnings(screen, budgets.budget_warnings(budget, words), words)


def _print_warnings(screen: _Screen, warnings: Sequence[str], words: Words) -> None:
    if warnings:
        screen.line()
    for warning in warnings:
        screen.line(words("terminal.warning", message=warning), "yellow")


def _print_histogram(screen: _Screen, histogram: HistogramJson, spec: str, words: Words) -> None:
    counts, edges = histogram["counts"], histogram["edges"]
    if len(counts) < 2 or not max(counts) or len(counts) > screen.console.width:
        return
    halves = [round(2 * _HISTOGRAM_LINES * count / max(counts)) for count in counts]
    for level in reversed(range(_HISTOGRAM_LINES)):
        bars = "".join(" ▄█"[min(2, max(0, height - 2 * level))] for height in halves)
        screen.line(bars.rstrip(), "cyan")
    low, high = words.number(edges[0], spec), words.number(edges[-1], spec)
    screen.line("─" * len(counts), "dim")
    screen.line(low + high.rjust(len(counts) - len(low)), "dim")
