"""The verdict with its results and limits, as the terminal and the first page both say it."""

from collections.abc import Iterator

from ..documents import JudgedLimitJson, LimitJson, ResultJson
from ..metrology.documents import SummaryJson
from .corrections import summary
from .model import Column, Panel, Paragraph, Row, Table, Tone
from .vehicle_facts import vehicle_facts
from .wording import ABSENT, Words

_LOOKS: dict[str, tuple[str, Tone]] = {
    "pass": ("✓", "good"),
    "fail": ("✗", "bad"),
    "conditional_pass": ("≈", "caution"),
    "conditional_fail": ("✗", "caution"),
    "measured": ("±", "neutral"),
    "invalid": ("!", "caution"),
    "aborted": ("!", "caution"),
}
WITHOUT_RESULT = ("invalid", "aborted")


def verdict_panel(document: ResultJson, words: Words) -> Panel:
    verdict, result, limit = document["verdict"], document["result"], document["limit"]
    if document.get("annulled"):
        was = words("corrections.annulled_was", verdict=words(f"verdict.{verdict}"))
        annulment = summary(document["corrections"][-1], document, words)
        return Panel(words("verdict.annulled"), "∅", "bad", [], [Paragraph(annulment, "strong"), Paragraph(was)])
    lines = [Paragraph(words.notice(reason)) for reason in document["reasons"]]
    if document.get("indicative"):
        lines.append(Paragraph(words("report.indicative"), "caution"))
    if result and limit:
        shown = round(limit["value"], 3) if "given" in limit else limit["value"]  # a converted one has endless digits
        unit = result["unit"]
        stated = words("report.limit_is", limit=words.limit(shown, unit), source=limit_source(limit, words, unit))
        lines.append(Paragraph(" ".join([stated, *_how_it_applies(limit, words, unit)])))
        lines.append(Paragraph(words("report.rule_is", rule=_rule(limit, words))))
        if (chance := _chance(result, limit, words)) != ABSENT:
            lines.append(Paragraph(words("report.probability", probability=chance)))
    elif limits := document.get("limits"):
        sources = dict.fromkeys(limit_source(each, words) for each in limits.values())
        lines.append(Paragraph(words("report.limits_from", sources="; ".join(sources))))
        lines.append(Paragraph(words("report.rule_is", rule=_rule(next(iter(limits.values())), words))))
    elif verdict == "measured":
        lines.append(Paragraph(words("report.no_limit")))
    return Panel(words(f"verdict.{verdict}"), *_LOOKS[verdict], [words.statement(result)] if result else [], lines)


def limit_source(limit: LimitJson, words: Words, unit: str = "") -> str:
    stated = words.term(limit["source"])
    if given := limit.get("given"):
        opacity = words.amount(given["value"], given["unit"])
        path = words.amount(given["path_length_m"], "m")
        stated = words("report.limit_given_as", source=stated, opacity=opacity, path=path)
    if allowance := limit.get("allowance"):
        stated = words("report.allowance", source=stated, allowance=words.amount(allowance, unit))
    return stated if limit.get("verified", True) else words("report.limit_unverified", source=stated)


def _how_it_applies(limit: LimitJson, words: Words, unit: str) -> Iterator[str]:
    if facts := vehicle_facts(limit.get("chosen_by", {}), words, unit):
        yield words("report.chosen_by", facts=facts)
    if limit.get("strict"):
        yield words("report.limit_strict")


def judged_table(document: ResultJson, words: Words) -> Table:
    """Set each quantity beside its limit, for a test that measures several."""
    limits = document.get("limits") or {}
    columns = [
        Column(words("column.quantity"), numeric=False),
        Column(words("column.result")),
        Column(words("report.limit")),
        Column(words("column.conformity"), optional=True),
        Column(words("column.verdict"), numeric=False),
    ]
    rows = []
    for name, result in document["results"].items():
        cells = [words.name("quantity", name), f"{words.interval(result)} {words.unit(result['unit'])}".rstrip()]
        if limit := limits.get(name):
            cells += [words.limit(limit["value"], result["unit"]), _chance(result, limit, words)]
            rows.append(Row([*cells, words(f"verdict.{limit['verdict']}")], _tone(limit)))
        else:
            rows.append(Row([*cells, ABSENT, ABSENT, words("report.not_judged")] if limits else cells))
    return Table(columns if limits else columns[:2], rows)


def _tone(limit: JudgedLimitJson) -> Tone:
    """Only what is over its limit stands out."""
    return "plain" if limit["verdict"] == "pass" else _LOOKS[limit["verdict"]][1]


def _chance(result: SummaryJson, limit: LimitJson, words: Words) -> str:
    """An uncertainty of nothing means that nothing is known of it, and so gives no probability."""
    chance = limit["conformance_probability"]
    return words.probability(chance) if chance is not None and result["standard_uncertainty"] else ABSENT


def _rule(limit: LimitJson, words: Words) -> str:
    return words(f"rule.{limit['rule']}")
