"""An uncertainty budget, laid out as in the GUM, with its Monte Carlo check where it has one."""

import math
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from ...config.notices import NoticeJson
from ..documents import BudgetJson
from ..metrology.documents import BudgetRowJson
from .model import COLOURS, Block, Bullets, Column, Fact, Facts, Figure, Heading, Paragraph, Row, Table
from .plots import TRACE, plot
from .wording import ABSENT, Json, Words

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_Interval = Literal["interval", "shortest_interval", "first_order_interval"]

_CORRELATIONS_SHOWN = 30
_LONGEST_MODEL = 600  # characters


def budget_blocks(title: str, budget: BudgetJson, words: Words, most_rows: int | None = None) -> list[Block]:
    """Lay out a budget for a page. A test's budget gives `most_rows`, and then goes without the worst-case sum."""
    words = words.for_unit(budget["unit"])
    model = textwrap.shorten(words("budget.model", model=budget["model"]), _LONGEST_MODEL, placeholder=" …")
    blocks: list[Block] = [Heading(title, words.statement(budget), model if budget["model"] else "")]
    if budget["rows"]:
        blocks.append(replace(rows_table(budget, words, most_rows), totals=_totals(budget, words)))
    if "worst_case" in budget and most_rows is None:
        blocks.append(Paragraph(worst_case(budget, words), "muted"))
    if pairs := budget.get("input_correlations"):
        blocks.append(Paragraph(correlations(pairs, words), "muted"))
    if check := budget.get("monte_carlo"):
        blocks += [Facts(monte_carlo_facts(budget, words)), Paragraph(words.notice(check["statement"]))]
        if len(check["histogram"]["counts"]) > 1:
            blocks.append(_histogram(budget, words))
    if warnings := budget_warnings(budget, words):
        blocks.append(Bullets(warnings, "caution"))
    return blocks


def rows_table(budget: BudgetJson, words: Words, most_rows: int | None = None) -> Table:
    """Past `most_rows`, the smallest rows are summed into one."""

    def column(key: str, *, numeric: bool = True, optional: bool = False) -> Column:
        return Column(words(f"budget.{key}"), numeric, words(f"budget.{key}_short"), optional)

    columns = [
        column("input", numeric=False),
        column("estimate"),
        column("type", numeric=False, optional=True),
        column("u"),
        column("dof"),
        column("sensitivity"),
        column("contribution"),
        column("share"),
    ]
    shown, rest = budget["rows"], []
    if most_rows is not None and len(shown) > most_rows:
        ranked = sorted(shown, key=lambda row: -row["contribution"])
        shown, rest = ranked[: most_rows - 1], ranked[most_rows - 1 :]
    rows = [_row(row, words) for row in shown]
    if rest:
        together = words.number(math.hypot(*(row["contribution"] for row in rest)), ".4g")
        rows.append(
            _summed(words("budget.other_rows", count=len(rest)), together, sum(r["share"] for r in rest), words)
        )
    if budget.get("correlation_share"):
        rows.append(_summed(words("budget.correlation"), ABSENT, budget["correlation_share"], words))
    return Table(columns, rows)


def row_name(row: BudgetRowJson, words: Words) -> str:
    return f"{row['input']}, {words.term(row['source'])}" if row.get("source") else str(row["input"])


def worst_case(budget: BudgetJson, words: Words) -> str:
    total = words("budget.worst_case", total=words.amount(budget["worst_case"], budget["unit"], ".6g"))
    if not budget["value"]:
        return total
    return f"{total} ({words.amount(100 * budget['worst_case'] / abs(budget['value']), '%', '.3g')})"


def correlations(pairs: Sequence[Sequence[Any]], words: Words) -> str:
    """List the strongest correlations only, since their number grows with the square of the quantities'."""
    shown = sorted(pairs, key=lambda pair: -abs(pair[2]))[:_CORRELATIONS_SHOWN]
    listed = [f"r({a}, {b}) = {words.number(r, '.3f')}" for a, b, r in shown]
    return words("budget.correlations", pairs="; ".join(listed + ["…"] * (len(shown) < len(pairs))))


def monte_carlo_facts(budget: BudgetJson, words: Words) -> list[Fact]:
    check = budget["monte_carlo"]
    spec = fine_spec(budget)

    def interval(key: _Interval) -> Fact:
        return Fact(words(f"budget.{key}"), f"{_ends(budget, key, words)} {words.unit(budget['unit'])}".rstrip())

    run = words("budget.trials", trials=check["trials"], seed=check["seed"], outside=check["outside_domain"])
    moments = words(
        "budget.moments",
        median=words.number(check["median"], spec),
        mean=words.number(check["mean"], spec),
        u=words.number(check["standard_uncertainty"], ".4g"),
    )
    return [
        Fact(words("budget.monte_carlo"), run),
        Fact(words("budget.of_the_trials"), moments),
        *(interval(key) for key in ("interval", "shortest_interval", "first_order_interval")),
    ]


def fine_spec(budget: BudgetJson) -> str:
    """Choose a format that shows the value two places finer than the result does, however large it is beside U."""
    return _spec(budget["value"], budget["expanded_uncertainty"])


def budget_warnings(budget: BudgetJson, words: Words) -> list[str]:
    return list(dict.fromkeys(words.notice(each) for each in _notices(budget)))


def results_table(results: Mapping[str, BudgetJson], words: Words, *, named: bool = True) -> Table:
    """Give each budget one line, with the row that weighs most in it. With `named`, the catalogue names them."""
    columns = [
        Column(words("column.quantity"), numeric=False),
        Column(words("column.result")),
        Column("ν", optional=True),
        Column("k", optional=True),
        Column(words("budget.largest_row"), numeric=False, optional=True),
        Column(words("budget.share_short"), optional=True),
    ]
    rows = []
    for name, budget in results.items():
        largest = max(budget["rows"], key=lambda row: row["share"], default=None)
        cells = [
            words.name("quantity", name) if named else name,
            f"{words.interval(budget)} {words.unit(budget['unit'])}".rstrip(),
            words.dof(budget["dof"] and round(budget["dof"], 1)),
            words.number(budget["coverage_factor"], ".2f"),
            *((row_name(largest, words), _percent(largest["share"], words)) if largest else (ABSENT, ABSENT)),
        ]
        rows.append(Row(cells))
    return Table(columns, rows)


def points_tables(document: Json, words: Words, across: int) -> list[Table]:
    """Make as many tables as the outputs need, with a row for each point. Monte Carlo intervals follow results."""
    labels, points = point_labels(document), document["points"]
    columns: list[tuple[Column, list[str]]] = []
    for name, sample in {name: budget for point in points for name, budget in point.items()}.items():
        budgets = [point.get(name) for point in points]
        results = [words.interval(each) if each else ABSENT for each in budgets]
        columns.append((Column(words.headed(name, sample["unit"])), results))
        if "monte_carlo" in sample:
            checks = [_check(each, words) if each and "monte_carlo" in each else ABSENT for each in budgets]
            columns.append((Column(words("budget.by_trials", name=name), numeric=False), checks))
    first = Column(words("column.point"), numeric=False)
    across = 2 if any("monte_carlo" in budget for point in points[:1] for budget in point.values()) else across
    return [
        Table(
            [first, *(column for column, _ in part)],
            [Row(row) for row in zip(labels, *(cells for _, cells in part), strict=True)],
        )
        for part in (columns[start : start + across] for start in range(0, len(columns), across))
    ]


def document_warnings(document: Json, words: Words) -> list[str]:
    """List the document's warnings, then those of its points' budgets, which their table has no room for."""
    first_at: dict[tuple[str, str], tuple[str, NoticeJson]] = {}
    counts: Counter[tuple[str, str]] = Counter()
    for label, point in zip(point_labels(document), document["points"], strict=True) if "points" in document else ():
        for name, budget in point.items():
            for notice in _notices(budget):
                first_at.setdefault((name, notice["code"]), (label, notice))
                counts[name, notice["code"]] += 1
    return [words.notice(each) for each in document["warnings"]] + [
        words("budget.at_points", name=name, point=label, count=counts[name, code], message=words.notice(notice))
        for (name, code), (label, notice) in first_at.items()
    ]


def point_labels(document: Json) -> list[str]:
    rows = enumerate(document["table"], 1)
    return [", ".join(filter(None, row["labels"].values())) or str(number) for number, row in rows]


def _totals(budget: BudgetJson, words: Words) -> list[Fact]:
    def amount(value: float, spec: str = ".6g") -> str:
        return words.amount(value, budget["unit"], spec)

    factor = words.number(budget["coverage_factor"], ".6g")
    coverage = words.amount(100 * budget["coverage_probability"], "%")
    return [
        Fact(words("budget.value"), amount(budget["value"], fine_spec(budget))),
        Fact(words("budget.combined"), f"u = {amount(budget['standard_uncertainty'])}"),
        Fact(words("budget.effective_dof"), words.dof_stated(budget["dof"])),
        Fact(words("budget.coverage_factor"), f"k = {factor} ({coverage})"),
        Fact(words("budget.expanded"), f"U = {amount(budget['expanded_uncertainty'])}", "strong"),
    ]


def _row(row: BudgetRowJson, words: Words) -> Row:
    cells = [
        row_name(row, words),
        words.amount(row["estimate"], row["unit"], _spec(row["estimate"], 100 * row["standard_uncertainty"])),
        f"{row['type']}, {words.name('term', row['distribution'])}",
        words.number(row["standard_uncertainty"], ".4g"),
        words.dof(row["dof"]),
        words.number(row["sensitivity"], ".5g"),
        words.number(row["contribution"], ".4g"),
        _percent(row["share"], words),
    ]
    return Row(cells, share=min(1.0, row["share"]))


def _summed(name: str, contribution: str, share: float, words: Words) -> Row:
    return Row([name, *[""] * 5, contribution, _percent(share, words)], share=min(1.0, max(0.0, share)))


def _spec(value: float, spread: float) -> str:
    above = math.ceil(math.log10(abs(value)) - math.log10(spread)) if spread and value else 0
    return f".{min(15, max(6, above + 4))}g"


def _ends(budget: BudgetJson, interval: _Interval, words: Words) -> str:
    return f"[{'; '.join(words.number(end, fine_spec(budget)) for end in budget['monte_carlo'][interval])}]"


def _check(budget: BudgetJson, words: Words) -> str:
    finding = {True: "holds", False: "holds_not", None: "undecided"}[budget["monte_carlo"]["first_order_holds"]]
    return f"{_ends(budget, 'interval', words)}, {words(f'budget.{finding}')}"


def _notices(budget: BudgetJson) -> list[NoticeJson]:
    """Only `sootline budget` gives a budget warnings of its own. A test lists them with its other warnings."""
    own = budget.get("warnings")
    return [*(own if isinstance(own, list) else ()), *budget.get("monte_carlo", {}).get("warnings", ())]


def _percent(share: float, words: Words) -> str:
    return words.amount(100 * share, "%", ".0f")


def _histogram(budget: BudgetJson, words: Words) -> Figure:
    check = budget["monte_carlo"]

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        axes.stairs(check["histogram"]["counts"], check["histogram"]["edges"], fill=True, color=TRACE)
        for key in ("interval", "first_order_interval"):
            colour, dashes = ("neutral", "solid") if key == "interval" else ("caution", "dashed")
            for end in check[key]:
                axes.axvline(end, color=COLOURS[colour], linestyle=dashes, label=words(f"budget.{key}"))
        axes.set(yticks=[], xlabel=words.headed(words.symbol(budget), budget["unit"]))
        axes.spines["left"].set_visible(False)

    return plot(words, words("plot.monte_carlo"), 42, draw)
