"""What a report says of a test's amendments, its annulment, its approval and its earlier attempts."""

from datetime import datetime

from ..documents import AttemptJson, CorrectionJson, ResultJson
from ..records.corrections import Kind
from .model import Block, Fact, Facts, Heading, Paragraph
from .wording import Words

_MOST_ATTEMPTS_SHOWN = 5


def approval(document: ResultJson) -> CorrectionJson | None:
    """Return the approval that stands. Any later correction has ended one."""
    return document["corrections"][-1] if document.get("approved_by") else None


def change_lines(correction: CorrectionJson, document: ResultJson, words: Words) -> list[str]:
    """Write each changed value with the one that it replaced."""

    def value(key: str, given: str | float | None) -> str:
        if given is None:
            return words("report.not_given")
        if key == "verdict":
            return words.name("verdict", str(given))
        if isinstance(given, str):
            return f"“{given}”"
        if key in document.get("results", {}):
            return words.amount(given, document["results"][key]["unit"])
        result = document["result"]
        is_limit = key == "limit" and result and document["limit"] and document["limit"]["value"] == given
        return words.limit(given, result["unit"]) if result and is_limit else words.number(given)

    return [
        words(
            "corrections.change",
            name=words.name("corrections.field", key),
            old=value(key, each["old"]),
            new=value(key, each["new"]),
        )
        for key, each in correction["changes"].items()
    ]


def summary(correction: CorrectionJson, document: ResultJson, words: Words) -> str:
    """Say in one paragraph who did what, when and why."""
    made = words.moment(datetime.fromisoformat(correction["made"]))
    parts = [words(f"corrections.{correction['kind']}_by", name=correction["by"], moment=made)]
    parts += [f"{line}." for line in change_lines(correction, document, words)]
    if correction["reason"]:
        parts.append(words("corrections.because", reason=correction["reason"].rstrip(".")))
    return " ".join(parts)


def amendments(document: ResultJson) -> list[CorrectionJson]:
    return [each for each in document.get("corrections", ()) if each["kind"] == Kind.AMENDMENT]


def attempts_sentence(document: ResultJson, words: Words) -> str | None:
    """Say that a test is a retest, and how the latest attempts before it ended."""
    if not (attempts := document.get("earlier_attempts")):
        return None
    latest = [_attempt(each, words) for each in attempts[-_MOST_ATTEMPTS_SHOWN:]]
    shown = "; ".join(["…", *latest] if len(attempts) > len(latest) else latest)
    return words("corrections.retest", count=len(attempts), attempts=shown)


def correction_blocks(document: ResultJson, words: Words) -> list[Block]:
    """Lay out every correction in full, for the auditor."""
    blocks: list[Block] = []
    for correction in document.get("corrections", ()):
        facts = [Fact(words("corrections.by"), correction["by"])]
        if caller := correction.get("signed_in"):
            role = words(f"person.{caller['role']}")
            who = words(f"corrections.proof.{caller['proof']}", name=caller["name"], role=role)
            facts.append(Fact(words("corrections.signed_in"), who))
        if lines := change_lines(correction, document, words):
            facts.append(Fact(words("corrections.changes"), "\n".join(lines), "strong"))
        if correction["reason"]:
            facts.append(Fact(words("corrections.reason"), correction["reason"]))
        facts.append(Fact(words("report.fingerprint"), correction["seal"], code=True))
        made = words.moment(datetime.fromisoformat(correction["made"]))
        blocks += [Heading(words.name("corrections", correction["kind"]), made), Facts(facts)]
    return [Paragraph(words("corrections.means"), "muted"), *blocks] if blocks else []


def _attempt(attempt: AttemptJson, words: Words) -> str:
    marks = [words("corrections.mark_annulled")] if attempt.get("annulled") else []
    marks += [words("corrections.mark_simulated")] if attempt.get("simulated") else []
    started = words.moment(datetime.fromisoformat(attempt["started"]))
    return ", ".join([started, words.name("verdict", attempt["verdict"]), *marks])
