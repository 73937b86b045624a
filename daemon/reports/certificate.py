"""The certificate: one vehicle's tests on one page, in a customer's words. The full report stays for the auditor.

It reads only the keys that every result has, so it serves any procedure. Only a test that Sootline measured on a real
vehicle, with instruments that are good enough, and that still stands, is shown as a plain pass.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from ...config.messages import ENGLISH, catalogue
from ...config.notices import InputError
from ..documents import LaboratoryJson, LimitJson, ResultJson, vin_of
from ..metrology.documents import SummaryJson
from ..procedures import catalog
from ..records.listing import identity_key
from .contents import framing, letterhead, narrowing, signatures
from .corrections import amendments, approval, attempts_sentence, summary
from .model import CertifiedTest, Fact, Facts, Paragraph, Report, Tone
from .subject import Subject
from .verdicts import WITHOUT_RESULT, limit_source, verdict_panel
from .wording import Words

MOST_TESTS = 6
_AMENDMENTS_SHOWN = 2


def certificate_of(subjects: Sequence[Subject], words: Words) -> Report:
    """Raises `InputError` unless the tests are of one vehicle, at one laboratory."""
    subjects = sorted(subjects, key=lambda each: each.header["started"])
    _refuse_strangers(subjects)
    newest = subjects[::-1]

    def particular(label: str, values: Iterator[str | None], tone: Tone = "plain") -> Fact:
        value = next(filter(None, values), None)
        return Fact(words(f"report.{label}"), value or words("report.not_given"), tone if value else "muted")

    places = dict.fromkeys(filter(None, (each.document["station"] for each in subjects)))
    facts = [
        particular("vehicle", (each.document["vehicle"] for each in newest), "strong"),
        particular("vin", (vin_of(each.document) for each in newest)),
        particular("customer", (each.document["options"].get("customer") for each in newest)),
        particular("place", iter([", ".join(places)])),
        Fact(words("report.issued"), words.moment(max(each.issued for each in subjects))),
    ]
    laboratories = (each.header["station"].get("laboratory") for each in newest)
    return Report(
        **framing(words, "certificate.title", newest[0].document["id"]),
        subtitle="",
        letterhead=letterhead(next(filter(None, laboratories), LaboratoryJson()), words),
        stamps=_stamps([each.document for each in subjects], words),
        front=[
            Facts(facts[:3], columns=3),
            Facts(facts[3:], columns=3),
            *(_certified(each, words) for each in subjects),
            Paragraph(words("certificate.explained"), "muted"),
            signatures([each.document for each in subjects], words),
        ],
        sections=[],
        front_page=False,
        one_page=True,
    )


def _refuse_strangers(subjects: Sequence[Subject]) -> None:
    remedy = "A certificate is for one vehicle. Print one for each, or mend a slip with `sootline amend`."
    for each in subjects:
        definition = catalog.definitions().get(each.procedure)
        if definition and definition.checks_instrument:
            raise InputError(f"{each.document['id']} is a check of an instrument. It has a report, but no certificate.")
    plates = [each.document["vehicle"] or "" for each in subjects]
    vins = [vin_of(each.document) or "" for each in subjects]
    for noun, names in (("vehicles", plates), ("VINs", vins)):
        if len(distinct := {identity_key(name): name for name in names if identity_key(name)}) > 1:
            raise InputError(f"these tests are of different {noun}: {', '.join(distinct.values())}. {remedy}")
    # No two differ. Each must also have something in common with the rest: the plate, or the VIN.
    known = {(bool(identity_key(plate)), bool(identity_key(vin))) for plate, vin in zip(plates, vins, strict=True)}
    if len(subjects) > 1 and ((False, False) in known or known == {(True, False), (False, True)}):
        raise InputError(f"no plate or VIN shows that these tests are of the same vehicle. {remedy}")
    laboratories = {(each.header["station"].get("laboratory") or {}).get("name") for each in subjects} - {None}
    if len(laboratories) > 1:
        raise InputError("different laboratories made these tests. Print a certificate for each laboratory.")


def _stamps(documents: Sequence[ResultJson], words: Words) -> list[Paragraph]:
    """A band speaks for the whole page, so it is worded for one test among several unless it holds for all."""
    stamps = []
    bands: list[tuple[str, Tone, list[bool]]] = [
        ("simulated", "plain", [each["simulated"] for each in documents]),
        ("annulled", "bad", [each.get("annulled", False) for each in documents]),
    ]
    for name, tone, marked in bands:
        if any(marked):
            stamps.append(Paragraph(words(f"stamp.{name}" if all(marked) else f"certificate.some_{name}"), tone))
    return stamps


def _certified(subject: Subject, words: Words) -> CertifiedTest:
    document = subject.document
    panel = verdict_panel(document, words)
    stands = not document.get("annulled") and document["verdict"] not in WITHOUT_RESULT
    qualifiers = list(_qualifiers(subject, words))
    started = words.moment(datetime.fromisoformat(subject.header["started"]))
    lines = _judgement(document, words) if stands else [Paragraph(each.text) for each in _why_none(document, words)]
    if stands:
        qualifiers += _for_customer("mark", document, words)
        lines += [Paragraph(each, "caution") for each in _for_customer("caution", document, words)]
    if subject.ledger_broken:
        lines.append(Paragraph(words("corrections.ledger_broken"), "caution"))
    fingerprint = subject.seal.fingerprint if subject.seal else ""
    return CertifiedTest(
        title=words.term(document["method"]["title"]) or subject.procedure,
        aside=f"{started} · {document['id']}",
        word=panel.word,
        mark=panel.mark,
        tone="caution" if qualifiers and panel.tone == "good" else panel.tone,
        qualifiers=qualifiers,
        results=list(_results(document, words)) if stands else [],
        lines=[*lines, *(Paragraph(each, "muted") for each in _notes(subject, words, stands=stands))],
        code=_qr_code(fingerprint) if fingerprint else "",
        fingerprint=fingerprint,
    )


def _qualifiers(subject: Subject, words: Words) -> Iterator[str]:
    """Yield what must stand right under the verdict's word."""
    document = subject.document
    if document["simulated"]:
        yield words("certificate.simulated")
    if document["origin"] != "live":
        yield words(f"certificate.{document['origin']}")
    if document.get("indicative"):
        yield words("certificate.indicative")
    if not subject.key_known:
        yield words("certificate.key_unknown")
    if subject.ledger_broken:
        yield words("certificate.ledger_broken")


def _for_customer(kind: str, document: ResultJson, words: Words) -> list[str]:
    """Word the warnings that have a message `certificate.<kind>.<code>`. Their own sentences are for the operator."""
    warnings = (each for each in document["warnings"] if _is_worded(kind, each["code"]))
    said = (words.notice(each | {"code": f"certificate.{kind}.{each['code']}"}) for each in warnings)
    return list(dict.fromkeys(said))


def _is_worded(kind: str, code: str) -> bool:
    return f"certificate.{kind}.{code}" in catalogue(ENGLISH)


def _results(document: ResultJson, words: Words) -> Iterator[Fact]:
    """Set each value beside its limit. A fact's label is the limit here."""
    if result := document["result"]:
        yield Fact(_limit(result, document["limit"], words), _value(result, words), "strong")
    for name, each in document.get("results", {}).items():
        limit = document.get("limits", {}).get(name)
        over = limit is not None and limit["verdict"] != "pass"
        stated = _limit(each, limit, words) + (f": {words.name('verdict', limit['verdict'])}" if limit and over else "")
        yield Fact(stated, _value(each, words), "bad" if over else "strong")


def _value(result: SummaryJson, words: Words) -> str:
    """An uncertainty of nothing means that it is not known, and a customer would read `± 0` as exact."""
    if result["expanded_uncertainty"]:
        return words.statement(result)
    amount = f"{words.interval(result)} {words.unit(result['unit'])}".rstrip()
    return f"{words.symbol(result)} {'' if result.get('lower_bound') else '= '}{amount}"


def _limit(result: SummaryJson, limit: LimitJson | None, words: Words) -> str:
    if limit is None:
        return words("report.not_judged")
    shown = round(limit["value"], 3) if "given" in limit else limit["value"]
    code = "certificate.below" if limit.get("strict") else "certificate.at_most"
    return words(code, limit=words.limit(shown, result["unit"]))


def _judgement(document: ResultJson, words: Words) -> list[Paragraph]:
    limits = [document["limit"]] if document["limit"] else list(document.get("limits", {}).values())
    sentences = [words(f"certificate.means_{document['verdict']}")]
    sentences += [words.notice(each) for each in document["reasons"]]
    if not limits:
        return [Paragraph(" ".join(sentences))]
    unit = document["result"]["unit"] if document["result"] else ""
    sources = "; ".join(dict.fromkeys(limit_source(each, words, unit) for each in limits))
    basis = [words("certificate.limit_from", sources=sources), words(f"certificate.rule_{limits[0]['rule']}")]
    basis += [words("report.limit_strict")] if limits[0].get("strict") else []
    return [Paragraph(" ".join(sentences)), Paragraph(" ".join(basis), "muted")]


def _why_none(document: ResultJson, words: Words) -> list[Paragraph]:
    if document.get("annulled"):
        return [
            Paragraph(f"{words('certificate.means_annulled')} {summary(document['corrections'][-1], document, words)}")
        ]
    reasons = " ".join(words.notice(each) for each in document["reasons"])
    return [Paragraph(f"{words('certificate.means_no_result')} {reasons}")]


def _notes(subject: Subject, words: Words, *, stands: bool) -> Iterator[str]:
    document = subject.document
    others = [each for each in document["warnings"] if not _is_worded("caution", each["code"])]
    if stands and (cautions := narrowing(replace(subject, document=document | {"warnings": others}), words)):
        yield " ".join(cautions)
    if retest := attempts_sentence(document, words):
        yield retest
    amended = amendments(document)
    yield from (summary(each, document, words) for each in amended[-_AMENDMENTS_SHOWN:])
    if len(amended) > _AMENDMENTS_SHOWN:
        yield words("certificate.more_amendments", count=len(amended))
    if approved := approval(document):
        yield summary(approved, document, words)


def _qr_code(text: str) -> str:
    import segno

    code = segno.make(text, error="m", micro=False)
    return code.svg_inline(light="#fff", omitsize=True).replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" ', 1)
