"""`sootline profiles`, and the page of the manual that compares the profiles."""

import re
import shlex

import pytest

from sootline.config.documents import shipped_names
from sootline.daemon.documents import value_at
from sootline.daemon.station.profiles import load_profile

from support.system import ROOT

PAGE = (ROOT / "docs" / "profiles.md").read_text(encoding="utf-8")
LEVELS = {"legal-text": "Text", "other-law": "Other law", "secondary": "Secondary"}


def test_every_profile_is_listed_with_its_evidence(sootline):
    listed = {each["name"]: each for each in sootline("profiles", "--json").json["profiles"]}
    assert sorted(listed) == shipped_names("procedures")
    assert (listed["nl-apk"]["evidence"], listed["nl-apk"]["unverified"]) == ("legal-text", [])
    assert {"acceptance.fast_pass", "acceptance.reject_under_mean"} <= set(listed["uk-mot"]["unverified"])
    assert listed["sae-j1667"]["facts"] == ["class", "model_year", "power_kw"]
    assert listed["gb-3847"]["classes"] == ["a", "b"]


def test_the_list_of_one_procedure_in_words(sootline):
    text = " ".join(sootline("profiles", "noise").out.split())
    assert "un-r51-02 (the default)" in text
    assert "Evidence: the legal text. Regeling voertuigen" in text
    assert "uk-mot" not in text
    assert "вторинні джерела" in sootline("profiles", "--lang", "uk").out
    assert sootline("profiles", "smok").status == 2


@pytest.mark.parametrize("name", shipped_names("procedures"))
def test_the_page_gives_each_profiles_evidence(name):
    row = next(line for line in PAGE.splitlines() if line.startswith(f"| `{name}`"))
    assert row.split("|")[-2].strip().startswith(LEVELS[load_profile(name, None).evidence])


@pytest.mark.parametrize("name", shipped_names("procedures"))
def test_each_marked_key_exists(name):
    profile = load_profile(name, None)
    content = profile.model_dump(by_alias=True)
    parts = [key.split(".") for key in (*profile.ours, *profile.unverified)]
    assert [keys for keys in parts if keys[-1] not in value_at(content, *keys[:-1])] == []


def test_the_pages_commands_pass_and_its_rule_needs_only_yaml(sootline, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("ruritania.yaml", re.search(r"```yaml\n(.*?)```", PAGE, re.DOTALL)[1])
    results = [
        sootline(*shlex.split(line), "--json").json for line in re.findall(r"^sootline (.*)", PAGE, re.MULTILINE)
    ]
    assert [(each["verdict"], each["limit"]["value"]) for each in results] == [("pass", n) for n in (3, 55, 1.7, 1.2)]
    assert results[-1]["result"]["value"] == pytest.approx(1.2)
