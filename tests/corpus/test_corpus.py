"""Under one version of the rules, `verify` calls any change of judgement an alteration. So there must be none."""

import pytest

from corpus import kept, refresh
from sootline.daemon.procedures import catalog
from sootline.daemon.station.rules import RULES_VERSION
from sootline.daemon.station.session import Session

REMEDY = "Raise RULES_VERSION in daemon/station/rules.py, then run `python tests/corpus/refresh.py`."


def test_the_corpus_is_judged_as_this_version_of_the_rules_always_did():
    version, before = kept.expected()
    assert version == RULES_VERSION, "The rules have a new version. Run `python tests/corpus/refresh.py`."
    changes = kept.changes(before, kept.judged_today())
    assert not changes, "\n".join([f"Version {version} of the rules now judges otherwise. {REMEDY}", *changes])


def test_the_corpus_has_a_result_of_every_procedure_from_every_origin():
    results = kept.expected()[1].values()
    covered = {(each["procedure"], each["origin"]) for each in results if each["verdict"] not in ("invalid", "aborted")}
    wanted = {(procedure, origin) for procedure in catalog.NAMES for origin in ("live", "trace", "entered")}
    assert wanted - covered == {("bench", "entered")}  # a bench takes typed values only within a live test


def test_a_changed_judgement_is_found_and_is_kept_only_under_a_new_version(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(kept, "DATA", tmp_path)
    monkeypatch.setattr(refresh.cases, "DATA", tmp_path)
    monkeypatch.setattr(refresh.cases, "LIVE", [])
    monkeypatch.setattr(refresh.cases, "COMMANDS", {"at-the-limit": "enter smoke 2.5 2.5 2.5 2.5 --limit 2.5"})
    refresh.refresh(tmp_path)
    real = Session.result
    monkeypatch.setattr(Session, "result", lambda session: real(session) | {"verdict": "fail"})
    with pytest.raises(SystemExit, match="Raise RULES_VERSION"):
        refresh.refresh(tmp_path)
    assert "at-the-limit: verdict: stored 'pass', replayed 'fail'" in capsys.readouterr().out
    assert kept.expected(tmp_path)[1]["at-the-limit"]["verdict"] == "pass"

    monkeypatch.setattr(refresh, "RULES_VERSION", RULES_VERSION + 1)
    refresh.refresh(tmp_path)
    version, results = kept.expected(tmp_path)
    assert (version, results["at-the-limit"]["verdict"]) == (RULES_VERSION + 1, "fail")

    monkeypatch.setattr(Session, "result", real)
    refresh.refresh(tmp_path, unreleased=True)
    assert kept.expected(tmp_path)[1]["at-the-limit"]["verdict"] == "pass"
