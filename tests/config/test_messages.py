import ast
import re
from collections import Counter
from string import Formatter

import pytest
import yaml

from sootline.config import messages
from sootline.config.documents import SHIPPED
from sootline.config.messages import as_json, catalogue, known_language, languages, retell, say
from sootline.config.notices import InputError, Notice

from support.system import ROOT

OTHERS = [language for language in languages() if language != "en"]
SPEAKERS = {"Notice", "Caveat", "words"}  # each takes a code first


def placeholders(sentence):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(sentence) if name is not None}


def codes_in_the_source():
    """Each literal code as a pattern, in which an f-string's fields match anything, with its place and parameters."""
    for path in (path for folder in ("config", "daemon", "drivers") for path in (ROOT / folder).rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and getattr(call.func, "id", None) in SPEAKERS and call.args:
                names = {keyword.arg for keyword in call.keywords}
                plain = len(call.args) == 1 and None not in names
                for pattern in patterns(call.args[0]):
                    yield pattern, f"{path.relative_to(ROOT)}:{call.lineno}", names if plain else None


def patterns(node):
    if isinstance(node, ast.Constant):
        return [re.escape(node.value)]
    if isinstance(node, ast.IfExp):
        return patterns(node.body) + patterns(node.orelse)
    if isinstance(node, ast.JoinedStr):
        return ["".join(re.escape(part.value) if isinstance(part, ast.Constant) else ".+" for part in node.values)]
    return []


@pytest.mark.parametrize("language", OTHERS)
def test_a_catalogue_has_every_message_and_no_other(language):
    assert sorted(catalogue(language).keys() ^ catalogue("en").keys()) == []


@pytest.mark.parametrize("language", languages())
def test_a_message_is_text_with_the_placeholders_of_the_english(language):
    english, own = catalogue("en"), catalogue(language)
    assert [code for code, text in own.items() if not isinstance(text, str) or not text.strip()] == []
    assert [code for code in own.keys() & english if placeholders(own[code]) != placeholders(english[code])] == []


@pytest.mark.parametrize("language", languages())
def test_no_code_is_written_twice(language):
    files = (SHIPPED / "messages").rglob(f"{language}.yaml")
    written = Counter(key.value for path in files for key, _ in yaml.compose(path.read_bytes()).value)
    assert [code for code, count in written.items() if count > 1] == []


def test_every_code_that_the_source_uses_has_a_sentence():
    used, known = list(codes_in_the_source()), "\n".join(catalogue("en"))
    assert "recording_cut" in {pattern for pattern, _, _ in used}
    assert [(place, pattern) for pattern, place, _ in used if not re.search(f"^{pattern}$", known, re.MULTILINE)] == []


def test_the_source_gives_each_sentence_its_parameters():
    # A cycle's number and an instrument's name are added by whoever gathers their notices.
    lacking = [
        (place, missing)
        for pattern, place, given in codes_in_the_source()
        if given is not None and (sentence := catalogue("en").get(pattern.replace("\\", "")))
        if (missing := {name for name, _ in placeholders(sentence)} - given - {"cycle", "instrument"})
    ]
    assert lacking == []


def test_the_words_of_each_shipped_profile_can_be_translated():
    def prose(node):
        for key, value in node.items() if isinstance(node, dict) else ():
            yield from [value] if key in ("title", "source") and isinstance(value, str) else prose(value)

    terms = {text for code, text in catalogue("en").items() if code.startswith("term.")}
    found = {
        text for path in (SHIPPED / "procedures").glob("*.yaml") for text in prose(yaml.safe_load(path.read_bytes()))
    }
    assert "Smoke at free acceleration, DSTU 4276" in found
    assert sorted(found - terms) == []


@pytest.mark.parametrize(
    "term",
    [
        "димність",
        "коефіцієнт поглинання",
        "коефіцієнт ослаблення",
        "розширена невизначеність",
        "бюджет невизначеності",
        "коефіцієнт охоплення",
        "вільне прискорення",
    ],
)
def test_ukrainian_uses_the_terms_of_the_field(term):
    assert any(term in sentence.lower() for sentence in catalogue("uk").values())


def test_only_numbers_get_the_decimal_comma():
    assert "2,5" in say(Notice("limit_unverified", limit=2.5), "uk")
    assert "2.5" in say(Notice("limit_unverified", limit=2.5))
    assert "socket://127.0.0.1:502" in say(Notice("port_lost", instrument="smoke", port="socket://127.0.0.1:502"), "uk")


def test_a_list_of_numbers_with_commas_is_parted_by_semicolons():
    assert "0,5; 1,25" in say(Notice("limit_unverified", limit=[0.5, 1.25]), "uk")
    assert "0.5, 1.25" in say(Notice("limit_unverified", limit=[0.5, 1.25]))


def test_a_stored_notice_is_said_again_in_another_language():
    notice = Notice("limit_unverified", limit=2.5)
    assert retell(as_json(notice), "uk") == say(notice, "uk") != say(notice)


@pytest.mark.parametrize("code", ["from_a_later_version", "limit_unverified"])
def test_a_stored_notice_that_no_sentence_fits_keeps_its_own_words(code):
    assert retell({"code": code, "message": "As it was.", "params": {"other": 1}}, "uk") == "As it was."


def test_a_new_language_is_one_file_and_english_fills_its_gaps(tmp_path, monkeypatch):
    (tmp_path / "en.yaml").write_text("language.decimal_mark: '.'\na: 'One {x}'\nb: no", encoding="utf-8")
    (tmp_path / "de.yaml").write_text("language.decimal_mark: ','\na: 'Eins {x}'", encoding="utf-8")
    monkeypatch.setattr(messages, "_FOLDER", tmp_path)
    monkeypatch.setattr(messages, "catalogue", catalogue.__wrapped__)
    monkeypatch.setattr(messages, "languages", languages.__wrapped__)
    assert known_language("DE") == "de"
    assert (say(Notice("a", x=0.5), "de"), say(Notice("b"), "de")) == ("Eins 0,5", "no")


def test_an_unknown_language_lists_the_known_ones():
    with pytest.raises(InputError, match="en, uk"):
        known_language("xx")


@pytest.mark.parametrize(
    ("value", "spec", "written"),
    [(1e6, "g", "1000000"), (1234567.0, "g", "1234567"), (17149.7, ".4g", "17150"), (6e11, "g", "6e+11")],
)
def test_a_large_number_is_written_out(value, spec, written):
    assert messages.write_number(value, spec, "en") == written


@pytest.mark.parametrize(
    ("value", "spec", "written"),
    [(1e6, ",g", "1 000 000"), (-12345.67891, ",.5f", "-12 345,67891"), (999, ",.0f", "999")],
)
def test_a_comma_in_a_format_parts_the_thousands_by_spaces(value, spec, written):
    assert messages.write_number(value, spec, "uk") == written.replace(" ", "\N{NO-BREAK SPACE}")
