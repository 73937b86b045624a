"""The test report: what ISO/IEC 17025, 7.8 asks of one. Its first page is for the customer, the rest for an auditor."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from ..documents import LaboratoryJson, ResultJson, number_at, vin_of
from ..station.plan import software_version
from ..station.rules import RULES_VERSION
from ..station.verification import Finding
from .budgets import budget_blocks
from .corrections import amendments, approval, attempts_sentence, correction_blocks, summary
from .method import departures, instrument_blocks, method_blocks
from .model import Block, Bullets, Fact, Facts, Letterhead, Panel, Paragraph, Report, Section, Signatures, Tone
from .plots import against_limits
from .procedures import pages_for
from .subject import Subject
from .vehicle_facts import vehicle_facts
from .verdicts import WITHOUT_RESULT, judged_table, verdict_panel
from .wording import Json, Words

_LOGO = re.compile(r"data:image/(png|jpeg|svg\+xml);base64,[A-Za-z0-9+/]+=*")
_MOST_ROWS = 24  # of one budget; a weighted cycle has a row for each input of each mode
_QUALIFYING = (
    "calibration_expired",
    "check_failed",
    "driver_unconfirmed",
    "limit_above_class",
    "limit_above_vehicle",
    "exempt_despite_facts",
)
_AMBIENT = {"ambient_c": "°C", "pressure_kpa": "kPa"}


def report_of_test(subject: Subject, words: Words, issued: datetime) -> Report:
    document, pages = subject.document, pages_for(subject.procedure)
    laboratory = subject.header["station"].get("laboratory") or {}
    budgets = [
        block
        for name, budget in document["budgets"].items()
        if budget["rows"]
        for block in budget_blocks(words.name("quantity", name), budget, words, _MOST_ROWS)
    ]
    if budgets:
        budgets = [Paragraph(words("report.uncertainty_means"), "muted"), *budgets, *pages.budget_notes(subject, words)]
    warnings = [words.notice(each) for each in document["warnings"]]
    sections = [
        Section(words("section.measurements"), pages.overview(document, words)),
        Section(words("section.budgets"), budgets),
        Section(
            words("section.warnings"), [Bullets(warnings, "caution") if warnings else Paragraph(words("report.none"))]
        ),
        Section(words("section.method"), method_blocks(subject, words)),
        Section(words("section.instruments"), instrument_blocks(subject, words)),
        *pages.annexes(subject, words),
        Section(words("section.corrections"), correction_blocks(document, words)),
        Section(words("section.record"), [*_record(subject, words), signatures([document], words)], together=True),
    ]
    sections = [each for each in sections if each.blocks]
    warnings_section = 1 + [each.title for each in sections].index(words("section.warnings"))
    return Report(
        **framing(words, "report.title", document["id"]),
        subtitle=words.term(document["method"]["title"]),
        letterhead=letterhead(laboratory, words),
        stamps=_stamps(subject, words),
        front=[
            _panel(document, words),
            *_against_limits(document, words),
            Facts(_particulars(subject, words, issued), columns=3),
            *_cautions(subject, words, warnings_section),
            *pages.front(subject, words),
            Paragraph(words("report.scope"), "muted"),
        ],
        sections=sections,
    )


def report_of_broken_record(claimed: ResultJson, finding: str, words: Words, issued: datetime) -> Report:
    """Nothing in such a file can be trusted, so it gets no result, no letterhead and no place to sign."""
    lines = [Paragraph(words("report.broken_means"))]
    facts = [
        Fact(words("report.claimed_vehicle"), str(claimed["vehicle"] or words("report.not_given"))[:200]),
        Fact(words("report.issued"), words.moment(issued)),
        Fact(words("report.finding"), finding, "bad"),
    ]
    return Report(
        **framing(words, "report.title", str(claimed["id"])[:40]),
        subtitle="",
        stamps=[Paragraph(words("stamp.broken"), "bad")],
        front=[Panel(words("verdict.broken"), "!", "bad", [], lines), Facts(facts)],
        sections=[],
        front_page=False,
    )


def framing(words: Words, title: str, number: str) -> Json:
    """Return the words that every kind of report has around its pages."""
    return {
        "language": words.language,
        "title": words(title),
        "number": number,
        "page_label": words("report.page", page="{page}", pages="{pages}"),
        "end": words("report.end"),
    }


def letterhead(laboratory: LaboratoryJson, words: Words) -> Letterhead:
    logo = laboratory.get("logo") or ""
    return Letterhead(
        laboratory.get("name") or words("report.no_laboratory"),
        (laboratory.get("address") or "").strip(),
        logo if _LOGO.fullmatch(logo) else "",
    )


def _stamps(subject: Subject, words: Words) -> list[Paragraph]:
    document = subject.document
    stamps = [Paragraph(words("stamp.simulated"), "plain")] if document["simulated"] else []
    if document["origin"] == "entered":
        stamps.append(Paragraph(words("stamp.entered"), "neutral"))
    if document.get("annulled"):
        stamps.append(Paragraph(words("stamp.annulled"), "bad"))
    elif subject.seal is None:
        stamps.append(Paragraph(words("stamp.unsealed"), "bad"))
    elif document["verdict"] in WITHOUT_RESULT:
        stamps.append(Paragraph(words(f"stamp.{document['verdict']}"), "caution"))
    return stamps


def _panel(document: ResultJson, words: Words) -> Panel:
    """A picture of the verdict alone must not pass a simulation off as a test."""
    panel = verdict_panel(document, words)
    return (
        replace(panel, lines=[*panel.lines, Paragraph(words("simulated"), "strong")])
        if document["simulated"]
        else panel
    )


def _against_limits(document: ResultJson, words: Words) -> list[Block]:
    if document.get("annulled"):
        return []
    if document.get("results"):
        return [judged_table(document, words)]
    if (result := document["result"]) and document["limit"]:
        return [against_limits(words, [(words.symbol(result), result, document["limit"])])]
    return []


def _particulars(subject: Subject, words: Words, issued: datetime) -> list[Fact]:
    document = subject.document
    options = document["options"]

    def fact(label: str, value: str | None, tone: Tone = "plain", span: int = 1) -> Fact:
        return Fact(words(f"report.{label}"), value or words("report.not_given"), tone if value else "muted", span=span)

    ambient = [words.amount(number_at(options, key), unit) for key, unit in _AMBIENT.items() if key in options]
    if "humidity_percent" in options:
        ambient.append(words("report.humidity", value=words.amount(number_at(options, "humidity_percent"), "%")))
    started = words.moment(datetime.fromisoformat(subject.header["started"]))
    return [
        fact("vehicle", options.get("vehicle"), "strong", span=2),
        fact("vin", vin_of(document)),
        fact("customer", options.get("customer"), span=2),
        fact("engine", vehicle_facts(options, words, document["result"]["unit"] if document["result"] else "")),
        fact("judged" if document["origin"] == "trace" else "tested", started),
        fact("issued", words.moment(issued)),
        fact("ambient", "; ".join(ambient)),
        fact("place", document["station"]),
        fact("operator", options.get("operator")),
        *([fact("authorised_by", _authoriser(subject, words))] if approval(document) else []),
    ]


def _authoriser(subject: Subject, words: Words) -> str | None:
    """The station file names who answers for the laboratory's reports. Somebody else may have approved this one."""
    name = subject.document["approved_by"]
    answerable = (subject.header["station"].get("laboratory") or {}).get("authorised_by")
    return words("corrections.on_behalf", name=name, answerable=answerable) if answerable not in (None, name) else name


def narrowing(subject: Subject, words: Words) -> list[str]:
    """List what narrows the meaning of a verdict, and so stands beside it."""
    warnings = subject.document["warnings"]
    cautions = [*_other_verdict_today(subject, words), *departures(subject, words)]
    cautions += [words.notice(each) for each in warnings if each["code"] in _qualifying(subject)]
    if any(each["code"] == "budget_incomplete" for each in warnings):  # its own sentence is a remedy for the laboratory
        cautions.append(words("report.incomplete"))
    return cautions


def _qualifying(subject: Subject) -> set[str]:
    return {*_QUALIFYING, *pages_for(subject.procedure).qualifying}


def _cautions(subject: Subject, words: Words, section: int) -> list[Block]:
    """List what a customer who reads no further must still know."""
    document = subject.document
    cautions = narrowing(subject, words)
    if amended := amendments(document):
        cautions.append(f"{summary(amended[-1], document, words)} {words('corrections.replaces', count=len(amended))}")
    if retest := attempts_sentence(document, words):
        cautions.append(retest)
    if document["origin"] != "live":
        cautions.append(words(f"origin.{document['origin']}"))
    if {each["code"] for each in document["warnings"]} - _qualifying(subject) - {"budget_incomplete", "simulated"}:
        cautions.append(words("report.see_warnings", count=len(document["warnings"]), section=section))
    if not subject.key_known:
        cautions.append(words("report.key_unknown"))
    if subject.ledger_broken:
        cautions.append(words("corrections.ledger_broken"))
    return [Bullets(cautions, "caution")] if cautions else []


def _record(subject: Subject, words: Words) -> list[Block]:
    versions = words("report.versions", recorded=str(subject.header.get("software")), reported=software_version())
    facts = [Fact(words("report.software"), versions)]
    if (seal := subject.seal) is None:
        return [Facts([*facts, Fact(words("report.seal"), words("report.unsealed"), "bad")])]
    state = [words("report.sealed", number=seal.number, moment=words.moment(datetime.fromisoformat(seal.sealed)))]
    state.append(words("report.recovered" if seal.recovered else _seal_sentence(subject.finding)))
    state += [] if subject.key_known else [words("report.key_unknown")]
    facts += [
        *_rules(subject, words),
        Fact(words("report.seal"), " ".join(state), "plain" if subject.key_known else "caution"),
        Fact(words("report.fingerprint"), seal.fingerprint, code=True),
        Fact(words("report.key"), seal.key, code=True),
    ]
    return [Facts(facts), Paragraph(words("report.how_to_verify"), "muted")]


def _seal_sentence(finding: Finding | None) -> str:
    """It claims that the data gave the result again only where a replay showed that."""
    reproduced = finding is None or (finding.verdict_today is not None and not finding.differences)
    return "report.intact" if reproduced else "report.seal_held"


def _rules(subject: Subject, words: Words) -> list[Fact]:
    if (finding := subject.finding) is None:
        return []
    code = "report.rules_current" if finding.rules == RULES_VERSION else "report.rules_other"
    sentences = [words(code, then=finding.rules, today=RULES_VERSION)]
    if finding.crashed:
        sentences.append(words("report.not_replayed"))
    elif finding.verdict_today is None and (package := subject.header.get("package")):
        sentences.append(words("report.not_judged_again", package=package))
    elif finding.differences:
        verdict = words.name("verdict", str(finding.verdict_today))
        same = finding.verdict_today == subject.document["verdict"]
        sentences.append(
            words(f"report.today_{'details' if same else 'verdict'}", today=RULES_VERSION, verdict=verdict)
        )
    return [Fact(words("report.rules"), " ".join(sentences))]


def _other_verdict_today(subject: Subject, words: Words) -> list[str]:
    finding = subject.finding
    if finding is None or finding.verdict_today in (None, subject.document["verdict"]):
        return []
    verdict = words.name("verdict", str(finding.verdict_today))
    return [words("report.today_otherwise", then=finding.rules, today=RULES_VERSION, verdict=verdict)]


def signatures(documents: Sequence[ResultJson], words: Words) -> Signatures:
    """Give the operator a place to sign, and whoever authorised the tests one only if all of them are approved."""
    operators = dict.fromkeys(filter(None, (each["options"].get("operator") for each in documents)))
    places = [Fact(words("report.operator"), ", ".join(operators))]
    if all(approval(each) for each in documents):
        approvers = dict.fromkeys(str(each["approved_by"]) for each in documents)
        places.append(Fact(words("report.authorised_by"), ", ".join(approvers)))
    return Signatures(places)
