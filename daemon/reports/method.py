"""How a test was made: the method with each departure from it, and the instruments."""

from datetime import datetime

from ...config.documents import installed
from ..documents import CheckJson, InstrumentJson, ResultJson, number_at, value_at
from ..metrology.opacity import STANDARD_PATH_M
from ..procedures import catalog
from ..procedures.options import Options
from .model import Block, Column, Fact, Facts, Heading, Paragraph, Row, Table, Tone
from .subject import Subject
from .wording import ABSENT, Json, Words

_LONGEST_VALUE = 300  # characters
_LABELS = ("source", "verified")  # of a limit; the report gives them beside the limit that applies


def overrides(document: ResultJson, words: Words) -> list[str]:
    return [words.notice(each) for each in document["warnings"] if each["code"].endswith("_overridden")]


def changed_settings(document: ResultJson, words: Words) -> list[str]:
    """List what the laboratory's profile changed in the shipped one whose title it bears."""
    return [words("report.setting_changed", setting=each) for each in document["method"].get("departures", ())]


def departures(subject: Subject, words: Words) -> list[str]:
    document, usual = subject.document, subject.header["profile"]["rule"]
    found = [*overrides(document, words), *changed_settings(document, words)]
    if (rule := document["options"].get("rule", usual)) != usual:
        found.append(words("report.rule_changed", rule=words(f"rule.{rule}"), usual=words(f"rule.{usual}")))
    return found


def method_blocks(subject: Subject, words: Words) -> list[Block]:
    document, method = subject.document, subject.document["method"]
    departed = departures(subject, words)
    profile = subject.header["profile"]["name"]
    # The profiles of a package that has been removed are not known, so its test is not said to have used another.
    shipped = profile in installed("procedures") or subject.procedure not in catalog.definitions()
    if shipped and (package := subject.header.get("package")):
        profile = f"{profile} ({package})"
    facts = [
        Fact(words("report.method"), words.term(method["title"])),
        Fact(words("report.method_source"), words.term(method["source"])),
        Fact(words("report.profile"), profile if shipped else words("report.own_profile", profile=profile)),
        Fact(words("report.data"), words(f"origin.{document['origin']}")),
        Fact(
            words("report.departures"), "\n".join(departed) or words("report.none"), "caution" if departed else "plain"
        ),
    ]
    if caller := document.get("signed_in"):
        who = words(f"report.started_by.{caller['proof']}", name=caller["name"], role=words(f"person.{caller['role']}"))
        facts.append(Fact(words("report.started_by"), who))
    for key in sorted(document["options"].keys() - {each.key for each in Options.described()}):  # a procedure's own
        facts.append(Fact(words.name("console.field", key), _setting(value_at(document["options"], key), words)))
    if limit := document["limit"] or next(iter((document.get("limits") or {}).values()), None):
        rule = f"{words('rule.' + limit['rule'])}. {words('rule.' + limit['rule'] + '_means')}"
        if limit.get("strict"):
            rule = f"{rule} {words('report.boundary_strict')}"
        facts.append(Fact(words("report.rule"), rule[0].upper() + rule[1:]))
    blocks: list[Block] = [Facts(facts)]
    if rows := [_marked(key, subject, words) for key in dict.fromkeys([*method["unverified"], *method["ours"]])]:
        columns = [Column(words(f"column.{key}"), numeric=False) for key in ("setting", "value", "standing")]
        blocks += [
            Heading(words("report.marked")),
            Paragraph(words("report.marked_means"), "muted"),
            Table(columns, rows),
        ]
    return blocks


def latest_check(check: CheckJson, words: Words) -> Fact:
    text = words(
        "report.latest_check_is",
        verdict=words.name("verdict", check["verdict"]),
        moment=words.moment(datetime.fromisoformat(check["started"])),
        deviation=words.amount(check["deviation"], check["unit"], ".3f"),
        id=check["id"],
    )
    return Fact(words("report.latest_check"), text, "plain" if check["verdict"] == "pass" else "bad")


def instrument_blocks(subject: Subject, words: Words) -> list[Block]:
    blocks: list[Block] = []
    roles = catalog.roles()
    checks = subject.document.get("latest_checks", ())
    for name, each in subject.document["instruments"].items():
        until = words.day(each["valid_until"]) if each["valid_until"] else None
        expired = each["valid_until"] and each["valid_until"] < subject.header["started"][:10]
        not_given = words("report.not_given")
        facts = [
            Fact(words("report.serial_number"), each["serial_number"] or not_given),
            Fact(words("report.certificate"), each["certificate"] or not_given),
            *(latest_check(check, words) for check in checks if check["instrument"] == name),
            Fact(words("report.valid_until"), words("report.expired", date=until), "bad")
            if expired
            else Fact(words("report.valid_until"), until or not_given),
        ]
        if "evidence" in each:
            level = words(f"evidence.{each['evidence']}")
            facts += [
                Fact(words("report.driver"), f"{each['driver']} ({level})", evidence_tone(each)),
                Fact(words("report.port"), each["port"] or not_given),
                Fact(words("report.line_errors"), line_errors(each, words)),
            ]
        stated_m = number_at(subject.header, "station", "instruments", name, "path_length_m")
        stated_m = number_at(subject.document, "opacity", "meter_path_m") or stated_m
        reads_opacity = name in roles and "n" in roles[name].reads
        if path_m := stated_m or (STANDARD_PATH_M if reads_opacity else None):  # the L of the budgets' models
            facts.append(Fact(words("report.path_length"), words.amount(path_m, "m")))
        facts += [Fact(words.name("identity", key), text) for key, text in each.get("identity", {}).items()]
        title = filter(None, (words.name("role", name), each["title"] and words.term(each["title"])))
        blocks += [Heading(": ".join(title)), Facts(facts, columns=3)]
    if levels := sorted({each["evidence"] for each in subject.document["instruments"].values() if "evidence" in each}):
        meanings = [words(f"evidence.{level}_means") for level in levels]
        blocks.append(Paragraph(" ".join([*meanings, words("report.evidence_scope")]), "muted"))
    return blocks or [Paragraph(words("report.no_instruments"), "caution")]


def line_errors(instrument: InstrumentJson | Json, words: Words) -> str:
    counts = (f"{words.name('line_error', kind)}: {count}" for kind, count in instrument["errors"].items())
    return ", ".join(counts) or words("report.no_errors")


def evidence_tone(instrument: InstrumentJson | Json) -> Tone:
    return "caution" if instrument["evidence"] == "unconfirmed" else "plain"


def _marked(key: str, subject: Subject, words: Words) -> Row:
    value = value_at(subject.header["profile"], *key.split("."))
    marks = [mark for mark in ("ours", "unverified") if key in subject.document["method"][mark]]
    standing = ", ".join(words(f"report.{mark}") for mark in marks)
    text = _setting(value, words) or ABSENT
    shown = text if len(text) <= _LONGEST_VALUE else words("report.long_setting")
    return Row([key, shown, standing], "caution" if "unverified" in marks else "plain")


def _setting(value: object, words: Words, *, inner: bool = False) -> str:
    """Write a profile's value, under the profile's own keys, so that it can be found there."""
    if isinstance(value, dict):
        if value.get("value") is not None:  # a limit or a constant
            return _setting(value["value"], words)
        given = {key: item for key, item in value.items() if item not in (None, [], {}) and key not in _LABELS}
        text = "; ".join(f"{key} = {_setting(item, words, inner=True)}" for key, item in given.items())
        return f"({text})" if inner else text
    if isinstance(value, list):
        return f"[{'; '.join(_setting(item, words, inner=True) for item in value)}]"
    if isinstance(value, bool):
        return words("report.yes" if value else "report.no")
    return words.number(value) if isinstance(value, int | float | None) else str(value)
