"""The report of a measurement model, from the document that `sootline budget --json` prints."""

import hashlib
import json
from collections.abc import Iterator
from datetime import datetime
from pathlib import PurePath

from ...config.notices import InputError
from .budgets import budget_blocks, correlations, document_warnings, point_labels, points_tables, results_table
from .contents import framing
from .model import Block, Bullets, Fact, Facts, Paragraph, Report, Section
from .wording import Json, Words

_POINTS_IN_FULL = 20  # a longer table gets its results alone: its budgets would fill a book
_OUTPUTS_ACROSS = 4
_MOST_RESULTS = 10_000  # in a table of points: some 60 pages


def report_of_budget(document: Json, words: Words, issued: datetime) -> Report:
    facts = [
        Fact(words("report.model_file"), PurePath(document["file"]).name),
        Fact(words("report.issued"), words.moment(issued)),
        Fact(words("report.software"), f"Sootline {document['software']}"),
    ]
    if document["source"]:
        facts.append(Fact(words("report.method_source"), words.term(document["source"]), span=3))
    front: list[Block] = [Facts(facts, columns=3)]
    if "points" in document:
        if (count := sum(map(len, document["points"]))) > _MOST_RESULTS:
            raise InputError(
                f"a report holds {_MOST_RESULTS} results, and this table gives {count}. Use --csv, or split the table."
            )
        front += points_tables(document, words, _OUTPUTS_ACROSS)
        sections = list(_points_in_full(document, words))
        front += [] if sections else [Paragraph(words("report.points_only", most=_POINTS_IN_FULL), "muted")]
    else:
        front.append(results_table(document["outputs"], words, named=False))
        if pairs := document.get("output_correlations"):
            front.append(Paragraph(correlations(pairs, words), "muted"))
        sections = [Section(words("section.budgets"), _budgets(document["outputs"], words))]
    if warnings := document_warnings(document, words):
        front.append(Bullets(warnings, "caution"))
    return Report(
        **framing(words, "report.budget_title", _number(document)),
        subtitle=words.term(document["title"] or ""),
        front=[*front, Paragraph(words("report.uncertainty_means"), "muted")],
        sections=sections,
        front_page=False,
    )


def _points_in_full(document: Json, words: Words) -> Iterator[Section]:
    if len(document["points"]) <= _POINTS_IN_FULL:
        for label, point in zip(point_labels(document), document["points"], strict=True):
            yield Section(f"{words('column.point')} {label}", _budgets(point, words))


def _budgets(outputs: Json, words: Words) -> list[Block]:
    return [block for name, budget in outputs.items() for block in budget_blocks(name, budget, words)]


def _number(document: Json) -> str:
    """From the results, so that the same budget always bears the same number, and another one never does."""
    results = json.dumps(document.get("outputs") or document.get("points"), sort_keys=True)
    return hashlib.sha256(results.encode()).hexdigest()[:16]
